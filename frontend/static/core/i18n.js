// Translated strings, from the catalogue that every page loads. Values fill %(name)s.

const fill = (text, values) => text.replace(/%\((\w+)\)s/g, (whole, name) => values[name] ?? whole);

export function gettext(text, values = {}) {
  return fill(window.django.gettext(text), values);
}

/** `count` picks the form, and fills %(count)s. */
export function ngettext(singular, plural, count, values = {}) {
  return fill(window.django.ngettext(singular, plural, count), { count, ...values });
}

/** Keeps a user's words, of either direction, from disturbing the sentence around them. */
export const isolate = (text) => `\u2068${text}\u2069`;
