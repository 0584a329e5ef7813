// One page: its scan beside its text, each line linked to its place.
import { element, svgElement } from "../core/dom.js";

const scan = document.getElementById("scan");
const outlines = document.getElementById("outlines");
const text = document.getElementById("text");

export function showSpread(content, imageUrl) {
  Object.assign(scan, { src: imageUrl, width: content.width, height: content.height });
  outlines.setAttribute("viewBox", `0 0 ${content.width} ${content.height}`);
  outlines.replaceChildren();
  text.replaceChildren(...content.blocks.map((block) => element("p", { class: block.kind }, block.lines.map(linked))));
  document.getElementById("blank").hidden = content.blocks.length > 0;
  for (const pane of document.querySelectorAll("#spread > section")) pane.scrollTop = 0;
}

function linked(line) {
  const isLatin = /[a-z]/i.test(line.text) && !/\p{Script=Arabic}/u.test(line.text);
  const row = element("span", { class: "line", dir: isLatin && "ltr" }, line.text);
  const outline = outlines.appendChild(svgElement("polygon", { points: line.quad.join(" ") }));
  for (const [node, twin] of [[row, outline], [outline, row]]) {
    node.addEventListener("pointerenter", () => {
      for (const other of document.querySelectorAll("#spread .active")) other.classList.remove("active");
      for (const part of [row, outline]) part.classList.add("active");
    });
    node.addEventListener("click", () => twin.scrollIntoView({ block: "nearest", behavior: "smooth" }));
  }
  return row;
}
