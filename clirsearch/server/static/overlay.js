// The frame of a box that opens over the page: its button, its dialog and its shortcuts.

import { Combobox } from "./combobox.js";
import { button, el, isComposing, stylesheet } from "./dom.js";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

export class Overlay {
  #host;
  #input;
  #combobox;
  #opened;
  #closed;
  #returnTo;
  #button;
  #name = el("span", { class: "label" });
  #closer = button({ class: "closer", click: () => this.close() });
  #hints = el("div", { class: "hints quiet", "aria-hidden": "true" });
  #scroller;
  #dialog;

  constructor(host, { input, notes, words, controls, status, body }, { opened, closed }) {
    [this.#host, this.#input, this.#opened, this.#closed] = [host, input, opened, closed];
    this.#combobox = new Combobox(input, body);
    this.#button = button(
      {
        class: "opener", part: "button", hidden: true, click: () => this.open(),
        "aria-haspopup": "dialog", "aria-keyshortcuts": "/ Control+K Meta+K",
      },
      el("span", { class: "glass" }), this.#name, el("kbd", {}, el("bdi", {}, IS_APPLE ? "⌘ K" : "Ctrl K")));
    this.#scroller = el("div", { class: "scroller" }, notes, words, controls, body);
    let pressedOutside = false; // a selection that is dragged out of the field must not close it
    this.#dialog = el("dialog",
      {
        class: "overlay",
        keydown: this.#keydown,
        keyup: (event) => event.stopPropagation(),
        keypress: (event) => event.stopPropagation(),
        pointerdown: (event) => (pressedOutside = event.target === this.#dialog),
        click: (event) => pressedOutside && event.target === this.#dialog && this.close(),
        close: () => this.isOpen || closed(),
      },
      el("div", { class: "field", role: "search" }, el("span", { class: "glass" }), input, this.#closer),
      this.#scroller,
      el("div", { class: "foot" }, status, this.#hints));
    const reveal = () => (this.#button.hidden = false); // no flash of an unstyled button
    this.nodes = [
      stylesheet("clirsearch.css"),
      stylesheet("overlay.css", { load: reveal, error: reveal }),
      this.#button,
      this.#dialog,
    ];
  }

  get isOpen() {
    return this.#dialog.open;
  }

  connect() {
    window.addEventListener("keydown", this.#shortcut, true); // before a theme's own shortcuts
    if (this.#host.hasAttribute("sync-url") && new URLSearchParams(location.search).get("q")) this.open();
  }

  disconnect() {
    window.removeEventListener("keydown", this.#shortcut, true);
    this.close();
  }

  open() {
    if (this.isOpen || !this.#host.isConnected) return;
    const focused = document.activeElement;
    this.#returnTo = focused === document.body ? this.#button : null; // else the dialog knows
    this.#dialog.showModal();
    this.#input.focus();
    this.#input.select();
    this.#opened();
  }

  close() {
    if (!this.isOpen) return;
    this.#dialog.close();
    this.#closed();
    this.#returnTo?.focus({ preventScroll: true });
  }

  label(locale) {
    const hint = (keys, key) => el("span", {}, keys.map((each) => el("kbd", {}, each)), locale.say(key));
    for (const named of [this.#button, this.#dialog]) named.setAttribute("aria-label", locale.say("search"));
    this.#name.textContent = locale.say("search");
    this.#closer.textContent = locale.say("close");
    this.#hints.replaceChildren(hint(["↑", "↓"], "move"), hint(["↵"], "open"), hint(["Esc"], "close"));
  }

  filled() {
    this.#scroller.scrollTop = 0;
    this.#combobox.reset();
  }

  turnPage() {} // new hits always start at the top

  choose(event) {
    return this.#combobox.choose(event);
  }

  #shortcut = (event) => {
    if (event.defaultPrevented || isComposing(event)) return;
    const command = event.ctrlKey || event.metaKey;
    // On a layout without Latin letters, the key's place counts.
    const isK = /^[ -~]$/.test(event.key) ? event.key.toLowerCase() === "k" : event.code === "KeyK";
    const isChord = command && isK && !event.altKey && !event.shiftKey;
    if (!isChord && (event.key !== "/" || command || this.isOpen)) return;
    const path = event.composedPath();
    // A dialog inside a hidden element would lock the page and show nothing.
    const isHidden = this.#host.checkVisibility?.() === false;
    if (!this.isOpen && (isField(path[0]) || isHidden)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (this.isOpen) this.close();
    else this.open();
  };

  #keydown = (event) => {
    event.stopPropagation(); // a theme cannot see that the key went to a field in a shadow tree
    if (event.key !== "Escape" || event.defaultPrevented) return;
    event.preventDefault(); // or a search field would first clear itself
    if (!isComposing(event)) this.close();
  };
}

function isField(element) {
  const takesText = "textarea, select, input:not([type=checkbox], [type=radio], [type=button], [type=submit])";
  return element.isContentEditable || element.matches?.(takesText);
}
