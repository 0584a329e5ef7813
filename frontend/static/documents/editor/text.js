// The page's lines as rows of text, each under its piece of the scan in the line view.
import { drawCrop } from "./crops.js";
import { frameOf } from "./geometry.js";
import { Row } from "./row.js";
import { emit, lines, on, part, state } from "./state.js";

const TALLEST_STRIP = 130;
const list = part("text");
const ruler = document.createElement("canvas").getContext("2d");
let rows = new Map();
let scale = 1;
let tinted = null;
let word = null;

export const rowOf = (line) => rows.get(line);
export const activeRow = () => rows.get(state.line);
export const isLineView = () => part("editor").dataset.view === "lines";

function render() {
  const focused = list.contains(document.activeElement) ? document.activeElement : null;
  const earlier = rows;
  rows = new Map(lines().map((line) => [line, earlier.get(line) ?? new Row(line)]));
  for (const [line, row] of earlier) if (!rows.has(line)) row.node.remove();
  lines().forEach((line, index) => {
    const row = rows.get(line);
    if (list.children[index] !== row.node) list.insertBefore(row.node, list.children[index] ?? null);
    row.place(index + 1, index > 0 && lines()[index - 1].block !== line.block);
  });
  if (focused?.isConnected) focused.focus({ preventScroll: true });
  part("blank").hidden = lines().length > 0;
  drawStrips();
}

/** The scan is sized to the typed text, so that each word stands about above its reading. */
function drawStrips() {
  if (!isLineView() || !lines().length) return;
  const { fontSize, fontFamily } = getComputedStyle(list);
  ruler.font = `${fontSize} ${fontFamily}`;
  const ratios = lines().map((line) => ruler.measureText(line.machine_text).width / frameOf(line.quad).length);
  const usual = ratios.filter(Boolean).sort((a, b) => a - b);
  scale = 1.08 * (usual[usual.length >> 1] ?? 1);
  for (const row of rows.values()) drawStrip(row);
}

function drawStrip(row) {
  const marked = row === tinted ? word?.quad : null;
  const { length, height } = frameOf(row.line.quad);
  drawCrop(row.strip, row.line.quad, Math.min(scale, TALLEST_STRIP / height, list.clientWidth / length), { marked });
}

on("lines", render);
on("page", () => part("text-pane").scrollTo(0, 0));
on("line", (line) => rowOf(line)?.update());
on("picture", drawStrips);
on("view", () => {
  drawStrips();
  activeRow()?.node.scrollIntoView({ block: "nearest" });
});
on("active", () => {
  for (const [line, { node }] of rows) node.classList.toggle("active", line === state.line);
});
on("word", (latest) => {
  const changed = new Set([tinted, activeRow()]);
  [tinted, word] = [activeRow(), latest];
  for (const row of changed) if (isLineView() && row?.node.isConnected) drawStrip(row);
});
on("hover", (line) => {
  for (const [each, { text }] of rows) text.classList.toggle("hovered", each === line);
});
list.addEventListener("pointerover", ({ target }) => {
  const key = target.closest(".text-row")?.dataset.key;
  emit("hover", lines().find((line) => line.key === key));
});
list.addEventListener("pointerleave", () => emit("hover", null));
document.fonts.addEventListener("loadingdone", drawStrips);
addEventListener("resize", drawStrips);
