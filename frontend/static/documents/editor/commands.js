// Everything that a button (`data-command`) or a key can ask for.
import { showError } from "../../core/feedback.js";
import { closeFind, openFind } from "./find.js";
import { openPageGrid } from "./frame.js";
import { openHistory } from "./history.js";
import { addLine, deleteLine, reorder, turnBy } from "./layout.js";
import { openLetters } from "./letters.js";
import { confirmLine, confirmPage, toDoubt, toLine } from "./moves.js";
import { change, flush } from "./outbox.js";
import { command, turnPage } from "./pages.js";
import { isLayoutMode, zoomBy } from "./scan.js";
import { documentPath, on, pagePath, part, state } from "./state.js";
import { activeRow } from "./text.js";
import { setView, switchLayoutMode, switchView } from "./views.js";
import * as whole from "./whole.js";

async function turnAndResume(step) {
  const wasTyping = document.activeElement === activeRow()?.field;
  if ((await turnPage(step)) && wasTyping && state.page.lines?.length && !isLayoutMode()) await toLine(1);
}

const commands = {
  ...whole,
  addLine: () => addLine(),
  cancel: () => command(`${documentPath}cancel/`),
  closeFind,
  confirmLine,
  confirmPage,
  deleteLine,
  earlier: () => reorder(-1),
  find: openFind,
  help: () => part("keys-dialog").showModal(),
  history: openHistory,
  later: () => reorder(1),
  layout: switchLayoutMode,
  letters: openLetters,
  lineView: () => setView("lines"),
  machineText: () => state.line && change(state.line, { text: null, confirmed: false }),
  nextDoubt: () => toDoubt(1),
  nextPage: () => turnAndResume(1),
  pages: openPageGrid,
  pageView: () => setView("page"),
  previousDoubt: () => toDoubt(-1),
  previousPage: () => turnAndResume(-1),
  readPage: () => command(`${pagePath()}read/`),
  retry: () => command(`${documentPath}retry/`),
  save: flush,
  settle: () => part("conflict").querySelector("button")?.focus(),
  switchView,
  turnLeft: () => turnBy(-90),
  turnRight: () => turnBy(90),
  unconfirm: () => activeRow()?.confirm(false),
  zoomFit: () => zoomBy(0),
  zoomIn: () => zoomBy(1.25),
  zoomOut: () => zoomBy(0.8),
};

export async function run(name) {
  try {
    await commands[name]();
  } catch (error) {
    showError(error);
  }
}

on("enter", confirmLine);
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-command]");
  if (!button) return;
  button.closest(".menu")?.removeAttribute("open");
  run(button.dataset.command);
});
part("dock").addEventListener("mousedown", (event) => event.preventDefault()); // a phone's keyboard stays up
