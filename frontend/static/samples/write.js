// Writing on screen: a table of prompts, and a fresh one after each sending.
import { api } from "../core/api.js";
import { confirmDialog, showError } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { makeCell } from "./cell.js";
import { ensureConsent } from "./consent.js";
import { pageData } from "./forms.js";

const [table, send, others, thanks, tally] = ["cells", "send", "others", "thanks", "tally"].map((id) => document.getElementById(id));
const phrases = table.classList.contains("phrases");
let cells = [];
let given = 0;

const written = () => cells.filter((cell) => !cell.pad.isEmpty);

function refresh() {
  const count = written().length;
  send.disabled = count === 0;
  send.textContent = count ? gettext("Send %(count)s of %(total)s", { count, total: cells.length }) : gettext("Send");
}

/** Two full rows, so that the table fits a phone's screen and a finger never has to scroll across a pad. */
function tableSize() {
  return phrases ? 2 : 2 * getComputedStyle(table).gridTemplateColumns.split(" ").length;
}

async function deal({ chosen = null, kept = [] } = {}) {
  const count = Math.max(1, tableSize() - kept.length);
  const prompts = chosen ? Array(count).fill(chosen) : await api(`samples/prompts/?count=${count}&phrases=${phrases}`);
  cells = [...kept, ...prompts.map((prompt) => makeCell(prompt, refresh))];
  table.replaceChildren(...cells.map((cell) => cell.node));
  refresh();
}

async function submit() {
  if (!(await ensureConsent())) return;
  const sent = written();
  const body = { cells: sent.map(({ text, position, pad }) => ({ text, position, strokes: pad.strokes })) };
  const receipts = await api("samples/", { method: "POST", body });
  sent.forEach((cell, index) => (receipts[index].id ? cell.pad.clear() : cell.refuse(receipts[index].detail)));
  thank(receipts.filter(({ id }) => id).length, receipts.filter(({ guess }, index) => guess && guess !== sent[index].text).length);
  await deal({ kept: written() });
}

function thank(count, misread) {
  if (!count) return;
  given += count;
  tally.textContent = gettext("Given so far: %(count)s", { count: given });
  thanks.hidden = false;
  thanks.textContent = misread
    ? gettext("Thank you. Warraq misread %(misread)s of those %(count)s, so it has something to learn from you.", { misread, count })
    : gettext("Thank you. Other people will check them now. Here are some more.");
}

send.addEventListener("click", async () => {
  send.disabled = table.inert = true;
  await submit().catch(showError);
  table.inert = false;
  refresh();
});

others.addEventListener("click", async () => {
  const question = { title: gettext("Leave this table?"), body: gettext("What you have written here has not been sent."), action: gettext("Leave it") };
  if (!written().length || (await confirmDialog(question))) deal().catch(showError);
});

addEventListener("beforeunload", (event) => written().length && event.preventDefault());

deal({ chosen: pageData("chosen") }).catch(showError);
