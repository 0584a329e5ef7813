// The validation queue, for keyboard and thumb.
import { api } from "../core/api.js";
import { showError } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { Ballot } from "./ballot.js";
import { askCorrection, lettersIn } from "./correction.js";
import { positionName, withJoins } from "./forms.js";

const VERDICTS = ["right", "wrong", "other", "unreadable", "skip"]; // on the keys 1 to 5
const byId = (id) => document.getElementById(id);
const alone = "alone" in byId("booth").dataset;
const ballot = new Ballot(alone ? "settle" : "vote", { onChange: () => (byId("undo").disabled = !ballot.canUndo), onError: showError });
const counts = { judged: 0, skipped: 0 };
let questions = [];

const countOf = ({ verdict }) => (verdict === "skip" ? "skipped" : "judged");

function showOnly(id) {
  for (const panel of ["question", "loading", "finished", "problem"]) byId(panel).hidden = panel !== id;
}

function show() {
  byId("tally").textContent = counts.judged ? gettext("Checked so far: %(count)s", { count: counts.judged }) : "";
  if (!questions.length) return load();
  const [{ text, position, image }] = questions;
  byId("pair").classList.toggle("line", !position);
  byId("picture").src = image;
  byId("claim").textContent = withJoins(text, position);
  byId("position").textContent = positionName(position);
  showOnly("question");
}

async function load() {
  showOnly("loading");
  try {
    const held = await ballot.settled();
    // An admin's skips are not stored, so they are counted off.
    const batch = await (alone ? api(`samples/unsettled/?skipped=${counts.skipped}`) : api("samples/queue/", { method: "POST" }));
    if (questions.length) return; // an answer was undone meanwhile
    questions = batch.filter(({ id }) => id !== held?.id);
    questions.length ? show() : showOnly("finished");
  } catch (error) {
    byId("problem").textContent = error.message;
    showOnly("problem");
  }
}

async function answer(verdict, text) {
  const [question] = questions;
  if (!question) return;
  if (verdict === "other" && !(text ??= await askCorrection(question))) return;
  counts[countOf({ verdict })] += 1;
  ballot.cast(questions.shift(), { verdict, text });
  show();
}

function undo() {
  const held = ballot.takeBack();
  if (!held) return;
  counts[countOf(held.vote)] -= 1;
  questions.unshift(held.question);
  show();
}

for (const button of document.querySelectorAll("[data-verdict]")) button.addEventListener("click", () => answer(button.dataset.verdict));
byId("undo").addEventListener("click", undo);

document.addEventListener("keydown", (event) => {
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey || event.target.closest("dialog")) return;
  // By the key's place, so that an Arabic layout works alike.
  const verdict = VERDICTS[event.code.match(/^(?:Digit|Numpad)([1-5])$/)?.[1] - 1];
  const [question] = questions;
  if (verdict) answer(verdict);
  else if (event.key === "Backspace") undo();
  else if (question && lettersIn(question.position).includes(event.key)) answer(event.key === question.text ? "right" : "other", event.key);
  else return;
  event.preventDefault();
});

show();
