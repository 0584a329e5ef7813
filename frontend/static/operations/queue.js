// Keeps the queue's page fresh, but never under someone's hands.
import { pause } from "../core/api.js";

const REFRESH_MILLISECONDS = 4000;
const panel = document.getElementById("queue");

const isInUse = () =>
  panel.querySelector(":focus-visible, button:hover") || document.querySelector("dialog[open]") || !getSelection().isCollapsed;

async function freshPanel() {
  const response = await fetch(location.href);
  return new DOMParser().parseFromString(await response.text(), "text/html").getElementById("queue");
}

for (;;) {
  await pause(REFRESH_MILLISECONDS);
  if (document.hidden) continue;
  const fresh = await freshPanel().catch(() => null);
  document.getElementById("queue-stale").hidden = Boolean(fresh);
  if (fresh && !isInUse()) panel.replaceChildren(...fresh.childNodes);
}
