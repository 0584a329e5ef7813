// One recognizer's view of one letter.
import { element } from "../core/dom.js";
import { gettext } from "../core/i18n.js";

export const percent = (share) => `${Math.round(100 * share)}%`;

const methods = () => ({
  wavelet: gettext("The letter, and its wavelet bands"),
  dct: gettext("The letter, and its cosine coefficients"),
  ratios: gettext("The letter, and its 14 ratios"),
  centroids: gettext("The letter, and its centres of gravity"),
  fractal: gettext("The letter, and its fractal dimensions"),
  network: gettext("The letter, and the network's description of it"),
});

export function explanationCard({ recognizer, rejected, candidates: [best], method, normalized, features, nearest }) {
  const verdict = rejected
    ? element("span", { class: "badge warning" }, gettext("Not one letter"))
    : element("span", { class: "badge done", dir: "ltr" }, percent(best.confidence));
  const answer = element("span", { class: "row" }, element("bdi", { class: "arabic" }, best.shown), verdict);
  const seen = [normalized, features].map((src) => element("img", { src, alt: "" }));
  return element(
    "article",
    { class: "card explanation", "data-recognizer": recognizer },
    element("header", { class: "row spread" }, element("h3", { dir: "ltr" }, recognizer), answer),
    figure(methods()[method], element("div", { class: "seen" }, seen)),
    figure(gettext("The nearest entries, and their distances"), element("ol", { class: "nearest" }, nearest.map(entry))),
  );
}

const figure = (caption, content) => element("figure", {}, element("figcaption", {}, caption), content);

function entry({ picture, shown, distance }) {
  const length = distance.toFixed(distance >= 10 ? 0 : distance >= 1 ? 1 : distance >= 0.1 ? 2 : 3);
  return element("li", {}, element("img", { src: picture, alt: "" }), element("bdi", {}, shown), length);
}
