// Getting through a document: line by line, or doubt by doubt, and on into the next page.
import { toast } from "../../core/feedback.js";
import { gettext } from "../../core/i18n.js";
import { openPage } from "./pages.js";
import { lines, state } from "./state.js";
import { activeRow, rowOf } from "./text.js";
import { doubtsOf } from "./words.js";

const edge = (items, step) => items.at(step > 0 ? 0 : -1);

/** Opens the nearest page, forwards or backwards, of which `isWanted` holds. */
function openNearest(step, isWanted) {
  const beyond = state.document.pages.filter((page) => (page.number - state.page.number) * step > 0 && isWanted(page));
  return openPage(edge(beyond, step)?.number);
}

/** Resolves to whether there was a line to go to. */
export async function toLine(step) {
  let line = state.line ? lines()[lines().indexOf(state.line) + step] : edge(lines(), step);
  if (!line && (await openNearest(step, (page) => page.line_count))) line = edge(lines(), step);
  rowOf(line)?.focus(0);
  return Boolean(line);
}

/** Puts the caret where the review stopped, unless the focus has left `from` or a phone's keyboard would come up. */
export function resume(from = null) {
  if (![document.body, from].includes(document.activeElement) || !matchMedia("(hover: hover)").matches) return;
  rowOf(lines().find((line) => !line.confirmed) ?? lines()[0])?.focus(0);
}

export async function toDoubt(step) {
  const from = lines().indexOf(state.line);
  const { selectionStart: start, selectionEnd: end } = activeRow()?.field ?? {};
  const isBeyond = (index, token) => {
    if (from < 0) return true;
    if (index !== from) return (index - from) * step > 0;
    return step > 0 ? token.start >= end : token.end <= start;
  };
  const doubts = lines().flatMap((line, index) =>
    doubtsOf(line).filter((token) => isBeyond(index, token)).map((token) => ({ line, token })),
  );
  const next = edge(doubts, step);
  if (next) rowOf(next.line).focus(next.token.start, next.token.end);
  else if (await openNearest(step, (page) => page.doubt_count)) await toDoubt(step);
  else toast(step > 0 ? gettext("No doubtful words after this.") : gettext("No doubtful words before this."));
}

export async function confirmLine() {
  activeRow()?.confirm(true);
  if (!(await toLine(1)) && state.line) toast(gettext("That was the last line."));
}

export async function confirmPage() {
  for (const line of lines()) rowOf(line).confirm(true);
  if (await openNearest(1, (page) => page.line_count)) await toLine(1);
}

/** `span` is in code points, as the server counts them. */
export async function toPlace(number, key, span = [0, 0]) {
  const line = (await openPage(number)) && lines().find((each) => each.key === key);
  if (!line) return;
  rowOf(line).focus(...span.map((count) => [...line.text].slice(0, count).join("").length));
}
