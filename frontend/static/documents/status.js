import { gettext } from "../core/i18n.js";

export function statusLabel(status) {
  const labels = {
    queued: gettext("Waiting"),
    running: gettext("In progress"),
    done: gettext("Done"),
    failed: gettext("Failed"),
  };
  return labels[status];
}

/** Shows a document's state, as the API gives it, in a badge and a progress bar. */
export function showStatus({ status, progress, page_count: total }, badge, bar) {
  const settled = progress.done + progress.failed;
  let label = statusLabel(status);
  if (status === "running" && total > 1) label = gettext("%(done)s of %(total)s read", { done: settled, total });
  const isPartial = status === "done" && progress.failed > 0;
  if (isPartial) label = gettext("%(done)s of %(total)s read", { done: progress.done, total });
  badge.className = `badge ${isPartial ? "warning" : status}`;
  if (badge.textContent !== label) badge.textContent = label;
  Object.assign(bar, { max: total, value: settled, hidden: settled === total });
}
