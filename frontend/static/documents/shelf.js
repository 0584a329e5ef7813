// The cards of my documents: rename, delete, and progress without a reload.
import { pause } from "../core/api.js";
import { deleteDocument, renameDocument } from "./actions.js";

const shelf = document.getElementById("shelf");
const unfinished = () => shelf.querySelectorAll("[data-status=queued], [data-status=running]");

async function act(action, card) {
  const { id, name } = card.dataset;
  if (action === "delete") {
    if (await deleteDocument(id, name)) location.reload();
    return;
  }
  const renamed = await renameDocument(id, name);
  const current = shelf.querySelector(`[data-id="${id}"]`);
  if (renamed) current.dataset.name = current.querySelector(".document-name bdi").textContent = renamed;
}

/** One request refreshes every card, however many are being read. */
async function refresh() {
  const html = await (await fetch(location.href)).text();
  const fresh = new DOMParser().parseFromString(html, "text/html");
  for (const card of unfinished()) {
    const update = fresh.querySelector(`.document-card[data-id="${card.dataset.id}"]`);
    if (!update) card.remove();
    else if (!update.isEqualNode(card)) card.replaceWith(update);
  }
}

// The Back button would show the shelf as it was left.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

if (shelf) {
  shelf.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-action]");
    if (button) act(button.dataset.action, button.closest(".document-card"));
  });
  // A first page that failed has no thumbnail.
  shelf.addEventListener("error", ({ target }) => target.remove(), true);
  while (unfinished().length) {
    await pause(document.hidden ? 6000 : 1500);
    await refresh().catch(() => pause(3000));
  }
}
