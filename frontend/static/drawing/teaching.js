// Offering a drawing as a sample, as it was guessed or as the letter that it really was.
import { element } from "../core/dom.js";
import { confirmDialog, showError, toast } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { offerDrawing } from "../samples/consent.js";

const LETTERS = JSON.parse(document.getElementById("letters").textContent);
const TATWEEL = "ـ";

/** Resolves to whether it was given. */
export async function offer(strokes, { letter, position }) {
  const sample = await offerDrawing({ strokes, letter, position }).catch(showError);
  if (sample) toast(gettext("Thank you. The site learns it once others have checked it."));
  return Boolean(sample);
}

/** Resolves to a letter and its position, or to null. */
export async function askLetter(firstPosition) {
  let chosen = null;
  const grid = element("div", { class: "alphabet" });
  const fill = (position) => grid.replaceChildren(...LETTERS[position].map((letter) => key(letter, position)));
  const key = (letter, position) => {
    const [before, after] = [["medial", "final"], ["initial", "medial"]].map((joined) => (joined.includes(position) ? TATWEEL : ""));
    const onclick = () => (chosen = { letter, position });
    return element("button", { class: "button", value: "yes", "data-letter": letter, onclick }, before + letter + after);
  };
  const positions = document.querySelector(".positions").cloneNode(true);
  positions.firstElementChild.remove();
  positions.querySelector(`[value=${firstPosition}]`).checked = true;
  positions.addEventListener("change", ({ target }) => fill(target.value));
  fill(firstPosition);
  const body = element("div", { class: "stack" }, positions, grid);
  const closed = confirmDialog({ title: gettext("Which letter was it?"), body });
  body.closest("dialog").querySelector(".dialog-actions .primary").remove(); // each letter is its own answer
  await closed;
  return chosen;
}
