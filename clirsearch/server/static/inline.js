// The frame of a box that stands in the page. Overlay has the same members.
// Its hits are part of the page, so the arrows move the focus itself.

import { el, isComposing, stylesheet } from "./dom.js";

export class InlineForm {
  isOpen = true;
  #host;
  #parts;

  constructor(host, parts) {
    const { input, notes, words, controls, status, body } = (this.#parts = parts);
    this.#host = host;
    for (const part of [input, body]) part.addEventListener("keydown", this.#keydown);
    this.nodes = [
      stylesheet("clirsearch.css"), el("div", { role: "search" }, input), notes, words, controls, status, body,
    ];
  }

  connect() {
    if (this.#host.hasAttribute("autofocus")) this.open();
  }

  open() {
    this.#parts.input.focus();
  }

  turnPage() {
    this.#host.scrollIntoView({ block: "nearest" });
  }

  // Enter finishes the query and opens nothing.
  choose() {
    return false;
  }

  disconnect() {}
  close() {}
  label() {}
  filled() {}

  #keydown = (event) => {
    if (isComposing(event) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const stops = [this.#parts.input, ...this.#parts.body.querySelectorAll("[data-hit]")];
    const at = stops.indexOf(event.target);
    const to = stops[{ ArrowDown: at + 1, ArrowUp: at - 1, Escape: 0 }[event.key]];
    if (at < 0 || !to || to === event.target) return;
    event.preventDefault();
    to.focus();
  };
}
