// What is done to the whole document from the editor.
import { api, ApiError, follow } from "../../core/api.js";
import { confirmDialog, copyText, showError, toast } from "../../core/feedback.js";
import { gettext } from "../../core/i18n.js";
import { deleteDocument, renameDocument } from "../actions.js";
import { openDownloads } from "../download.js";
import { flush } from "./outbox.js";
import { command } from "./pages.js";
import { documentPath, lines, part, state } from "./state.js";

export async function rename() {
  const name = await renameDocument(state.document.id, part("name").textContent);
  if (name) document.title = part("name").textContent = name;
}

export async function remove() {
  if (await deleteDocument(state.document.id, part("name").textContent)) location.assign("/documents/");
}

export async function download() {
  if (!(await flush())) toast(gettext("Some changes are not saved yet, so a download will lack them."), "error");
  openDownloads([state.document.id]);
}

export function copyPage() {
  const gapBefore = (line, index) => (index === 0 ? "" : lines()[index - 1].block === line.block ? "\n" : "\n\n");
  copyText(lines().map((line, index) => gapBefore(line, index) + line.text).join(""));
}

export async function copyAll() {
  await flush();
  const answer = await fetch(`${documentPath}export/txt/`).catch(() => null);
  if (!answer?.ok) throw new ApiError(answer?.status ?? 0, await answer?.json().catch(() => null));
  await copyText((await answer.text()).replaceAll("\f", ""));
}

export async function readAgain() {
  const body = part("read-again").content.firstElementChild.cloneNode(true);
  const field = (name) => body.querySelector(`[name=${name}]`);
  const choices = ["engine", "writing", "recognizer"];
  for (const name of choices) field(name).value = state.document[name];
  field("language_model").checked = state.document.language_model;
  const showRecognizer = () => (field("recognizer").parentNode.hidden = field("engine").value !== "letters");
  body.addEventListener("change", showRecognizer);
  showRecognizer();
  if (!(await confirmDialog({ title: gettext("Read again"), body, action: gettext("Read again") }))) return;
  const options = Object.fromEntries(choices.map((name) => [name, field(name).value]));
  await command(`${documentPath}read/`, { ...options, language_model: field("language_model").checked });
}

export function openOffer() {
  showOffer();
  part("offer-dialog").showModal();
}

function showOffer() {
  for (const node of document.querySelectorAll("[data-when-offered]")) {
    node.hidden = node.dataset.whenOffered !== String(state.document.is_offered);
  }
}

export async function offer() {
  const [agreement, bar] = [part("agree"), part("offer-progress")];
  if (agreement && !agreement.reportValidity()) return;
  bar.hidden = false;
  try {
    await flush();
    const { id } = await api(`${documentPath}offer/`, { method: "PUT", body: { agree: Boolean(agreement) } });
    state.document.is_offered = true;
    agreement?.closest("label").remove();
    const job = await follow(`jobs/${id}/`, ({ progress }) => {
      if (progress.total) Object.assign(bar, { max: progress.total, value: progress.done });
    });
    if (job.error) throw new Error(job.error);
    toast(gettext("Lines and letters on offer: %(count)s. Thank you.", { count: job.result.count }));
  } catch (error) {
    if (error.status !== 404) showError(error); // it was taken back meanwhile
  }
  bar.hidden = true;
  part("offer-dialog").close();
}

export async function takeBack() {
  part("offer-dialog").close();
  await api(`${documentPath}offer/`, { method: "DELETE" });
  state.document.is_offered = false;
  toast(gettext("The offer was taken back."));
}
