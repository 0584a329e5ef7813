// Opens pages, and keeps the open one and the document's progress up to date.
import { api, follow, pause } from "../../core/api.js";
import { showError } from "../../core/feedback.js";
import { flush, withUnsent } from "./outbox.js";
import { activate, documentPath, emit, isBusy, lines, on, pagePath, state } from "./state.js";
import { doubtsOf } from "./words.js";

const [QUICK_POLLS, QUICK_PAUSE] = [40, 40];
const watchedJobs = new Set();
let wanted = state.page.number;
let requests = 0;
let watches = 0;
let commanding = Promise.resolve();

export const summaryOf = (number) => state.document.pages[number - 1];

/** Resolves to whether that page is now the open one. */
export async function openPage(number) {
  if (!summaryOf(number)) return false;
  if (number === state.page.number && number === wanted) return true;
  wanted = number;
  flush();
  await reload();
  return state.page.number === number;
}

export const turnPage = (step) => openPage(wanted + step);

export async function reload() {
  const request = ++requests;
  try {
    const page = await api(`${pagePath(wanted)}lines/`);
    if (request === requests) show(page);
  } catch (error) {
    if (request === requests) wanted = state.page.number;
    showError(error);
  }
}

export function show(page, isNew = page.number !== state.page.number) {
  const before = new Map(isNew ? [] : lines().map((line) => [line.key, line]));
  const merged = page.lines?.map((line) => {
    const known = before.get(line.key);
    // An answer can be overtaken by a save.
    return known?.version > line.version ? known : Object.assign(known ?? {}, withUnsent(page.number, line));
  });
  const needsPicture = isNew || !state.page.lines;
  state.page = { ...page, lines: merged?.filter((line) => !line.deleted) ?? null };
  if (!lines().includes(state.line)) activate(null);
  if (needsPicture) loadPicture();
  if (isNew) emit("page");
  emit("lines");
  lines().forEach(watchReading);
}

/** A page is read in a fraction of a second, so a new upload's text is asked for often, for a short while. */
export async function awaitText() {
  const [request, path] = [requests, `${pagePath()}lines/`];
  for (let poll = 0; poll < QUICK_POLLS && !state.page.lines && isBusy(state.page); poll++) {
    const page = await api(path).catch(() => null);
    if (!page || request !== requests) return;
    if (isBusy(page)) await pause(QUICK_PAUSE);
    else show(page);
  }
}

/** Follows the document until nothing of it is being read. */
export async function watchDocument() {
  const watch = ++watches;
  const update = async (latest) => {
    if (watch !== watches) throw new DOMException("", "AbortError");
    state.document = latest;
    emit("document");
    if (wanted === state.page.number && summaryOf(wanted).status !== state.page.status) await reload();
  };
  await follow(documentPath, update).catch((error) => error.name === "AbortError" || showError(error));
}

/** Asks for something that sets pages to be read, or stops them. The server gets these in the order asked. */
export async function command(path, body = {}) {
  commanding = commanding.then(flush).then(() => api(path, { method: "POST", body }).catch(showError));
  if (!(await commanding)) return;
  await reload();
  await watchDocument();
}

function loadPicture() {
  state.picture = null;
  if (!state.page.lines) return;
  const { number } = state.page;
  const picture = Object.assign(new Image(), { src: `${pagePath()}image/` });
  picture.addEventListener("load", () => {
    if (number !== state.page.number) return;
    state.picture = picture;
    emit("picture");
    if (summaryOf(number + 1)?.status === "done") new Image().src = `${pagePath(number + 1)}image/`;
  });
}

function watchReading({ job }) {
  if (!job || watchedJobs.has(job)) return;
  watchedJobs.add(job);
  follow(`jobs/${job}/`).then(reload, showError);
}

function count() {
  const summary = summaryOf(state.page.number);
  if (!state.page.lines) return;
  summary.line_count = lines().length;
  summary.confirmed_count = lines().filter((line) => line.confirmed).length;
  summary.doubt_count = lines().flatMap(doubtsOf).length;
  emit("counts");
}

for (const name of ["line", "lines", "document"]) on(name, count);
on("saved", ({ page, changesLayout }) => changesLayout && page === wanted && reload());
