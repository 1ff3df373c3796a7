// The overlay's field and hits as an ARIA combobox: the focus stays in the field, and the
// arrows move a selection. Tab reaches the selected hit's other languages.

import { isComposing } from "./dom.js";

export class Combobox {
  #input;
  #body;
  #options = [];
  #selected;

  constructor(input, body) {
    [this.#input, this.#body] = [input, body];
    input.setAttribute("role", "combobox");
    input.setAttribute("aria-autocomplete", "list");
    input.setAttribute("aria-controls", "hits");
    for (const part of [input, body]) part.addEventListener("keydown", this.#keydown);
    body.addEventListener("pointermove", (event) => {
      const option = event.target.closest(".hit")?.querySelector("[data-hit]");
      if (option && (event.movementX || event.movementY)) this.#select(option);
    });
    this.reset();
  }

  reset() {
    this.#options = [...this.#body.querySelectorAll("[role=option][data-hit]")];
    // New ids, so that a screen reader announces a new first hit.
    const round = Math.random().toString(36).slice(2);
    this.#options.forEach((option, index) => (option.id = `hit-${round}-${index}`));
    this.#input.setAttribute("aria-expanded", this.#options.length > 0);
    this.#input.removeAttribute("aria-activedescendant");
    this.#select(this.#options[0]);
  }

  // Opens the selected hit, and says whether there was one.
  choose(event) {
    const option = this.#selected;
    if (!option) return false;
    event.preventDefault(); // or the key would press the button that gets the focus back
    if (option.href && (event.ctrlKey || event.metaKey)) window.open(option.href, "_blank", "noopener");
    else option.click();
    return true;
  }

  #select(option) {
    for (const [each, selected] of [[this.#selected, false], [option, true]]) {
      if (!each) continue;
      each.setAttribute("aria-selected", selected);
      for (const link of each.parentNode.querySelectorAll(".versions .link")) link.tabIndex = selected ? 0 : -1;
    }
    this.#selected = option;
    if (option) this.#input.setAttribute("aria-activedescendant", option.id);
  }

  #keydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !this.#selected || isComposing(event)) return;
    event.preventDefault();
    const options = this.#options;
    const option = options.at((options.indexOf(this.#selected) + step) % options.length);
    this.#select(option);
    this.#input.focus();
    option.parentNode.scrollIntoView({ block: "nearest" });
  };
}
