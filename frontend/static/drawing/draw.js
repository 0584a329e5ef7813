// The Draw screen. A guess is asked for the moment the pen lifts; its explanation waits for a pause.
import { api } from "../core/api.js";
import { element } from "../core/dom.js";
import { copyText } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { Pad } from "../samples/pad.js";
import { explanationCard, percent } from "./explanation.js";
import { askLetter, offer } from "./teaching.js";

const PAUSE = 300;
const MOST_READINGS = 4;

const byId = (id) => document.getElementById(id);
const form = byId("draw");
const pad = new Pad(byId("pad"), { penWidth: 5 });
let image = null;
let best = null;
let turn = 0; // an answer to an earlier drawing is dropped
let explainLater;

const isPhrase = () => form.dataset.mode === "phrase";

function ask(path) {
  const choices = { position: form.elements.position.value, recognizer: byId("recognizer").value };
  if (!image) return api(path, { method: "POST", body: { ...choices, strokes: pad.strokes } });
  const body = new FormData();
  Object.entries({ ...choices, image }).forEach(([name, value]) => body.append(name, value));
  return api(path, { method: "POST", body });
}

async function read() {
  const mine = ++turn;
  const isBlank = pad.isEmpty && !image;
  clearTimeout(explainLater);
  best = null;
  byId("prompt").hidden = !isBlank;
  byId("undo").disabled = pad.isEmpty;
  byId("clear").disabled = isBlank;
  if (isBlank) return show({});
  try {
    const answer = await ask(isPhrase() ? "recognize/phrase/" : "recognize/letter/");
    if (mine === turn) (isPhrase() ? showPhrase : showLetter)(answer);
  } catch (error) {
    if (mine === turn) show({ trouble: error.message });
  }
}

function show({ buttons = [], trouble = "" }) {
  byId("candidates").replaceChildren(...buttons);
  byId("candidates").classList.toggle("rejected", Boolean(trouble));
  Object.assign(byId("trouble"), { textContent: trouble, hidden: !trouble });
  byId("advice").hidden = Boolean(trouble);
  byId("teaching").hidden = !best || Boolean(image);
  if (!best) byId("explanations").replaceChildren();
}

function showLetter({ candidates, rejected }) {
  [best] = candidates;
  const doubt = best ? gettext("This does not look like one letter.") : gettext("No letter was found there.");
  show({ buttons: candidates.map((each) => candidate(each.shown, each.letter, each.confidence)), trouble: rejected ? doubt : "" });
  if (best) explainLater = setTimeout(explain, PAUSE);
}

function showPhrase({ text, confidence, words }) {
  if (!text) return show({ trouble: gettext("No writing was found there.") });
  const variants = (word) => word.alternatives.map((other) => words.map((each) => (each === word ? other : each.text)).join(" "));
  const others = words.toSorted((a, b) => a.confidence - b.confidence).flatMap(variants).slice(0, MOST_READINGS - 1);
  show({ buttons: [candidate(text, `${text} `, confidence), ...others.map((other) => candidate(other, `${other} `))] });
}

function candidate(shown, text, confidence) {
  const onclick = () => {
    byId("text").value += text;
    clear();
  };
  const sureness = confidence === undefined ? [] : [element("progress", { value: confidence, "aria-hidden": "true" }), percent(confidence)];
  return element("button", { type: "button", class: "candidate", "data-text": text, onclick }, element("bdi", {}, shown), sureness);
}

async function explain() {
  const mine = turn;
  const isEvery = byId("side-by-side").ariaPressed === "true";
  const cards = await ask(isEvery ? "recognize/letter/presets/" : "recognize/letter/explain/").then(
    (answer) => [answer].flat().map(explanationCard),
    (error) => [element("p", { class: "notice error" }, error.message)],
  );
  if (mine === turn) byId("explanations").replaceChildren(...cards);
}

function setImage(file) {
  const preview = byId("uploaded");
  URL.revokeObjectURL(preview.src);
  image = file;
  preview.hidden = !file;
  if (file) preview.src = URL.createObjectURL(file);
}

function clear(file = null) {
  setImage(file);
  pad.clear();
}

async function teach(choose) {
  if (!best) return;
  const { strokes } = pad;
  const answer = await choose(best);
  if (answer && (await offer(strokes, answer))) byId("teaching").hidden = true;
}

const actions = {
  undo: () => pad.undo(),
  clear: () => clear(),
  "choose-image": () => byId("image").click(),
  right: () => teach((guess) => guess),
  other: () => teach((guess) => askLetter(guess.position)),
  space: () => (byId("text").value += " "),
  erase: () => (byId("text").value = [...byId("text").value].slice(0, -1).join("")),
  copy: () => copyText(byId("text").value.trim()),
  "side-by-side": ({ currentTarget: button }) => {
    button.ariaPressed = button.ariaPressed !== "true";
    read();
  },
};
for (const [id, action] of Object.entries(actions)) byId(id)?.addEventListener("click", action);

ask("recognize/letter/").catch(() => {}); // the blank pad has the server load its recognizer before the first stroke
pad.addEventListener("change", read);
pad.addEventListener("pendown", () => {
  clearTimeout(explainLater);
  setImage(null);
  byId("prompt").hidden = true;
});

form.addEventListener("change", ({ target }) => {
  if (target.name === "mode") {
    form.dataset.mode = target.value;
    clear();
  } else if (target.id === "image") {
    clear(target.files[0]);
    target.value = "";
  } else if (target.id !== "text") read();
});
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("dragover", (event) => event.preventDefault());
form.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  clear(event.dataTransfer.files[0]);
});
document.addEventListener("paste", ({ clipboardData: { files } }) => files.length && clear(files[0]));
document.addEventListener("keydown", (event) => {
  if (event.code === "KeyZ" && (event.ctrlKey || event.metaKey) && event.target.id !== "text") pad.undo();
});
