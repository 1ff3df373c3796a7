// What stands around the hits or in their place: paging, help, and the whole document.

import { badge, button, el } from "./dom.js";
import { guessMark, isTranslated } from "./senses.js";
import { PAGE_SIZE } from "./state.js";

const DEEPEST_PAGE = 1000;

export function pager({ total }, { state: { page }, locale, change }) {
  const last = Math.min(Math.ceil(total / PAGE_SIZE), DEEPEST_PAGE);
  const step = (key, to, disabled) =>
    button({ disabled, "data-key": key, click: () => change({ page: to }) }, locale.say(key));
  return (last > 1 || page > 1) && el("nav", { class: "row", "aria-label": locale.say("pages") },
    step("previous", Math.min(page - 1, last), page === 1),
    el("span", { class: "quiet" }, locale.say("page", { page: locale.number(page), last: locale.number(last) })),
    step("next", page + 1, page >= last),
  );
}

export function welcome({ offer: { languages, examples, syntax = true }, locale, change }) {
  return el("div", { class: "help" },
    el("p", {}, locale.say("welcome", { languages: locale.names(languages, "disjunction") })),
    examples.length > 0
      && el("p", { class: "row" }, examples.map((q) => button({ click: () => change({ q }), dir: "auto" }, q))),
    syntax && el("p", { class: "quiet" }, locale.say("syntax")),
  );
}

export function nothingFound({ query, translations }, box) {
  const { state, offer, locale, change } = box;
  const translated = Object.entries(translations).filter(([, { words }]) => words.some(isTranslated));
  const narrowed = state.language || state.overrides.size > 0;
  const hasOperators = offer.syntax !== false && /"|\b(AND|NOT)\b|(^|\s)-\S/.test(query);
  const tips = ["tryWords", translated.length > 0 && "trySense", hasOperators && "tryPlain"];
  return el("div", { class: "help nothing" },
    el("p", { class: "lead" }, locale.nodes("nothingFor", { query: el("bdi", {}, query.trim()) })),
    translated.length > 0 && el("p", { class: "row quiet" }, locale.say("alsoSearched"),
      translated.map(([code, { text, words }]) =>
        el("span", {}, badge(code, box), " ", el("bdi", { lang: code }, text), guessMark(words, box)))),
    el("ul", {}, tips.filter(Boolean).map((key) => el("li", {}, locale.say(key)))),
    narrowed && button({ click: () => change({ language: "", overrides: new Map() }) }, locale.say("widen")),
  );
}

export function documentView(found, locale, close) {
  const fields = Object.entries(found.fields ?? {}).map(([name, value]) =>
    `${name}: ${typeof value === "string" ? value : JSON.stringify(value)}`);
  return [
    el("header", {},
      el("h2", { id: "document-title", lang: found.language }, found.title || found.id),
      button({ click: close }, locale.say("close")),
    ),
    el("p", { class: "quiet" }, [found.id, found.date, ...fields].filter(Boolean)
      .map((text, index) => [index > 0 && " · ", el("bdi", {}, text)])),
    el("div", { class: "text", lang: found.language }, found.text),
  ];
}
