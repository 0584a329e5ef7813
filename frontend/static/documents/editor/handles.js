// The layout under the pointer: drag a line or its handles, or draw a new line on bare paper.
import { svgElement } from "../../core/dom.js";
import { frameOf, middle, minus, plus, quadOfBox, times } from "./geometry.js";
import { addLine, isUsable, moveTo, resized } from "./layout.js";
import { isLayoutMode, lineAt, pointOf } from "./scan.js";
import { activate, lines, on, part, state } from "./state.js";
import { activeRow } from "./text.js";

const LEAST_DRAG = 4;
// Each handle pulls one side, or the two that meet at a corner.
const HANDLES = [[0], [1], [2], [3], [3, 0], [0, 1], [1, 2], [2, 3]];

function draw() {
  const { a, b } = part("turned").getScreenCTM() ?? {};
  const pixel = 1 / Math.hypot(a, b);
  if (!isLayoutMode() || !Number.isFinite(pixel)) return part("handles").replaceChildren();
  const numbers = lines().map(({ quad }, index) => {
    const [x, y] = plus(middle([quad[1], quad[2]]), times(frameOf(quad).along, 17 * pixel));
    return svgElement("text", { x, y, "font-size": 12 * pixel, transform: `rotate(${-state.page.turn} ${x} ${y})` }, index + 1);
  });
  const quad = state.line?.quad;
  const handles = (quad ? HANDLES : []).map((sides, index) => {
    const [cx, cy] = sides.length > 1 ? quad[sides[1]] : middle([quad[sides[0]], quad[(sides[0] + 1) % 4]]);
    return svgElement("circle", { cx, cy, r: 4.5 * pixel, "data-handle": index });
  });
  return part("handles").replaceChildren(...numbers, ...handles);
}

/** What a drag from `from` would make, as a function of where it has got to. */
function shaper(from, line, sides) {
  if (!line) {
    return (to) => {
      const [least, most] = [Math.min, Math.max].map((end) => [end(from[0], to[0]), end(from[1], to[1])]);
      return quadOfBox([...least, ...most], state.page.turn);
    };
  }
  return (to, isFree) => {
    const by = minus(to, from);
    if (!sides) return line.quad.map((corner) => plus(corner, by));
    return isFree && sides.length > 1 ? line.quad.with(sides[1], plus(line.quad[sides[1]], by)) : resized(line.quad, sides, by);
  };
}

function startDrag(down) {
  if (down.button || !down.isPrimary || !isLayoutMode()) return;
  const sides = HANDLES[down.target.dataset.handle];
  const line = sides ? state.line : lineAt(down.target);
  const shape = shaper(pointOf(down), line, sides);
  const done = new AbortController();
  const listen = (name, act) => addEventListener(name, act, { signal: done.signal });
  let quad = null;
  done.signal.addEventListener("abort", () => part("draft").setAttribute("points", ""));
  part("scan-view").focus({ preventScroll: true });
  listen("pointermove", (move) => {
    if (!move.isPrimary) return done.abort(); // a pinch
    if (!quad && Math.hypot(move.clientX - down.clientX, move.clientY - down.clientY) < LEAST_DRAG) return undefined;
    quad = shape(pointOf(move), move.shiftKey);
    return part("draft").setAttribute("points", isUsable(quad) ? quad.join(" ") : "");
  });
  listen("pointercancel", () => done.abort());
  listen("pointerup", () => {
    done.abort();
    activate(line ?? null);
    activeRow()?.node.scrollIntoView({ block: "nearest" });
    if (quad) line ? moveTo(line, quad) : addLine(quad);
  });
}

for (const name of ["lines", "line", "active", "zoom", "view"]) on(name, draw);
addEventListener("resize", draw);
part("sheet").addEventListener("pointerdown", startDrag);
