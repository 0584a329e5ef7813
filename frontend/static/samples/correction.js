// Asking a voter what a sample really says. Each resolves to the text, or to null.
import { element } from "../core/dom.js";
import { confirmDialog } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { pageData, withJoins } from "./forms.js";

const picker = document.getElementById("picker");

export const lettersIn = (position) => pageData("letters")[position] ?? [];

export const askCorrection = (question) => (question.position ? pickLetter(question) : retype(question));

function pickLetter({ text, position, image }) {
  const choices = lettersIn(position).filter((letter) => letter !== text);
  picker.querySelector("img").src = image;
  picker.querySelector(".letters").replaceChildren(...choices.map((value) => element("button", { class: "button", value }, withJoins(value, position))));
  picker.onkeydown = (event) => choices.includes(event.key) && picker.close(event.key);
  picker.returnValue = "";
  picker.showModal();
  return new Promise((resolve) => picker.addEventListener("close", () => resolve(picker.returnValue || null), { once: true }));
}

async function retype({ text, image }) {
  const title = gettext("What does it say?");
  const input = element("input", { class: "arabic", value: text, dir: "rtl", lang: "ar", required: true, maxlength: 1000, "aria-label": title });
  const body = element("div", { class: "stack" }, element("img", { class: "ink", src: image, alt: "" }), input);
  return (await confirmDialog({ title, body, action: gettext("Send") })) ? input.value.trim() || null : null;
}
