// <clir-search>: the search box. docs/search-box.md describes its attributes and events.
//
// The element holds the state and asks the server. Each view is a function of a `box`:
// { state, offer, locale, overlay, change, follow }.

import { Api, explained } from "./api.js";
import { comparison } from "./compare.js";
import { controls } from "./controls.js";
import { button, el, isComposing } from "./dom.js";
import { hitList } from "./hits.js";
import { InlineForm } from "./inline.js";
import { Locale, pageLanguage } from "./locale.js";
import { notices } from "./notices.js";
import { Overlay } from "./overlay.js";
import { browses, isChoice, refinements, searchWithFacets } from "./refining.js";
import { documentView, nothingFound, pager, welcome } from "./results.js";
import { readings } from "./senses.js";
import { fromParameters, searchParameters, toUrl } from "./state.js";

const TYPING_PAUSE = 150; // ms
const COMPARED_HITS = 3;

class ClirSearch extends HTMLElement {
  static observedAttributes = ["facets", "sorts", "filters"];

  #api = new Api(() => this.getAttribute("api"));
  #state;
  #offer; // the server's languages, strategies and examples
  #isSite = false; // known once a hit has had an address
  #request;
  #timer;
  #parts;
  #frame; // an InlineForm or an Overlay

  connectedCallback() {
    if (!this.shadowRoot) this.#build();
    window.addEventListener("popstate", this.#restore);
    this.#restore();
    this.#frame.connect();
  }

  disconnectedCallback() {
    window.removeEventListener("popstate", this.#restore);
    this.#frame.disconnect();
    this.#cancel();
  }

  attributeChangedCallback(name, before, now) {
    if (!this.#state || before === now) return;
    const offered = refinements(this);
    const chosen = this.#state.chosen.filter((each) => isChoice(each, offered));
    this.#change({ offered, chosen, sort: offered.sorts.has(this.#state.sort) ? this.#state.sort : "" });
  }

  open() {
    this.#frame?.open();
  }

  close() {
    this.#frame?.close();
  }

  get #locale() {
    return Locale.of(pageLanguage(this) || (this.hasAttribute("overlay") ? navigator.language : "en"));
  }

  // A hint at the query's language.
  get #reader() {
    const tags = [this.getAttribute("reader"), pageLanguage(this), navigator.language];
    return tags.map((tag) => tag?.trim().replaceAll("_", "-")).find(Boolean);
  }

  get #preferred() {
    const named = this.getAttribute("prefer");
    if (named === "false") return "";
    const wanted = named !== null || this.#isSite || this.hasAttribute("overlay");
    return wanted ? (named !== "true" && named) || this.#locale.reader : "";
  }

  #build() {
    const input = el("input", {
      type: "search", maxlength: 2000, dir: "auto",
      autocomplete: "off", autocapitalize: "off", spellcheck: "false", enterkeyhint: "search",
      compositionstart: () => clearTimeout(this.#timer),
      compositionend: () => this.#typed(),
      input: (event) => event.isComposing || this.#typed(),
      keydown: (event) => {
        if (event.key !== "Enter" || isComposing(event)) return;
        const isCurrent = input.value === this.#state.q && !this.#parts.body.hasAttribute("aria-busy");
        if (!(isCurrent && this.#frame.choose(event))) this.#typed({ finished: true });
      },
    });
    this.#parts = {
      input,
      notes: el("div", { "aria-live": "polite" }),
      words: el("div"),
      controls: el("div", { class: "controls row" }),
      status: el("p", { class: "status quiet", role: "status" }),
      body: el("div"),
      dialog: el("dialog", {
        class: "document",
        "aria-labelledby": "document-title",
        close: () => this.#state.document && this.#change({ document: "" }),
      }),
    };
    this.#frame = this.hasAttribute("overlay")
      ? new Overlay(this, this.#parts, { opened: () => this.#search(), closed: () => this.#cancel() })
      : new InlineForm(this, this.#parts);
    this.attachShadow({ mode: "open" }).append(...this.#frame.nodes, this.#parts.dialog);
  }

  async #label() {
    await this.#locale.loaded();
    const locale = this.#locale; // `lang` may have changed meanwhile
    const { input } = this.#parts;
    input.setAttribute("aria-label", locale.say("search"));
    input.placeholder = this.getAttribute("placeholder") ?? locale.say("placeholder");
    for (const node of this.shadowRoot.children) Object.assign(node, { lang: locale.tag, dir: locale.direction });
    this.#frame.label(locale);
  }

  #restore = () => {
    const synced = this.hasAttribute("sync-url");
    if (this.#state && !synced) return;
    this.#state = fromParameters(new URLSearchParams(synced ? location.search : ""), refinements(this));
    this.#parts.input.value = this.#state.q ||= this.getAttribute("query") ?? "";
    this.#search();
    this.#showDocument();
  };

  #typed({ finished = false } = {}) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      const q = this.#parts.input.value;
      const overrides = new Map([...this.#state.overrides].filter(([word]) => q.includes(word)));
      this.#change({ q, overrides, prefix: !finished && q !== "" }, { typing: true });
    }, finished ? 0 : TYPING_PAUSE);
  }

  #change = (changes, { typing = false } = {}) => {
    const onlyDocument = "document" in changes;
    const goesOn = typing && this.#state.q;
    const isNewQuery = "q" in changes && changes.q.trim() !== this.#state.q.trim();
    this.#state = {
      ...this.#state,
      ...(onlyDocument ? {} : { page: 1 }),
      ...(isNewQuery ? { prefix: false, uncorrected: false } : {}),
      ...changes,
    };
    if (!typing && "q" in changes) this.#parts.input.value = changes.q;
    if (this.hasAttribute("sync-url")) {
      history[goesOn ? "replaceState" : "pushState"](null, "", toUrl(this.#state, location.href));
    }
    if (onlyDocument) this.#showDocument();
    else this.#search();
    if ("page" in changes) this.#frame.turnPage();
  };

  #cancel() {
    clearTimeout(this.#timer);
    this.#request?.abort();
    // An overlay that closes during the typing pause opens again on what its field shows.
    const q = this.#parts.input.value;
    if (!this.#frame.isOpen && q !== this.#state.q) this.#state = { ...this.#state, q, page: 1, prefix: true };
  }

  #box(state) {
    return {
      state,
      offer: this.#offer,
      locale: this.#locale,
      overlay: this.#frame instanceof Overlay,
      change: this.#change,
      follow: this.#follow,
    };
  }

  async #search() {
    const labelled = this.#label();
    if (!this.#frame.isOpen) return;
    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    const state = { ...this.#state, prefer: this.#preferred, reader: this.#reader };
    state.uncorrected ||= this.hasAttribute("no-correct");
    this.#parts.body.setAttribute("aria-busy", true);
    await labelled;
    let shown;
    try {
      this.#offer ??= await this.#api.get("strategies", {}, signal);
      shown = await this.#answer(state, signal);
    } catch (error) {
      const locale = this.#locale;
      const plain = { language: "", strategy: "", overrides: new Map(), chosen: [], sort: "" };
      const body = el("p", { class: "row" },
        button({ click: () => this.#search() }, locale.say("retry")),
        button({ click: () => this.#change(plain) }, locale.say("reset")));
      shown = { status: explained(error, locale), failed: true, body };
    }
    if (!signal.aborted) this.#show(shown, state); // never an old answer over a newer one
  }

  async #answer(state, signal) {
    const box = this.#box(state);
    const hasWords = state.q.trim() !== "";
    if (!hasWords && !browses(state)) return { body: welcome(box) };
    if (hasWords && state.view === "compare") {
      const columns = await Promise.all(box.offer.strategies.map(async (strategy) => {
        const asked = searchParameters({ ...state, page: 1, strategy: strategy.name }, COMPARED_HITS);
        return { strategy, result: await this.#api.get("search", asked, signal) };
      }));
      const notes = notices(columns[0].result, box);
      return { status: box.locale.say("legend"), notes, body: comparison(columns, box) };
    }
    const search = (asked, k) => this.#api.get("search", searchParameters(asked, k), signal);
    const { result, counts } = await searchWithFacets(state, search);
    this.#isSite ||= result.hits.some((hit) => hit.url);
    if (!state.prefer && this.#preferred) return this.#answer({ ...state, prefer: this.#preferred }, signal);
    return {
      result,
      counts,
      status: result.total ? box.locale.count("results", result.total) : box.locale.say("none"),
      notes: notices(result, box),
      words: readings(result, box),
      body: result.total ? [hitList(result, box), pager(result, box)] : hasWords && nothingFound(result, box),
    };
  }

  #show({ status = "", failed = false, notes = [], words = [], body, result, counts }, state) {
    const parts = this.#parts;
    const focused = this.shadowRoot.activeElement;
    const fill = (part, nodes) => part.replaceChildren(...[nodes].flat().filter(Boolean));
    const hasControls = this.#offer && (state.q.trim() || browses(state) || state.offered.sorts.size > 0);
    fill(parts.notes, notes);
    fill(parts.words, words);
    fill(parts.controls, hasControls ? controls(this.#box(state), this.hasAttribute("strategies"), counts) : []);
    fill(parts.body, body);
    parts.body.removeAttribute("aria-busy");
    parts.status.textContent = status;
    parts.status.classList.toggle("error", failed);
    this.#frame.filled();
    if (focused && !focused.isConnected) {
      const twins = [...this.shadowRoot.querySelectorAll("[data-key]:not(:disabled)")];
      (twins.find((each) => each.dataset.key === focused.dataset.key) ?? parts.input).focus();
    }
    if (result) this.dispatchEvent(new CustomEvent("clir-results", { detail: result, bubbles: true }));
  }

  // Whether the host page leaves it to us to open a hit.
  #announce(detail) {
    return this.dispatchEvent(new CustomEvent("clir-open", { detail, bubbles: true, cancelable: true }));
  }

  #follow = (event, hit) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return; // a new tab
    this.#frame.close(); // the link may lead into this very page
    if (!this.#announce(hit)) event.preventDefault();
  };

  async #showDocument() {
    const { dialog } = this.#parts;
    const id = this.#state.document;
    if (!id) return dialog.close();
    const locale = await this.#locale.loaded();
    const found = await this.#api.get("document", { id })
      .catch((error) => ({ id, text: explained(error, locale) }));
    if (id !== this.#state.document) return;
    if (!this.#announce(found)) {
      this.#frame.close();
      return this.#change({ document: "" });
    }
    dialog.replaceChildren(...documentView(found, locale, () => dialog.close()));
    if (!dialog.open) dialog.showModal();
  }
}

if (!customElements.get("clir-search")) customElements.define("clir-search", ClirSearch);
