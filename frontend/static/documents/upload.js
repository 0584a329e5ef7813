// Takes files that are dropped, picked or pasted, and sends them one at a time, so that a bad one stops no other.
import { api, follow } from "../core/api.js";
import { element } from "../core/dom.js";
import { showError } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";
import { showStatus, statusLabel } from "./status.js";

const form = document.getElementById("upload");
const list = document.getElementById("uploads");
const byName = new Intl.Collator(undefined, { numeric: true });
let sending = Promise.resolve();
let following = Promise.resolve();
let unsent = 0;

function accept(files) {
  for (const file of [...files].sort((a, b) => byName.compare(a.name, b.name))) {
    const row = addRow(file.name);
    const body = new FormData(form);
    body.set("language_model", form.elements.language_model.checked);
    body.set("file", file);
    unsent += 1;
    sending = sending.then(() => send(file, body, row));
  }
  list.scrollIntoView({ block: "nearest" });
}

function addRow(name) {
  const link = element("a", { class: "clipped" }, element("bdi", {}, name));
  const badge = element("span", { class: "badge" }, statusLabel("queued"));
  const bar = element("progress", { value: 0, "aria-label": name });
  const item = list.appendChild(element("li", {}, link, badge, bar));
  const fail = (message) => {
    Object.assign(badge, { className: "badge failed", textContent: statusLabel("failed") });
    bar.replaceWith(element("p", { class: "hint error" }, message));
  };
  return { item, link, badge, bar, fail };
}

async function send(file, body, row) {
  let created;
  try {
    created = await upload(file, body, row);
  } catch (error) {
    row.fail(error.message);
    return;
  } finally {
    unsent -= 1;
  }
  row.link.href = `/documents/${created.id}/`;
  showStatus(created, row.badge, row.bar);
  if (list.children.length === 1) location.assign(row.link.href);
  // Documents are read in the order they were sent, so watching the earliest is enough.
  else following = following.then(() => watch(created.id, row));
}

async function upload(file, body, row) {
  const limit = Number(form.dataset.maxBytes);
  if (file.size > limit) {
    throw new Error(gettext("The upload is larger than %(limit)s MB.", { limit: Math.floor(limit / 2 ** 20) }));
  }
  row.badge.textContent = gettext("Uploading");
  if (form.dataset.guestUrl) {
    await api(form.dataset.guestUrl, { method: "POST" });
    delete form.dataset.guestUrl;
  }
  return api("documents/", { method: "POST", body, onProgress: (share) => (row.bar.value = share) });
}

async function watch(id, row) {
  try {
    const finished = await follow(`documents/${id}/`, (state) => showStatus(state, row.badge, row.bar));
    if (finished.status === "failed") row.fail(finished.pages[0].error);
  } catch (error) {
    row.fail(error.message);
  }
}

async function trySample({ currentTarget }) {
  const picture = await (await fetch(currentTarget.dataset.url)).blob();
  accept([new File([picture], `${gettext("Sample page")}.png`)]);
}

function listen() {
  const picker = document.getElementById("files");
  const showRecognizers = () => {
    const unused = form.elements.engine.value !== "letters";
    document.getElementById("recognizer-field").hidden = form.elements.recognizer.disabled = unused;
  };
  showRecognizers();
  form.elements.engine.addEventListener("change", showRecognizers);
  document.getElementById("choose").addEventListener("click", () => picker.click());
  document.getElementById("sample").addEventListener("click", (event) => trySample(event).catch(showError));
  picker.addEventListener("change", () => {
    accept(picker.files);
    picker.value = "";
  });
  addEventListener("paste", (event) => accept(event.clipboardData.files));
  addEventListener("dragover", (event) => {
    event.preventDefault();
    form.classList.add("dragging");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || form.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    form.classList.remove("dragging");
    accept(event.dataTransfer.files);
  });
  addEventListener("beforeunload", (event) => unsent && event.preventDefault());
}

if (form) listen();
