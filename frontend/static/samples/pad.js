// A surface to write on with a mouse, a pen or a finger. Give the canvas its size in CSS; its `color` is the ink.

/**
 * Events: `pendown`; `penup` when a stroke ends; `change` after a stroke, an undo or a clearing.
 * A point is [x, y, milliseconds]. x and y are thousandths of the pad's width, so they outlast a resize.
 */
export class Pad extends EventTarget {
  #canvas;
  #penWidth;
  #strokes = [];
  #pointer = null;
  #started = 0;
  static #sawPen = false; // on any pad of the page, since a hand rests on the next one

  /** `penWidth` is in CSS pixels. */
  constructor(canvas, { penWidth = 4 } = {}) {
    super();
    this.#canvas = canvas;
    this.#penWidth = penWidth;
    Object.assign(canvas.style, { touchAction: "none", userSelect: "none", cursor: "crosshair" });
    canvas.addEventListener("pointerdown", (event) => this.#begin(event));
    canvas.addEventListener("pointermove", (event) => this.#extend(event));
    canvas.addEventListener("pointerup", (event) => this.#end(event));
    canvas.addEventListener("pointercancel", (event) => this.#end(event));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    const paint = () => this.#paint();
    new ResizeObserver(paint).observe(canvas);
    new MutationObserver(paint).observe(document.documentElement, { attributeFilter: ["data-theme"] });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", paint);
  }

  get strokes() {
    return structuredClone(this.#strokes);
  }

  set strokes(strokes) {
    this.#strokes = structuredClone(strokes);
    this.#pointer = null;
    this.#paint();
    this.dispatchEvent(new Event("change"));
  }

  get isEmpty() {
    return this.#strokes.length === 0;
  }

  undo() {
    this.strokes = this.#strokes.slice(0, -1);
  }

  clear() {
    this.strokes = [];
  }

  #begin(event) {
    const isPen = event.pointerType === "pen";
    // Once a pen is in use, a touch is the side of the hand, even one that landed first.
    if (isPen && !Pad.#sawPen && this.#pointer !== null) this.undo();
    Pad.#sawPen ||= isPen;
    if (event.button !== 0 || this.#pointer !== null || (Pad.#sawPen && event.pointerType === "touch")) return;
    event.preventDefault();
    this.#canvas.setPointerCapture(event.pointerId);
    this.#pointer = event.pointerId;
    if (this.isEmpty) this.#started = event.timeStamp;
    this.#strokes.push([this.#point(event)]);
    this.#paint();
    this.dispatchEvent(new Event("pendown"));
  }

  #extend(event) {
    if (event.pointerId !== this.#pointer) return;
    const stroke = this.#strokes.at(-1);
    const moves = event.getCoalescedEvents?.() ?? [];
    for (const point of (moves.length ? moves : [event]).map((move) => this.#point(move))) {
      const [x, y] = stroke.at(-1);
      if (Math.hypot(point[0] - x, point[1] - y) >= 1) stroke.push(point);
    }
    this.#paint();
  }

  #end(event) {
    if (event.pointerId !== this.#pointer) return;
    this.#pointer = null;
    this.dispatchEvent(new Event("penup"));
    this.dispatchEvent(new Event("change"));
  }

  #point({ clientX, clientY, timeStamp }) {
    const { left, top, width } = this.#canvas.getBoundingClientRect();
    const scaled = (pixels) => Math.round((pixels * 10000) / width) / 10;
    return [scaled(clientX - left), scaled(clientY - top), Math.round(timeStamp - this.#started)];
  }

  #paint() {
    const canvas = this.#canvas;
    const { clientWidth, clientHeight } = canvas;
    if (!clientWidth) return;
    canvas.width = Math.round(clientWidth * devicePixelRatio);
    canvas.height = Math.round(clientHeight * devicePixelRatio);
    const context = canvas.getContext("2d");
    const pen = (this.#penWidth * 1000) / clientWidth;
    context.scale(canvas.width / 1000, canvas.width / 1000);
    Object.assign(context, { lineCap: "round", lineJoin: "round", strokeStyle: getComputedStyle(canvas).color });
    for (const stroke of this.#strokes) {
      const [x, y] = stroke[0];
      const isDot = stroke.every((point) => Math.hypot(point[0] - x, point[1] - y) < pen);
      context.lineWidth = isDot ? pen * 1.6 : pen;
      context.beginPath();
      context.moveTo(x - 0.01, y);
      for (const point of stroke) context.lineTo(point[0], point[1]);
      context.stroke();
    }
  }
}
