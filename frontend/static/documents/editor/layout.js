// Adding, moving, resizing, deleting and reordering lines, and turning the page.
import { api } from "../../core/api.js";
import { showError, toast } from "../../core/feedback.js";
import { gettext } from "../../core/i18n.js";
import { clamp, dot, frameOf, middle, minus, plus, quadOfBox, times } from "./geometry.js";
import { change, flush } from "./outbox.js";
import { command, reload, show } from "./pages.js";
import { activate, lines, on, pagePath, state } from "./state.js";
import { activeRow } from "./text.js";

export const SMALLEST_SIDE = 6;
export const [TOP, RIGHT, BOTTOM, LEFT] = [0, 1, 2, 3];
let deleted = [];
let turning = null;

const onPage = (quad) => quad.map(([x, y]) => [clamp(x, 0, state.page.width), clamp(y, 0, state.page.height)].map(Math.round));

/** The quad with some of its sides pushed by a vector. A side moves only across itself. */
export function resized(quad, sides, by) {
  const { along, down } = frameOf(quad);
  const corners = [...quad];
  for (const side of sides) {
    const normal = side % 2 ? along : down;
    for (const corner of [side, (side + 1) % 4]) corners[corner] = plus(corners[corner], times(normal, dot(by, normal)));
  }
  return corners;
}

export function isUsable(quad) {
  const corners = onPage(quad);
  const { length, height } = frameOf(corners);
  const turnsClockwise = (corner, index) => {
    const [[ax, ay], [bx, by]] = [minus(corner, corners.at(index - 1)), minus(corners[(index + 1) % 4], corner)];
    return ax * by > ay * bx;
  };
  return Math.min(length, height) >= SMALLEST_SIDE && corners.every(turnsClockwise);
}

export function moveTo(line, quad, options) {
  if (isUsable(quad)) change(line, { quad: onPage(quad) }, options);
}

/** By steps along and down the line: the whole of it, or only the given sides. */
export function nudge([right, below], sides = [TOP, RIGHT, BOTTOM, LEFT]) {
  if (!state.line) return;
  const { along, down, height } = frameOf(state.line.quad);
  const by = times(plus(times(along, 2 * right), times(down, below)), Math.max(1, height / 12));
  moveTo(state.line, resized(state.line.quad, sides, by), { soon: true });
}

export async function addLine(quad = nextPlace()) {
  if (!isUsable(quad)) return;
  const added = await api(`${pagePath()}lines/`, { method: "POST", body: { quad: onPage(quad) } }).catch(showError);
  if (!added) return;
  await reload();
  activate(lines().find((line) => line.key === added.key) ?? null);
}

/** Under the line in hand, or in the middle of a page that has none. */
function nextPlace() {
  const { width, height, turn } = state.page;
  const above = (state.line ?? lines().at(-1))?.quad;
  const below = above?.map((corner) => plus(corner, times(frameOf(above).down, 1.1 * frameOf(above).height)));
  if (below && isUsable(below)) return below;
  const centre = middle([[0, 0], [width, height]]);
  const half = turn % 180 ? [width / 50, height / 3] : [width / 3, height / 50];
  return quadOfBox([...minus(centre, half), ...plus(centre, half)], turn);
}

export function deleteLine() {
  const { line } = state;
  if (!line) return;
  const index = lines().indexOf(line);
  const wasTyping = document.activeElement === activeRow().field;
  change(line, { deleted: true });
  deleted.push(line);
  show(state.page);
  activate(lines()[index] ?? lines().at(-1) ?? null);
  if (wasTyping) activeRow()?.focus(0);
  toast(gettext("The line was deleted. History can bring it back."));
}

export function undelete() {
  const line = deleted.pop();
  if (line) change(line, { deleted: false });
}

let reordering = Promise.resolve();

/** One at a time, so that each starts from the order that the last one left. */
export function reorder(step) {
  const move = async () => {
    const index = lines().indexOf(state.line);
    if (index < 0 || !lines()[index + step]) return;
    await flush();
    const keys = lines().map((line) => line.key);
    keys.splice(index + step, 0, ...keys.splice(index, 1));
    await api(`${pagePath()}order/`, { method: "PUT", body: { keys } }).catch(showError);
    await reload();
    activeRow()?.node.scrollIntoView({ block: "nearest" });
  };
  reordering = reordering.then(move);
}

/** Turns add up, though the page has not been read again between them. */
export async function turnBy(degrees) {
  const asked = { turn: ((turning ?? state.page).turn + degrees + 360) % 360 };
  turning = asked;
  await command(`${pagePath()}read/`, asked);
  if (turning === asked) turning = null;
}

on("saved", ({ page, saved }) => {
  for (const line of deleted) if (page === state.page.number && line.key === saved.key) line.version = saved.version;
});
on("page", () => ([deleted, turning] = [[], null]));
