// Requests to the site. A path without a leading slash is under /api/v1/.
import { gettext } from "./i18n.js";

/** Its message is fit to show. `status` is 0 where the server could not be reached. */
export class ApiError extends Error {
  constructor(status, body) {
    const unreachable = gettext("The server cannot be reached. Check your connection.");
    super(body?.detail ?? (status ? gettext("The server answered with error %(status)s.", { status }) : unreachable));
    Object.assign(this, { status, body, code: body?.code });
  }

  get isPassing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** `body` is FormData or anything JSON can hold. `onProgress` gets the share of it that has been sent. */
export function api(path, { method = "GET", body, onProgress } = {}) {
  // XMLHttpRequest, since fetch cannot report an upload's progress.
  const request = new XMLHttpRequest();
  request.open(method, path.startsWith("/") ? path : `/api/v1/${path}`);
  request.responseType = "json";
  request.setRequestHeader("Accept", "application/json");
  request.setRequestHeader("X-CSRFToken", csrfToken());
  const isJson = body !== undefined && !(body instanceof FormData);
  if (isJson) request.setRequestHeader("Content-Type", "application/json");
  if (onProgress) request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
  return new Promise((resolve, reject) => {
    request.onloadend = () => {
      if (request.status >= 200 && request.status < 300) resolve(request.response);
      else reject(new ApiError(request.status, request.response));
    };
    request.send(isJson ? JSON.stringify(body) : body);
  });
}

export const csrfToken = () => document.cookie.match(/(?:^|; )warraq_csrf=([^;]+)/)?.[1] ?? "";

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Polls something with a `status` until it is done or failed, riding out a dropped connection. */
export async function follow(path, onUpdate = () => {}) {
  for (let delay = 250; ; delay = Math.min(delay * 1.15, 2000)) {
    try {
      const state = await api(path);
      await onUpdate(state);
      if (state.status === "done" || state.status === "failed") return state;
    } catch (error) {
      if (!error.isPassing) throw error;
    }
    await pause(document.hidden ? 5000 : delay);
  }
}
