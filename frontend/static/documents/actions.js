// What can be done to a document from any screen. Each resolves to nothing where it was not done.
import { api } from "../core/api.js";
import { confirmDialog, promptDialog, showError } from "../core/feedback.js";
import { gettext, isolate } from "../core/i18n.js";

export async function renameDocument(id, value) {
  const name = await promptDialog({ title: gettext("Rename"), label: gettext("Name"), value, action: gettext("Save") });
  if (name === null) return undefined;
  return api(`documents/${id}/`, { method: "PATCH", body: { name } }).then((saved) => saved.name, showError);
}

export async function deleteDocument(id, name) {
  const body = gettext("%(name)s will be deleted with its pictures and its text. This cannot be undone.", {
    name: isolate(name),
  });
  const title = gettext("Delete this document?");
  if (!(await confirmDialog({ title, body, action: gettext("Delete"), danger: true }))) return undefined;
  return api(`documents/${id}/`, { method: "DELETE" }).then(() => true, showError);
}
