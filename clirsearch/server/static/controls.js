// The row above the hits. Each control reads one part of the state and changes it.

import { button, el } from "./dom.js";
import { facetList, sortPicker } from "./refining.js";

export function controls(box, withStrategies, counts) {
  const isOneList = box.overlay && box.state.prefer; // each hit links to its other languages
  return [
    !isOneList && languageFilter(box),
    withStrategies && strategyPicker(box),
    sortPicker(box),
    counts && facetList(counts, box),
  ];
}

function toggle(label, pressed, click) {
  return button({ "aria-pressed": String(pressed), "data-key": label, click }, label);
}

function languageFilter({ state, offer, locale, change }) {
  return el("div", { class: "row", role: "group", "aria-label": locale.say("filter") },
    ["", ...offer.languages].map((language) => toggle(
      language ? locale.name(language) : locale.say("all"),
      state.language === language,
      () => change({ language }))));
}

function strategyPicker({ state, offer, locale, change }) {
  const comparing = state.view === "compare";
  const chosen = state.strategy || offer.default;
  const picker = el("select",
    { "data-key": "strategy", change: (event) => change({ strategy: event.target.value }) },
    offer.strategies.map(({ name, description }) =>
      el("option", { value: name, title: description, selected: name === chosen }, name)));
  return el("div", { class: "row" },
    !comparing && el("label", { class: "row" }, locale.say("strategy"), picker),
    toggle(locale.say("compare"), comparing, () => change({ view: comparing ? "" : "compare" })));
}
