// Keys are known by their place on the keyboard, so they work under an Arabic layout too.
import { run } from "./commands.js";
import { addLine, BOTTOM, LEFT, nudge, RIGHT, TOP, undelete } from "./layout.js";
import { toLine } from "./moves.js";
import { isLayoutMode } from "./scan.js";
import { activate, lines, part, state } from "./state.js";
import { pick } from "./suggestions.js";
import { activeRow } from "./text.js";

const ANYWHERE = {
  "Ctrl+KeyF": "find",
  "Ctrl+KeyS": "save",
  PageDown: "nextPage",
  PageUp: "previousPage",
  "Alt+ArrowUp": "earlier",
  "Alt+ArrowDown": "later",
  "Alt+KeyC": "settle",
  "Alt+KeyG": "pages",
  "Alt+KeyH": "history",
  "Alt+KeyK": "letters",
  "Alt+KeyL": "layout",
  "Alt+KeyM": "machineText",
  "Alt+KeyN": "nextDoubt",
  "Alt+KeyV": "switchView",
  "Alt+KeyX": "deleteLine",
  "Alt+KeyZ": undelete,
  "Alt+Equal": "zoomIn",
  "Alt+Minus": "zoomOut",
  "Alt+Digit0": "zoomFit",
  F1: "help",
};

const IN_TEXT = {
  Enter: "confirmLine",
  "Ctrl+Enter": "confirmPage",
  "Shift+Enter": "unconfirm",
  Tab: "nextDoubt",
  "Shift+Tab": "previousDoubt",
  Escape: () => part("next-doubt").focus(),
  ArrowDown: () => leaveLine(1),
  ArrowUp: () => leaveLine(-1),
};

const IN_LAYOUT = {
  Escape: "layout",
  Enter: "layout",
  Delete: "deleteLine",
  Backspace: "deleteLine",
  "Ctrl+KeyZ": undelete,
  KeyN: () => addLine(),
  KeyR: "turnRight",
  "Shift+KeyR": "turnLeft",
  Tab: () => selectLine(1),
  "Shift+Tab": () => selectLine(-1),
};

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
for (const [key, step] of Object.entries(ARROWS)) {
  IN_LAYOUT[key] = () => nudge(step);
  IN_LAYOUT[`Shift+${key}`] = () => nudge(step, [LEFT, BOTTOM]);
  IN_LAYOUT[`Ctrl+${key}`] = () => nudge(step, [RIGHT, TOP]);
}
for (const digit of [1, 2, 3, 4, 5]) {
  IN_TEXT[`Digit${digit}`] = () => pick(digit - 1, { bare: true });
  IN_TEXT[`Alt+Digit${digit}`] = () => pick(digit - 1);
}

/** A line that wraps keeps the arrows until the caret reaches its end. */
function leaveLine(step) {
  const { field } = activeRow();
  const wraps = field.clientHeight > 1.5 * Number.parseFloat(getComputedStyle(field).lineHeight);
  return (!wraps || field.selectionEnd === (step > 0 ? field.value.length : 0)) && toLine(step);
}

function selectLine(step) {
  const line = lines()[lines().indexOf(state.line) + step];
  if (line) activate(line);
  activeRow()?.node.scrollIntoView({ block: "nearest" });
  return Boolean(line);
}

function nameOf({ ctrlKey, metaKey, altKey, shiftKey, code, key }) {
  const place = /^(Key|Digit|Equal|Minus)/.test(code) ? code : key;
  return [(ctrlKey || metaKey) && "Ctrl", altKey && "Alt", shiftKey && "Shift", place].filter(Boolean).join("+");
}

function keysFor(target) {
  if (target === activeRow()?.field) return IN_TEXT;
  if (target === part("scan-view") && isLayoutMode()) return IN_LAYOUT;
  return target === document.body ? { Enter: () => toLine(1), ArrowDown: () => toLine(1) } : {};
}

// An action that returns false leaves the key to the browser.
addEventListener("keydown", (event) => {
  if (event.isComposing || event.defaultPrevented || document.querySelector("dialog[open]")) return;
  const action = keysFor(event.target)[nameOf(event)] ?? ANYWHERE[nameOf(event)];
  if (action && (typeof action === "string" ? run(action) : action()) !== false) event.preventDefault();
});
