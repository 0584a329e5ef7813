// Pieces of the scan, set upright and level.
import { frameOf, middle } from "./geometry.js";
import { state } from "./state.js";

/** Draws a quad at `scale` CSS pixels to the page's one, with a margin in line heights, and tints `marked` in it. */
export function drawCrop(canvas, quad, scale, { margin = 0.12, marked = null } = {}) {
  const { length, height, along } = frameOf(quad);
  const size = [length, height].map((side) => (side + 2 * margin * height) * scale);
  const density = Math.max(devicePixelRatio, 1.5);
  [canvas.width, canvas.height] = size.map((side) => Math.max(1, Math.round(side * density)));
  canvas.style.width = `${size[0]}px`;
  if (!state.picture) return;
  const pen = canvas.getContext("2d");
  const [x, y] = middle(quad);
  pen.translate(canvas.width / 2, canvas.height / 2);
  pen.scale(scale * density, scale * density);
  pen.rotate(-Math.atan2(along[1], along[0]));
  pen.translate(-x, -y);
  pen.imageSmoothingQuality = "high";
  pen.drawImage(state.picture, 0, 0, state.page.width, state.page.height);
  if (!marked) return;
  Object.assign(pen, { globalCompositeOperation: "multiply", fillStyle: "#f6dd9c" });
  pen.fill(new Path2D(`M${marked.join("L")}Z`));
}
