// Choosing documents on the shelf, to download them together.
import { openDownloads } from "./download.js";

const [shelf, all, button] = ["shelf", "choose-all", "download-chosen"].map((id) => document.getElementById(id));
const boxes = () => [...shelf.querySelectorAll(".choose input")];
const chosen = () => boxes().filter((box) => box.checked).map((box) => box.value);

function update() {
  button.disabled = !chosen().length;
  all.checked = !button.disabled && chosen().length === boxes().length;
  all.indeterminate = !button.disabled && !all.checked;
}

all.addEventListener("change", () => {
  for (const box of boxes()) box.checked = all.checked;
  update();
});
shelf.addEventListener("change", update);
button.addEventListener("click", () => openDownloads(chosen()));
update();
