// One line of text. A plain textarea keeps the browser's own caret, selection and undo; marks lie in a copy behind it.
import { element, icon } from "../../core/dom.js";
import { gettext } from "../../core/i18n.js";
import { change, plain } from "./outbox.js";
import { activate, emit, state } from "./state.js";
import { directionOf, doubtsOf, tokenAt, tokensOf } from "./words.js";

export class Row {
  constructor(line) {
    this.line = line;
    this.strip = element("canvas", { class: "strip", "aria-hidden": "true", onclick: () => this.focus() });
    this.copy = element("span", { class: "copy", "aria-hidden": "true" });
    this.field = element("textarea", {
      rows: 1,
      maxlength: 5000,
      spellcheck: "false",
      autocapitalize: "off",
      autocomplete: "off",
      autocorrect: "off",
      enterkeyhint: "next",
      onfocus: () => activate(line),
      onblur: () => this.drawMarks(),
      oninput: () => this.typed(),
      // Phones' keyboards report Enter only here.
      onbeforeinput: (event) => {
        if (event.inputType !== "insertLineBreak") return;
        event.preventDefault();
        emit("enter");
      },
    });
    this.field.value = line.text;
    this.number = element("span", { class: "line-number" });
    const toggle = () => this.confirm(!line.confirmed);
    this.tick = element("button", { class: "tick", tabindex: -1, onclick: toggle }, this.number, icon("check"));
    this.error = element("p", { class: "hint error" });
    this.text = element("div", { class: "line", lang: "ar" }, this.copy, this.field);
    this.node = element("div", { "data-key": line.key }, this.strip, this.tick, this.text, this.error);
  }

  get token() {
    return tokenAt(this.line, this.field.selectionStart, this.field.selectionEnd);
  }

  place(number, startsBlock) {
    this.number.textContent = number;
    this.startsBlock = startsBlock;
    this.field.ariaLabel = gettext("Line %(number)s", { number });
    this.tick.ariaLabel = this.tick.title = gettext("Confirm line %(number)s", { number });
    this.update();
  }

  update() {
    const { line, field, node } = this;
    if (plain(field.value) !== plain(line.text)) field.value = line.text;
    line.text = field.value;
    if (document.activeElement !== field || !node.dir) node.dir = directionOf(line.text);
    const flags = {
      active: line === state.line,
      confirmed: line.confirmed,
      edited: plain(line.text) !== plain(line.machine_text),
      "block-start": this.startsBlock,
    };
    node.className = ["text-row", line.kind, ...Object.keys(flags).filter((name) => flags[name])].join(" ");
    this.tick.ariaPressed = line.confirmed;
    field.placeholder = line.job ? gettext("Reading this line…") : gettext("Type this line");
    Object.assign(this.error, { textContent: line.error, hidden: !line.error });
    this.drawMarks();
  }

  drawMarks() {
    const { text } = this.line;
    const doubts = doubtsOf(this.line);
    // A textarea hides its selection without the focus, which stays in the find box.
    const { selectionStart: start, selectionEnd: end } = this.field;
    const classOf = (token) => start < end && start < token.end && token.start < end && "selected";
    let at = 0;
    const pieces = tokensOf(this.line).flatMap((token) => {
      const gap = text.slice(at, token.start);
      at = token.end;
      return [gap, element(doubts.includes(token) ? "mark" : "span", { "data-start": token.start, class: classOf(token) }, token.text)];
    });
    this.copy.replaceChildren(...pieces, text.slice(at));
  }

  typed() {
    const { field, line } = this;
    if (field.value.includes("\n")) {
      const { selectionStart, selectionEnd } = field;
      field.value = field.value.replaceAll("\n", " ");
      field.setSelectionRange(selectionStart, selectionEnd);
    }
    change(line, { text: field.value, confirmed: line.confirmed }, { soon: true });
  }

  confirm(confirmed) {
    if (this.line.confirmed === confirmed) return;
    // A line that is still being read has no text yet to vouch for.
    if (this.line.job && !this.line.text) return;
    const isUntouched = !confirmed && this.line.text === this.line.machine_text;
    change(this.line, { text: isUntouched ? null : this.line.text, confirmed });
  }

  focus(start = this.field.selectionStart, end = start) {
    this.field.focus({ preventScroll: true });
    this.field.setSelectionRange(start, end);
    activate(this.line);
    this.node.scrollIntoView({ block: "nearest" });
    emit("caret");
  }

  /** As if it were typed, so that undo takes it back. */
  replace(start, end, text) {
    this.focus(start, end);
    if (document.execCommand(text ? "insertText" : "delete", false, text)) return;
    this.field.setRangeText(text, start, end, "end");
    this.typed();
  }
}
