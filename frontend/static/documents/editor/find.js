// Find and replace within the document.
import { api } from "../../core/api.js";
import { element } from "../../core/dom.js";
import { confirmDialog, showError, toast } from "../../core/feedback.js";
import { gettext, isolate, ngettext } from "../../core/i18n.js";
import { toPlace } from "./moves.js";
import { flush } from "./outbox.js";
import { reload, watchDocument } from "./pages.js";
import { documentPath, emit, part, state } from "./state.js";
import { activeRow } from "./text.js";
import { directionOf } from "./words.js";

const [panel, form, list] = ["find", "find-form", "hits"].map(part);
const { q, replacement, exact, whole_words: wholeWords } = form.elements;
const asked = () => ({ q: q.value, exact: exact.checked, whole_words: wholeWords.checked });
let hits = [];
let current = -1;
let nextBatch = null;
let searching = Promise.resolve();
let lastReplacement = null;

export function openFind() {
  const { value = "", selectionStart, selectionEnd } = activeRow()?.field ?? {};
  if (!panel.contains(document.activeElement)) q.value = value.slice(selectionStart, selectionEnd) || q.value;
  panel.hidden = false;
  emit("view");
  q.focus();
  q.select();
  search();
}

export function closeFind() {
  panel.hidden = true;
  emit("view");
  activeRow()?.focus();
}

/** Searches run in turn, and one that a newer question has overtaken is dropped. */
function search(batch = 1) {
  const query = () => `${new URLSearchParams({ ...asked(), batch, document: state.document.id })}`;
  const wanted = query();
  const run = async () => {
    if (wanted !== query()) return;
    await flush();
    const found = q.value ? await api(`documents/search/?${wanted}`) : { hits: [], next: null };
    if (batch === 1) [hits, current] = [[], -1];
    hits.push(...found.hits.flatMap((hit) => hit.spans.map((span) => ({ ...hit, span }))));
    nextBatch = found.next;
    render();
  };
  searching = searching.then(run).catch(showError);
  return searching;
}

function render() {
  list.replaceChildren(...hits.map(item));
  const count = nextBatch ? gettext("At least %(count)s", { count: hits.length }) : ngettext("%(count)s match", "%(count)s matches", hits.length);
  part("hit-count").textContent = q.value && count;
  part("more-hits").hidden = !nextBatch;
  part("replace").disabled = part("replace-all").disabled = !hits.length && !nextBatch;
}

function item({ page, text, span: [start, end] }, index) {
  const cut = (from, to) => [...text].slice(from, to).join("");
  const before = cut(0, start).replace(/^.+\s((?:\S+\s+){3}\S*)$/, "… $1");
  const line = element("span", { class: "clipped", dir: directionOf(text) }, before, element("mark", {}, cut(start, end)), cut(end));
  return element("li", {}, element("button", { type: "button", onclick: () => goTo(index) }, element("span", { class: "hint" }, page), line));
}

async function goTo(index) {
  if (index >= hits.length && nextBatch) await search(nextBatch);
  if (!hits.length) return;
  current = (index + hits.length) % hits.length;
  [...list.children].forEach((node, at) => (node.ariaCurrent = at === current));
  list.children[current].scrollIntoView({ block: "nearest" });
  await toPlace(hits[current].page, hits[current].line, hits[current].span);
}

async function step(by) {
  await searching;
  await goTo(current + by);
  q.focus();
}

async function replaceOne() {
  await searching;
  if (current < 0) return goTo(0).then(() => replacement.focus());
  await goTo(current);
  const [hit, row] = [hits[current], activeRow()];
  // The line may have been edited since it was found.
  if (row?.line.key === hit.line && row.line.text.trimEnd() === hit.text.trimEnd()) {
    const growth = [...replacement.value].length - (hit.span[1] - hit.span[0]);
    row.replace(row.field.selectionStart, row.field.selectionEnd, replacement.value);
    hits.splice(current, 1);
    for (const other of hits.filter(({ page, line }) => page === hit.page && line === hit.line)) {
      other.text = row.line.text;
      if (other.span[0] > hit.span[0]) other.span = other.span.map((at) => at + growth);
    }
    render();
  } else await search();
  await goTo(Math.max(current, 0));
  return replacement.focus();
}

async function replaceAll() {
  await flush();
  const send = (dry_run) => api(`${documentPath}replacements/`, { method: "POST", body: { ...asked(), replacement: replacement.value, dry_run } });
  const { count } = await send(true);
  const values = { old: isolate(q.value), new: isolate(replacement.value), count };
  const body = gettext("“%(old)s” will become “%(new)s” throughout the document. Matches: %(count)s.", values);
  if (!(await confirmDialog({ title: gettext("Replace all"), body, action: gettext("Replace all") }))) return;
  const done = await send(false);
  await changed(done.id, gettext("Replaced: %(count)s.", { count: done.count }));
}

async function undoAll() {
  await flush();
  const { count } = await api(`${documentPath}replacements/${lastReplacement}/`, { method: "DELETE" });
  await changed(null, gettext("Lines put back: %(count)s.", { count }));
}

async function changed(id, message) {
  lastReplacement = id;
  part("undo-replace").hidden = !id;
  await reload();
  await search();
  toast(message);
  watchDocument();
}

const whileBusy = (act) => async () => {
  part("find-progress").hidden = false;
  await act().catch(showError);
  part("find-progress").hidden = true;
};

form.addEventListener("input", ({ target }) => target !== replacement && search());
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || ![q, replacement].includes(event.target)) return;
  event.preventDefault();
  if (event.target === q) step(event.shiftKey ? -1 : 1);
  else replaceOne();
});
panel.addEventListener("keydown", ({ key }) => key === "Escape" && closeFind());
part("more-hits").addEventListener("click", () => search(nextBatch));
part("replace").addEventListener("click", replaceOne);
part("replace-all").addEventListener("click", whileBusy(replaceAll));
part("undo-replace").addEventListener("click", whileBusy(undoAll));
