// Says where the search departed from what was typed.

import { button, el } from "./dom.js";

export function notices(result, box) {
  return [correction(result, box), ...loosened(result, box), ...warnings(result)];
}

// The server words them in English.
function warnings({ warnings = [] }) {
  return warnings.map((text) => el("p", { class: "notice quiet", lang: "en" }, text));
}

function correction({ query, corrections }, { locale, change }) {
  if (!corrections) return null;
  const characters = Array.from(query); // the server counts code points
  let position = 0;
  const meant = corrections.flatMap(({ start, end, corrected }) => {
    const before = characters.slice(position, start).join("");
    position = end;
    return [before, el("strong", {}, corrected)];
  });
  const searched = el("bdi", {}, meant, characters.slice(position).join("").trimEnd());
  return el("p", { class: "notice" },
    locale.nodes("corrected", { query: searched }), " ",
    button({ class: "link", click: () => change({ uncorrected: true }) },
      locale.nodes("instead", { query: el("bdi", {}, query.trim()) })));
}

function loosened({ translations }, { locale }) {
  const lacking = new Map();
  for (const [code, translation] of Object.entries(translations)) {
    for (const phrase of new Set(translation.loosened)) {
      lacking.set(phrase, [...(lacking.get(phrase) ?? []), code]);
    }
  }
  return Array.from(lacking, ([phrase, codes]) =>
    el("p", { class: "notice quiet" },
      locale.nodes("loosened", { languages: locale.names(codes, "disjunction"), phrase: el("bdi", {}, phrase) })));
}
