// What the editor's parts share, and the events by which they follow one another.
const start = JSON.parse(document.getElementById("start").textContent);
const events = new EventTarget();

export const state = {
  document: start.document,
  page: start.page,
  line: null, // the one being worked on
  picture: null, // the page's scan, once it has loaded
};

/** document, page, picture, lines, line (one has changed), active, word, outbox. */
export const on = (name, listen) => events.addEventListener(name, ({ detail }) => listen(detail));
export const emit = (name, detail) => events.dispatchEvent(new CustomEvent(name, { detail }));

export const part = (id) => document.getElementById(id);
export const lines = () => state.page.lines ?? [];
export const isBusy = ({ status }) => status === "queued" || status === "running";
export const documentPath = `/api/v1/documents/${start.document.id}/`;
export const pagePath = (number = state.page.number) => `${documentPath}pages/${number}/`;

export function activate(line) {
  if (state.line === line) return;
  state.line = line;
  emit("active", line);
}

/** Browsers may refuse storage; the editor then only forgets between visits. */
export function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
