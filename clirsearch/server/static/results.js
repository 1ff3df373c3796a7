// Hits, paging, the whole document, and what shows when there are no hits.

import { badge, button, el, highlighted, languageName } from "./dom.js";
import { PAGE_SIZE } from "./state.js";

const DEEPEST_PAGE = 1000;

export function titleLink(hit, change) {
  const attributes = { class: "link", lang: hit.language, "data-key": `hit ${hit.id}` };
  return button(
    { ...attributes, click: () => change({ document: hit.id }) },
    hit.title ? highlighted(hit.title, hit.title_highlights) : hit.id,
  );
}

export function hitList(result, state, languages, change) {
  const items = result.hits.map((hit) =>
    el("li", {},
      el("h2", {}, badge(hit.language, languages), titleLink(hit, change)),
      el("p", { lang: hit.language }, highlighted(hit.snippet, hit.highlights)),
      hit.date && el("p", { class: "quiet" }, hit.date),
    ),
  );
  return [el("ol", { class: "hits", "aria-label": "Results" }, items), pager(result, state, change)];
}

function pager({ total }, { page }, change) {
  const last = Math.min(Math.ceil(total / PAGE_SIZE), DEEPEST_PAGE);
  const step = (label, to, disabled) =>
    button({ disabled, "data-key": label, click: () => change({ page: to }) }, label);
  return (last > 1 || page > 1) && el("nav", { class: "row", "aria-label": "Pages" },
    step("Previous", Math.min(page - 1, last), page === 1),
    el("span", { class: "quiet" }, `Page ${page} of ${last}`),
    step("Next", page + 1, page >= last),
  );
}

export function welcome({ languages, examples, syntax = true }, change) {
  const names = languages.map(languageName);
  const list = new Intl.ListFormat("en", { type: "disjunction" }).format(names);
  return el("div", { class: "help" },
    el("p", {}, `Type in ${list}, or mix them. You get documents in each language.`),
    el("p", { class: "row" }, examples.map((q) => button({ click: () => change({ q }) }, q))),
    syntax && el("p", { class: "quiet" },
      'Use "quotes" for a phrase, and AND, OR, NOT or -word to narrow.'),
  );
}

export function nothingFound(state, change) {
  const narrowed = state.language || state.overrides.size;
  return el("div", { class: "help" },
    el("p", {}, "Try fewer or other words, or pick another sense of a word above."),
    narrowed ? button({ click: () => change({ language: "", overrides: new Map() }) },
      "Search all languages and senses") : null,
  );
}

export function documentView(found, close) {
  const fields = Object.entries(found.fields ?? {}).map(([name, value]) =>
    `${name}: ${typeof value === "string" ? value : JSON.stringify(value)}`);
  return [
    el("header", {},
      el("h2", { id: "document-title", lang: found.language }, found.title || found.id),
      button({ click: close }, "Close"),
    ),
    el("p", { class: "quiet" }, [found.id, found.date, ...fields].filter(Boolean).join(" · ")),
    el("div", { class: "text", lang: found.language }, found.text),
  ];
}
