const SVG = "http://www.w3.org/2000/svg";

/** Strings become text nodes, never markup. An attribute that is false or null is left out; `onclick` etc. listen. */
export function element(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

export function svgElement(tag, attributes = {}, ...children) {
  return build(document.createElementNS(SVG, tag), attributes, children);
}

export function icon(name, area = "core") {
  const use = svgElement("use", { href: `/static/${area}/icons.svg#${name}` });
  return svgElement("svg", { class: `icon icon-${name}`, "aria-hidden": "true" }, use);
}

function build(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}
