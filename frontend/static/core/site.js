// What works on every page: the theme switch, menus, wide tables, `data-copy` on a button and `data-confirm` on a form.
import { csrfToken } from "./api.js";
import { confirmDialog, copyText, fadeLater } from "./feedback.js";
import { gettext } from "./i18n.js";

const YEAR = 365 * 24 * 3600;
const openMenus = () => document.querySelectorAll(".menu[open]");

document.querySelectorAll(".toast").forEach(fadeLater);

document.getElementById("theme-switch").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  document.cookie = `warraq_theme=${dataset.theme}; path=/; max-age=${YEAR}; samesite=lax`;
});

document.addEventListener("click", ({ target }) => {
  for (const menu of openMenus()) {
    if (!menu.contains(target) || target.closest(".menu-items a")) menu.open = false;
  }
  const source = target.closest("[data-copy]")?.dataset.copy;
  if (source) copyText(document.querySelector(source).textContent);
});

document.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// A keyboard can scroll only what it can focus.
const wideTables = new ResizeObserver((entries) => {
  for (const { target } of entries) if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
});
document.querySelectorAll(".table-wrap").forEach((each) => wideTables.observe(each));

const confirmed = new WeakSet();

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  // Becoming a guest changes the token under a page that is already open.
  if (form.elements.csrfmiddlewaretoken) form.elements.csrfmiddlewaretoken.value = csrfToken();
  if (!form.dataset.confirm || confirmed.delete(form)) return;
  event.preventDefault();
  const action = submitter?.textContent.trim() || gettext("Continue");
  if (await confirmDialog({ title: gettext("Are you sure?"), body: form.dataset.confirm, action, danger: true })) {
    confirmed.add(form);
    form.requestSubmit(submitter);
  }
});
