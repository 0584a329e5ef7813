// Giving samples from any screen: the licence is asked for at the moment when it is first needed.
import { api } from "../core/api.js";
import { element } from "../core/dom.js";
import { confirmDialog } from "../core/feedback.js";
import { gettext } from "../core/i18n.js";

const LICENCE = "https://creativecommons.org/licenses/by/4.0/";

/** Resolves to whether the member has agreed, now or before. */
export async function ensureConsent() {
  if ((await api("samples/consent/")).agreed) return true;
  const body = element(
    "div",
    { class: "stack" },
    element("p", {}, gettext("Your samples are shown to other members, teach this site to read, and are published as open data with their pen strokes and without your name.")),
    element("p", {}, gettext("You can withdraw them at any time, but copies that others have downloaded stay under the licence.")),
    element("a", { href: LICENCE, target: "_blank", rel: "noopener" }, gettext("Read the licence: CC BY 4.0")),
  );
  if (!(await confirmDialog({ title: gettext("Give your samples an open licence"), body, action: gettext("I agree") }))) return false;
  return (await api("samples/consent/", { method: "POST" })).agreed;
}

/** Resolves to the new sample, or to null if the member declined the licence. */
export async function offerDrawing({ strokes, letter, position }) {
  if (!(await ensureConsent())) return null;
  return api("samples/drawings/", { method: "POST", body: { strokes, letter, position } });
}
