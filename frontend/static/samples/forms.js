// Letters in their positions, as the contributing screens show them.

const JOIN = "ــ"; // doubled, since one is easily missed

export const pageData = (id) => JSON.parse(document.getElementById(id).textContent);

export const positionName = (position) => pageData("positions")[position] ?? "";

export function withJoins(text, position) {
  const before = position === "medial" || position === "final" ? JOIN : "";
  const after = position === "medial" || position === "initial" ? JOIN : "";
  return before + text + after;
}
