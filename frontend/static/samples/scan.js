// Checking the cells that were cut from a sheet.
import { api, follow } from "../core/api.js";
import { element } from "../core/dom.js";
import { showError } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { withJoins } from "./forms.js";

const DOUBTFUL = 0.02;
const [root, working, problems, tiles, send, discard] = ["scan", "working", "problems", "cells", "send", "discard"].map((id) => document.getElementById(id));

const kept = () => [...tiles.querySelectorAll("input:checked")].map((box) => box.value);
const problem = (text) => element("p", { class: "notice error" }, text);

function tile({ id, kind, text, position, image, confidence }) {
  return element(
    "label",
    { class: `tile ${kind}${confidence < DOUBTFUL ? " doubtful" : ""}` },
    element("input", { type: "checkbox", checked: true, value: id }),
    element("img", { class: "ink", src: image, alt: "" }),
    element("b", { lang: "ar" }, withJoins(text, position)),
  );
}

function refresh() {
  send.textContent = gettext("Send %(count)s of %(total)s", { count: kept().length, total: tiles.children.length });
  send.disabled = !kept().length;
}

function showProgress({ progress: { done, total } }) {
  if (total > 1) working.querySelector("progress").value = done / total;
}

function show(scan) {
  working.hidden = true;
  if (scan.error) problems.append(problem(scan.error));
  problems.append(...scan.failed_pages.map((failure) => problem(gettext("Page %(page)s: %(error)s", failure))));
  tiles.append(...scan.cells.map(tile));
  send.hidden = !scan.cells.length;
  refresh();
}

const leave = (request, to) => api(root.dataset.api, request).then(() => location.replace(to), showError);

tiles.addEventListener("change", refresh);
send.addEventListener("click", () => leave({ method: "POST", body: { keep: kept() } }, root.dataset.done));
discard.addEventListener("click", () => leave({ method: "DELETE" }, root.dataset.back));
follow(root.dataset.api, showProgress).then(show, showError);
