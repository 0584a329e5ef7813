// Withdrawing one sample.
import { api } from "../core/api.js";
import { confirmDialog, showError } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";

document.addEventListener("click", async ({ target }) => {
  const button = target.closest("[data-withdraw]");
  if (!button) return;
  const question = { title: gettext("Withdraw this sample?"), body: gettext("It will be deleted, and Warraq will forget it."), action: gettext("Withdraw"), danger: true };
  if (!(await confirmDialog(question))) return;
  api(button.dataset.withdraw, { method: "DELETE" }).then(() => {
    const tile = button.closest(".tile");
    document.querySelector(`[data-count="${tile.dataset.status}"]`).textContent -= 1;
    tile.remove();
  }, showError);
});
