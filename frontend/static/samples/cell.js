// One cell of the writing table: a prompt, and a pad beneath it.
import { element, icon } from "../core/dom.js";
import { gettext } from "../core/i18n.js";
import { positionName, withJoins } from "./forms.js";
import { Pad } from "./pad.js";

export function makeCell({ text, position }, onChange) {
  const canvas = element("canvas", { role: "img", "aria-label": gettext("Write here: %(prompt)s", { prompt: text }) });
  const pad = new Pad(canvas, { penWidth: position ? 4 : 2.5 });
  const tool = (name, label, onclick) => element("button", { class: "button quiet square", "aria-label": label, title: label, onclick }, icon(name));
  const problem = element("p", { class: "hint error", dir: "auto", role: "alert", hidden: true });
  const header = element(
    "header",
    {},
    element("b", { lang: "ar" }, withJoins(text, position)),
    element("small", {}, positionName(position)),
    element("span", { class: "tools" }, tool("undo", gettext("Undo the last stroke"), () => pad.undo()), tool("close", gettext("Redo this cell"), () => pad.clear())),
  );
  const node = element("section", { class: "cell" }, header, canvas, problem);
  pad.addEventListener("change", () => {
    node.classList.toggle("written", !pad.isEmpty);
    problem.hidden = true;
    onChange();
  });
  const refuse = (reason) => Object.assign(problem, { textContent: reason, hidden: false });
  return { node, pad, text, position, refuse };
}
