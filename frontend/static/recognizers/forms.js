// Sending a form to the API.
import { api } from "../core/api.js";
import { element } from "../core/dom.js";

/** Resolves to the answer, or to null after showing what was wrong. */
export async function send(form, path, body) {
  const progress = element("progress");
  const buttons = form.querySelectorAll("button");
  form.querySelector(":scope > .notice.error")?.remove();
  form.append(progress);
  buttons.forEach((button) => (button.disabled = true));
  try {
    return await api(path, { method: "POST", body, onProgress: (share) => (progress.value = share) });
  } catch (error) {
    complain(form, error.message);
    return null;
  } finally {
    progress.remove();
    buttons.forEach((button) => (button.disabled = false));
  }
}

export function complain(form, text) {
  form.querySelector(":scope > .notice.error")?.remove();
  const notice = element("p", { class: "notice error", role: "alert", dir: "auto" }, text);
  form.append(notice);
  notice.scrollIntoView({ block: "nearest" });
}

/** Check boxes with values make a list, and one without is true or false. */
export function asJson(form) {
  const values = Object.fromEntries(new FormData(form));
  for (const box of form.querySelectorAll("[type=checkbox]")) {
    values[box.name] = box.hasAttribute("value") ? new FormData(form).getAll(box.name) : box.checked;
  }
  return values;
}
