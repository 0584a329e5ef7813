// A document: its progress page by page, and whichever page is open.
import { api, follow } from "../core/api.js";
import { element } from "../core/dom.js";
import { copyText, showError } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { deleteDocument, renameDocument } from "./actions.js";
import { showSpread } from "./spread.js";
import { showStatus, statusLabel } from "./status.js";

const part = (name) => document.getElementById(name);
const { id } = part("reader").dataset;
const pageCount = Number(part("reader").dataset.pages);
const buttons = Array.from({ length: pageCount }, (_, index) =>
  element("button", { onclick: () => open(index + 1), tabindex: -1 }, index + 1),
);
let number = 1;
let shown = null;

function open(wanted) {
  buttons[number - 1].removeAttribute("aria-current");
  buttons[number - 1].tabIndex = -1;
  number = Math.min(Math.max(wanted, 1), pageCount);
  buttons[number - 1].setAttribute("aria-current", "page");
  buttons[number - 1].tabIndex = 0;
  buttons[number - 1].scrollIntoView({ block: "nearest", inline: "center" });
  part("previous").disabled = number === 1;
  part("next").disabled = number === pageCount;
  if (pageCount > 1) history.replaceState(null, "", `?page=${number}`);
  load().catch(showError);
}

async function load() {
  const path = `/api/v1/documents/${id}/pages/${number}/`;
  const page = await api(path);
  // The reader may have turned on, or a later answer may have come first.
  if (page.number !== number || (shown?.number === number && shown.content && !page.content)) return;
  shown = page;
  part("spread").hidden = !page.content;
  part("failure").hidden = page.status !== "failed";
  part("waiting").hidden = Boolean(page.content) || page.status === "failed";
  part("cause").textContent = page.error;
  part("copy").disabled = !page.text;
  if (page.content) showSpread(page.content, `${path}image/`);
}

async function update(state) {
  showStatus(state, part("status"), part("progress"));
  part("downloads").inert = state.status !== "done";
  for (const page of state.pages) {
    const button = buttons[page.number - 1];
    button.className = page.status;
    button.title = gettext("Page %(number)s: %(status)s", { number: page.number, status: statusLabel(page.status) });
  }
  if (shown?.number !== number || shown.status !== state.pages[number - 1].status) await load();
}

part("strip").append(...buttons);
part("previous").addEventListener("click", () => open(number - 1));
part("next").addEventListener("click", () => open(number + 1));
part("copy").addEventListener("click", () => copyText(shown.text));
part("rename").addEventListener("click", async () => {
  const name = await renameDocument(id, part("name").textContent);
  if (name) document.title = part("name").textContent = name;
});
part("delete").addEventListener("click", async () => {
  if (await deleteDocument(id, part("name").textContent)) location.assign("/documents/");
});
addEventListener("keydown", (event) => {
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (!step || event.altKey || event.shiftKey || event.metaKey || event.target.closest("dialog, input")) return;
  open(number + (document.dir === "rtl" ? -step : step));
});

open(Number.parseInt(new URLSearchParams(location.search).get("page"), 10) || 1);
follow(`documents/${id}/`, update).catch(showError);
