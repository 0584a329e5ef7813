// The download dialog. A worker builds the file, so that a long one shows its progress and can be cancelled.
import { api, follow } from "../core/api.js";
import { gettext } from "../core/i18n.js";

const part = (id) => document.getElementById(id);
const [dialog, form, bar, note] = ["downloads", "download-form", "download-progress", "download-note"].map(part);
let documents = [];
let building = null;

export function openDownloads(ids) {
  documents = ids;
  showProgress(null);
  dialog.showModal();
}

function showProgress(text, { done, total } = {}) {
  part("formats").disabled = text !== null;
  bar.hidden = text === null;
  if (total) Object.assign(bar, { max: total, value: done });
  else bar.removeAttribute("value");
  Object.assign(note, { className: "hint", textContent: text ?? "" });
}

async function build(format) {
  const body = { documents, format, paragraphs: form.elements.paragraphs.checked, marks: form.elements.marks.checked };
  showProgress(gettext("Preparing the file…"));
  const path = `downloads/${(await api("downloads/", { method: "POST", body })).id}/`;
  building = path;
  if (!dialog.open) return cancel();
  const download = await follow(path, ({ progress }) => {
    if (building === path && progress.total) showProgress(gettext("Page %(done)s of %(total)s", progress), progress);
  });
  if (building !== path) return undefined;
  building = null;
  if (!download.file) throw new Error(download.error);
  Object.assign(document.createElement("a"), { href: download.file, download: "" }).click();
  return dialog.close();
}

function cancel() {
  if (building) api(building, { method: "DELETE" }).catch(() => {}); // it expires by itself in any case
  building = null;
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  build(event.submitter.dataset.format).catch((error) => {
    showProgress(null);
    if (error.status !== 404) Object.assign(note, { className: "hint error", textContent: error.message });
  });
});
dialog.addEventListener("close", cancel);
