// Says where the search departed from what was typed.

import { button, el, languageName } from "./dom.js";

export function notices(result, change) {
  return [correction(result, change), ...loosened(result)];
}

function correction({ query, corrections }, change) {
  if (!corrections) return null;
  const characters = Array.from(query); // the server counts code points
  let position = 0;
  const meant = corrections.flatMap(({ start, end, corrected }) => {
    const before = characters.slice(position, start).join("");
    position = end;
    return [before, el("strong", {}, corrected)];
  });
  return el("p", { class: "notice" },
    "Searched for ", el("bdi", {}, meant, characters.slice(position).join("").trimEnd()), ". ",
    button({ class: "link", click: () => change({ uncorrected: true }) },
      "Search for ", el("bdi", {}, query.trim()), " instead"));
}

function loosened({ translations }) {
  const lacking = new Map();
  for (const [code, translation] of Object.entries(translations)) {
    for (const phrase of new Set(translation.loosened)) {
      lacking.set(phrase, [...(lacking.get(phrase) ?? []), languageName(code)]);
    }
  }
  const either = new Intl.ListFormat("en", { type: "disjunction" });
  return Array.from(lacking, ([phrase, names]) =>
    el("p", { class: "notice quiet" }, `No document in ${either.format(names)} has the phrase “`,
      el("bdi", {}, phrase), "”, so its words were searched."));
}
