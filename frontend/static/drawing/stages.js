// How a page was read: one stage at a time, and any letter's explanation.
import { follow } from "../core/api.js";
import { element, svgElement } from "../core/dom.js";
import { explanationCard } from "./explanation.js";

const byId = (id) => document.getElementById(id);
const { api } = byId("stages").dataset;
const radios = [...document.querySelectorAll("[name=stage]")];
const notice = (text) => element("p", { class: "notice error", role: "alert" }, text);
let shapes = [];
let chosen = -1;
let turn = 0;

async function awaited(path) {
  const state = await follow(path);
  if (state.status === "failed") throw new Error(state.error);
  return state;
}

function showStage(radio) {
  radio.checked = true;
  history.replaceState(null, "", `#${radio.value}`);
  for (const link of document.querySelectorAll(".page-header nav a")) link.hash = radio.value;
  byId("about").textContent = radio.dataset.text;
  Object.assign(byId("picture"), { src: `${api}${radio.value}/`, alt: radio.dataset.text });
  for (const id of ["letters", "letter"]) byId(id).toggleAttribute("hidden", radio.value !== "letters");
}

function mark(index) {
  shapes[chosen]?.classList.remove("chosen");
  chosen = Math.max(0, Math.min(index, shapes.length - 1));
  shapes[chosen]?.classList.add("chosen");
  shapes[chosen]?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

async function explain() {
  if (!shapes[chosen]) return;
  const [mine, panel] = [++turn, byId("explanations")];
  panel.ariaBusy = "true";
  const card = await awaited(`${api}letters/${chosen}/?recognizer=${byId("recognizer").value}`).then(
    ({ explanation }) => explanationCard(explanation),
    (error) => notice(error.message),
  );
  if (mine !== turn) return;
  panel.ariaBusy = null;
  panel.replaceChildren(card);
  panel.scrollIntoView({ block: "nearest" });
}

function start({ size, letters }) {
  shapes = letters.map(({ outline, text }, index) => {
    const onclick = () => {
      mark(index);
      explain();
    };
    return svgElement("polygon", { points: outline.join(" "), "data-letter": text, onclick }, svgElement("title", {}, text));
  });
  byId("letters").setAttribute("viewBox", `0 0 ${size.join(" ")}`);
  byId("letters").replaceChildren(...shapes);
  byId("waiting").remove();
  byId("stages").hidden = false;
  showStage(radios.find((radio) => `#${radio.value}` === location.hash) ?? radios[0]);
}

radios.forEach((radio) => radio.addEventListener("change", () => showStage(radio)));
byId("recognizer").addEventListener("change", explain);
byId("zoom").addEventListener("click", ({ currentTarget: button }) => {
  button.ariaPressed = document.querySelector(".layers").classList.toggle("enlarged");
});
byId("letters").addEventListener("keydown", (event) => {
  const step = { ArrowLeft: 1, ArrowRight: -1, ArrowDown: 25, ArrowUp: -25 }[event.key];
  if (step) event.preventDefault();
  if (step) mark(chosen + step);
  if (event.key === "Enter") explain();
});

awaited(api).then(start, (error) => byId("waiting").replaceChildren(notice(error.message)));
