// A vote cannot be changed once it is cast, so the latest is held back for a moment in which it can be undone.
import { api, csrfToken, pause } from "../core/api.js";

const HOLD = 3000;
const TRIES = 6;

export class Ballot {
  #held = null;
  #timer = 0;
  #sending = Promise.resolve();
  #route;
  #onChange;
  #onError;

  constructor(route, { onChange, onError }) {
    this.#route = route;
    this.#onChange = onChange;
    this.#onError = onError;
    addEventListener("pagehide", () => this.#sendOnLeaving());
  }

  get canUndo() {
    return this.#held !== null;
  }

  cast(question, vote) {
    this.flush();
    this.#held = { question, vote };
    this.#timer = setTimeout(() => this.flush(), HOLD);
    this.#onChange();
  }

  /** Returns what was held, or null. */
  takeBack() {
    const held = this.#held;
    this.#held = null;
    clearTimeout(this.#timer);
    this.#onChange();
    return held;
  }

  /** Resolves when the server has every vote. */
  flush() {
    const held = this.takeBack();
    if (held) this.#sending = this.#sending.then(() => this.#send(held));
    return this.#sending;
  }

  /** Resolves when the server has every vote but the held one, and to that one's question. */
  async settled() {
    const question = this.#held?.question;
    await this.#sending;
    return question;
  }

  async #send({ question, vote }) {
    for (let tries = 1; ; tries++) {
      try {
        return await api(this.#path(question), { method: "POST", body: vote });
      } catch (error) {
        if (error.status === 404 || error.code === "voted_already") return; // withdrawn meanwhile, or a repeat
        if (!error.isPassing || tries === TRIES) return this.#onError(error);
        await pause(1000 * 2 ** tries);
      }
    }
  }

  #sendOnLeaving() {
    const held = this.takeBack();
    const headers = { "Content-Type": "application/json", "X-CSRFToken": csrfToken() };
    if (held) fetch(this.#path(held.question), { method: "POST", headers, body: JSON.stringify(held.vote), keepalive: true });
  }

  #path({ id }) {
    return `/api/v1/samples/${id}/${this.#route}/`;
  }
}
