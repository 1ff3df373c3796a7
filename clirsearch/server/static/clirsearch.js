// <clir-search>: the search box. docs/search-box.md describes its attributes and events.

import { comparison } from "./compare.js";
import { button, el, languageName } from "./dom.js";
import { notices } from "./notices.js";
import { documentView, hitList, nothingFound, welcome } from "./results.js";
import { readings } from "./senses.js";
import { fromParameters, searchParameters, toUrl } from "./state.js";

const TYPING_PAUSE = 150; // ms
const COMPARED_HITS = 3;

class ClirSearch extends HTMLElement {
  #state;
  #offer; // the server's languages, strategies and examples
  #request;
  #timer;
  #parts;

  connectedCallback() {
    if (!this.shadowRoot) this.#build();
    window.addEventListener("popstate", this.#restore);
    this.#restore();
    if (this.hasAttribute("autofocus")) this.#parts.input.focus();
  }

  disconnectedCallback() {
    window.removeEventListener("popstate", this.#restore);
    this.#cancel();
  }

  #build() {
    const input = el("input", {
      type: "search", "aria-label": "Search", maxlength: 2000, dir: "auto",
      placeholder: this.getAttribute("placeholder") ?? "Search in any language",
      autocomplete: "off", autocapitalize: "off", spellcheck: "false", enterkeyhint: "search",
      compositionstart: () => clearTimeout(this.#timer),
      compositionend: () => this.#typed(),
      input: (event) => event.isComposing || this.#typed(),
      keydown: (event) =>
        event.key === "Enter" && !event.isComposing && this.#typed({ finished: true }),
    });
    this.#parts = {
      input,
      notes: el("div", { "aria-live": "polite" }),
      words: el("div"),
      controls: el("div", { class: "controls row" }),
      status: el("p", { class: "status quiet", role: "status" }),
      body: el("div"),
      dialog: el("dialog", {
        "aria-labelledby": "document-title",
        close: () => this.#state.document && this.#change({ document: "" }),
      }),
    };
    const { input: _, ...rest } = this.#parts;
    this.attachShadow({ mode: "open" }).append(
      el("link", { rel: "stylesheet", href: new URL("clirsearch.css", import.meta.url) }),
      el("div", { role: "search" }, input),
      ...Object.values(rest),
    );
  }

  #restore = () => {
    const synced = this.hasAttribute("sync-url");
    if (this.#state && !synced) return;
    this.#state = fromParameters(new URLSearchParams(synced ? location.search : ""));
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
    if ("page" in changes) this.scrollIntoView({ block: "nearest" });
  };

  #cancel() {
    clearTimeout(this.#timer);
    this.#request?.abort();
  }

  async #get(path, parameters, signal) {
    const root = this.getAttribute("api")?.replace(/\/?$/, "/") ?? new URL("..", import.meta.url);
    const url = new URL(`api/${path}?${new URLSearchParams(parameters)}`, new URL(root, location.href));
    const reply = await fetch(url, { signal }).catch(() => {
      throw new Error("The search server cannot be reached.");
    });
    const answer = await reply.json().catch(() => null);
    if (reply.ok && answer) return answer;
    throw new Error(`The search failed: ${answer?.error ?? `status ${reply.status}`}`);
  }

  async #search() {
    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    const state = { ...this.#state };
    state.uncorrected ||= this.hasAttribute("no-correct");
    this.#parts.body.setAttribute("aria-busy", true);
    let shown;
    try {
      this.#offer ??= await this.#get("strategies", {}, signal);
      shown = await this.#answer(state, signal);
    } catch (error) {
      const body = el("p", { class: "row" },
        button({ click: () => this.#search() }, "Try again"),
        button({ click: () => this.#change({ language: "", strategy: "", overrides: new Map() }) },
          "Reset the settings"));
      shown = { status: error.message, failed: true, body };
    }
    if (!signal.aborted) this.#show(shown, state); // never an old answer over a newer one
  }

  async #answer(state, signal) {
    const { languages, strategies } = this.#offer;
    const change = this.#change;
    if (!state.q.trim()) return { body: welcome(this.#offer, change) };
    if (state.view === "compare") {
      const columns = await Promise.all(strategies.map(async (strategy) => {
        const asked = searchParameters({ ...state, page: 1, strategy: strategy.name }, COMPARED_HITS);
        return { strategy, result: await this.#get("search", asked, signal) };
      }));
      const status = "The tables score each sense against the other words: blue for, orange against.";
      const notes = notices(columns[0].result, change);
      return { status, notes, body: comparison(columns, languages, change) };
    }
    const result = await this.#get("search", searchParameters(state), signal);
    const { total } = result;
    return {
      result,
      status: total ? `${total.toLocaleString("en")} result${total === 1 ? "" : "s"}` : "No results",
      notes: notices(result, change),
      words: readings(result, state, languages, change),
      body: total ? hitList(result, state, languages, change) : nothingFound(state, change),
    };
  }

  #show({ status = "", failed = false, notes = [], words = [], body, result }, state) {
    const parts = this.#parts;
    const focused = this.shadowRoot.activeElement;
    const fill = (part, nodes) => part.replaceChildren(...[nodes].flat().filter(Boolean));
    fill(parts.notes, notes);
    fill(parts.words, words);
    fill(parts.controls, this.#offer && state.q.trim() ? this.#controls(state) : []);
    fill(parts.body, body);
    parts.body.removeAttribute("aria-busy");
    parts.status.textContent = status;
    parts.status.classList.toggle("error", failed);
    if (focused && !focused.isConnected) {
      const twins = [...this.shadowRoot.querySelectorAll("[data-key]:enabled")];
      (twins.find((each) => each.dataset.key === focused.dataset.key) ?? parts.input).focus();
    }
    if (result) this.dispatchEvent(new CustomEvent("clir-results", { detail: result, bubbles: true }));
  }

  #controls(state) {
    const toggle = (label, pressed, changes) => button(
      { "aria-pressed": String(pressed), "data-key": label, click: () => this.#change(changes) }, label);
    const filter = el("div", { class: "row", role: "group", "aria-label": "Language of the results" },
      ["", ...this.#offer.languages].map((language) =>
        toggle(language ? languageName(language) : "All", state.language === language, { language })));
    if (!this.hasAttribute("strategies")) return [filter];
    const comparing = state.view === "compare";
    const chosen = state.strategy || this.#offer.default;
    const picker = el("select",
      { "data-key": "strategy", change: (event) => this.#change({ strategy: event.target.value }) },
      this.#offer.strategies.map(({ name, description }) =>
        el("option", { value: name, title: description, selected: name === chosen }, name)));
    return [filter, el("div", { class: "row" },
      !comparing && el("label", { class: "row" }, "Strategy", picker),
      toggle("Compare", comparing, { view: comparing ? "" : "compare" }))];
  }

  async #showDocument() {
    const { dialog } = this.#parts;
    const id = this.#state.document;
    if (!id) return dialog.close();
    const found = await this.#get("document", { id }).catch((error) => ({ id, text: error.message }));
    if (id !== this.#state.document) return;
    const opening = new CustomEvent("clir-open", { detail: found, bubbles: true, cancelable: true });
    if (!this.dispatchEvent(opening)) return this.#change({ document: "" });
    dialog.replaceChildren(...documentView(found, () => dialog.close()));
    if (!dialog.open) dialog.showModal();
  }
}

if (!customElements.get("clir-search")) customElements.define("clir-search", ClirSearch);
