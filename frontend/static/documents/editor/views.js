// Side by side or line by line, and whether the layout is being edited.
import { resume } from "./moves.js";
import { isLayoutMode } from "./scan.js";
import { activate, emit, lines, part, state, stored } from "./state.js";
import { activeRow, isLineView } from "./text.js";

const preferred = () => stored((storage) => storage.getItem("warraq:view")) ?? (innerWidth < 896 ? "lines" : "page");

function apply(view, isArranging) {
  part("editor").dataset.view = view;
  part("editor").classList.toggle("arranging", isArranging);
  part("layout-tools").hidden = !isArranging;
  for (const name of ["page", "lines"]) part(`view-${name}`).ariaPressed = name === view;
  part("arrange").ariaPressed = isArranging;
  emit("view");
}

export function setView(view) {
  stored((storage) => storage.setItem("warraq:view", view));
  apply(view, false);
  activeRow()?.focus();
}

export const switchView = () => setView(isLineView() ? "page" : "lines");

export function switchLayoutMode() {
  if (isLayoutMode()) {
    apply(preferred(), false);
    if (state.line) activeRow().focus();
    else resume(part("scan-view"));
    return;
  }
  apply("page", true);
  activate(state.line ?? lines()[0] ?? null);
  part("scan-view").focus();
}

apply(preferred(), false);
