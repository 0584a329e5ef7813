// The training form: a preset fills in the options, and several values of one make a sweep.
import { gettext } from "../core/i18n.js";
import { send } from "./forms.js";

const form = document.getElementById("train-form");
const presets = JSON.parse(document.getElementById("presets")?.textContent ?? "{}");
const fields = [...(form?.querySelectorAll(".field[data-option]") ?? [])];

function parsed(text) {
  const plain = text.replace(/[٠-٩]/g, (digit) => digit.charCodeAt(0) - 0x660).replace("٫", ".");
  if (plain === "true" || plain === "false") return plain === "true";
  return Number.isFinite(Number(plain)) ? Number(plain) : text;
}

function valuesOf(name) {
  const words = new FormData(form).getAll(name).flatMap((text) => text.split(/[\s,،;]+/));
  return [...new Set(words.filter(Boolean).map(parsed))];
}

function options() {
  const preset = form.elements.preset?.value;
  if (preset === "") return { preset: Object.keys(presets) };
  const shown = fields.filter((field) => !field.hidden).map(({ dataset }) => [dataset.option, valuesOf(dataset.option)]);
  return { preset, ...Object.fromEntries(shown) };
}

function fillFrom(preset) {
  document.getElementById("options").hidden = !preset;
  document.getElementById("preset-note").textContent = form.querySelector("[name=preset]:checked").dataset.note;
  for (const input of preset ? form.querySelectorAll(".field[data-option] input") : []) {
    const value = String(presets[preset][input.name]);
    if (input.type === "checkbox") input.checked = input.value === value;
    else input.value = value;
  }
}

function update() {
  for (const field of fields.filter(({ dataset }) => dataset.needs)) {
    const [name, value] = field.dataset.needs.split("=");
    field.hidden = !valuesOf(name).includes(value);
  }
  const count = Object.values(options()).reduce((product, values) => product * (Array.isArray(values) ? values.length : 1), 1);
  document.getElementById("run-count").textContent = count > 1 ? gettext("Combinations: %(count)s", { count }) : "";
}

async function start(event) {
  event.preventDefault();
  const { seed, note } = form.elements;
  const body = { snapshot: form.dataset.snapshot, options: options(), seed: seed.value, note: note.value };
  const started = (await send(form, "training/versions/", body))?.versions;
  if (started) location.assign(form.dataset.versions + (started.length === 1 ? `${started[0].name}/` : ""));
}

if (form) {
  form.addEventListener("input", ({ target }) => {
    if (target.name === "preset") fillFrom(target.value);
    update();
  });
  form.addEventListener("submit", start);
  if (form.elements.preset) fillFrom(form.elements.preset.value);
  update();
}
