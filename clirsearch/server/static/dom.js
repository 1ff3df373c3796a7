// Builds elements from text. Nothing here parses HTML, so documents and queries stay text.

import { directionOf } from "./locale.js";

// An element with a `lang` takes that language's direction, unless it has a `dir`.
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  if (attributes.lang) element.dir = directionOf(attributes.lang);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

export function button(attributes, ...children) {
  return el("button", { type: "button", ...attributes }, ...children);
}

// The server counts code points, and JavaScript's strings count UTF-16 units.
export function highlighted(text, spans) {
  const characters = Array.from(text);
  const piece = (start, end) => characters.slice(start, end).join("");
  let position = 0;
  const nodes = spans.flatMap(([start, end]) => {
    const before = piece(position, start);
    position = end;
    return [before, el("mark", {}, piece(start, end))];
  });
  return [...nodes, piece(position)];
}

export function stylesheet(name, attributes = {}) {
  return el("link", { rel: "stylesheet", href: new URL(name, import.meta.url), ...attributes });
}

// Safari ends a composition before the key that ended it arrives, and marks that key with 229.
export function isComposing(event) {
  return event.isComposing || event.keyCode === 229;
}

export function badge(code, { offer, locale }) {
  const attributes = { role: "img", "aria-label": locale.name(code), title: locale.name(code) };
  return el("span", { class: code === offer.languages[0] ? "badge first" : "badge", ...attributes },
    el("span", { lang: "en" }, code)); // Turkish capitals would make "it" into "İT"
}
