// Keeps the parts of a page that are marked `data-live` current, for as long as one holds something `data-pending`.
import { pause } from "../core/api.js";

const drawn = new Map([...document.querySelectorAll("[data-live]")].map((part) => [part.id, part.innerHTML]));
let latest = 0;

export async function refresh() {
  const turn = ++latest;
  const response = await fetch(location.href);
  if (!response.ok || response.redirected) return location.reload();
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (turn !== latest) return;
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (!fresh) return location.reload();
    if (fresh.innerHTML === drawn.get(part.id)) continue;
    drawn.set(part.id, fresh.innerHTML);
    const focused = part.contains(document.activeElement) && document.activeElement;
    part.replaceChildren(...fresh.childNodes);
    if (focused) [...part.querySelectorAll("a, button")].find((control) => control.isEqualNode(focused))?.focus();
  }
}

async function watch() {
  for (let rounds = 0; ; rounds++) {
    await pause(document.hidden ? 5000 : Math.min(400 + 100 * rounds, 2000));
    // Not under a finger or a mouse button, whose click would be lost.
    if (!document.querySelector("[data-live] [data-pending]")) rounds = 0;
    else if (!document.querySelector("[data-live] :active")) await refresh().catch(() => {});
  }
}

watch();
