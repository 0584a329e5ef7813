// Uploading a filled-in sheet.
import { api } from "../core/api.js";
import { ensureConsent } from "./consent.js";

const [form, problem, progress] = ["upload", "problem", "progress"].map((id) => document.getElementById(id));

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = new FormData(form);
  problem.hidden = true;
  try {
    if (!(await ensureConsent())) return;
    form.inert = true;
    progress.hidden = false;
    const scan = await api("samples/scans/", { method: "POST", body, onProgress: (share) => (progress.value = share) });
    location.assign(`${location.pathname}${scan.id}/`);
  } catch (error) {
    Object.assign(problem, { textContent: error.message, hidden: false });
  } finally {
    form.inert = false;
    progress.hidden = true;
  }
});
