// Toasts, dialogs and the clipboard.
import { element } from "./dom.js";
import { gettext } from "./i18n.js";

export function toast(text, kind = "success") {
  const note = element("p", { class: `toast ${kind}` }, text);
  document.getElementById("toasts").append(note);
  fadeLater(note);
}

export function fadeLater(note) {
  setTimeout(() => note.remove(), note.classList.contains("error") ? 9000 : 4000);
}

export const showError = (error) => toast(error.message, "error");

/** Resolves to whether the user took the action. */
export function confirmDialog({ title, body, action, danger = false }) {
  const cancel = element("button", { type: "button", class: "button", autofocus: danger }, gettext("Cancel"));
  const accept = element("button", { class: `button primary${danger ? " danger" : ""}`, value: "yes" }, action);
  const form = element(
    "form",
    { method: "dialog", class: "stack" },
    element("h2", {}, title),
    typeof body === "string" ? element("p", {}, body) : body,
    element("div", { class: "dialog-actions" }, cancel, accept),
  );
  const dialog = element("dialog", { "aria-label": title }, form);
  cancel.addEventListener("click", () => dialog.close());
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}

/** Resolves to what the user typed, or to null. */
export async function promptDialog({ title, label, value = "", action, maxLength = 255 }) {
  const input = element("input", { id: "answer", value, dir: "auto", required: true, maxlength: maxLength });
  const body = element("div", { class: "field" }, element("label", { for: "answer" }, label), input);
  const accepted = confirmDialog({ title, body, action });
  input.select();
  return (await accepted) ? input.value : null;
}

export async function copyText(text) {
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  if (copied || copyBySelection(text)) toast(gettext("Copied."));
  else toast(gettext("The browser would not copy. Select the text and copy it yourself."), "error");
}

// Browsers withhold the clipboard from a site on plain HTTP, as one on an office network often is.
function copyBySelection(text) {
  const area = element("textarea", { class: "visually-hidden" }, text);
  document.body.append(area);
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  return copied;
}
