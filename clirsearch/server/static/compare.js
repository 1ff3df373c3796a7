// Strategies side by side, with each word's context scores as a heat map.
// It is for a site's owner, and in English like the strategies' descriptions.

import { badge, el } from "./dom.js";
import { titleLink } from "./hits.js";
import { guessMark } from "./senses.js";

const MOST_WORDS = 3;
const MOST_CANDIDATES = 4;
const FULL_HEAT = 3;

export function comparison(columns, box) {
  return el("div", { class: "columns", lang: "en" }, columns.map(({ strategy, result }) =>
    el("section", { "aria-label": strategy.name },
      el("h2", {}, strategy.name),
      el("p", { class: "quiet" }, strategy.description),
      Object.entries(result.translations).map(([code, { text, words }]) => [
        el("p", {}, badge(code, box), " ", el("span", { lang: code }, text), guessMark(words, box)),
        words.filter(hasEvidence).slice(0, MOST_WORDS).map((word) => heatMap(word, code)),
      ]),
      el("p", { class: "quiet" }, result.hits.length ? "Best hits" : "No hits"),
      el("ol", {}, result.hits.map((hit) =>
        el("li", {}, badge(hit.language, box), titleLink(hit, box)))),
    ),
  ));
}

function hasEvidence(word) {
  const scores = [...word.candidates, ...word.rejected].flatMap((candidate) => candidate.scores);
  return word.searched && scores.some((score) => Math.abs(score) >= 0.05);
}

function heatMap(word, code) {
  const scored = [...word.candidates, ...word.rejected].filter(({ scores }) => scores.length);
  const rows = scored.slice(0, MOST_CANDIDATES).map(({ text, scores }, rank) =>
    el("tr", { class: rank === 0 && "chosen" },
      el("th", { scope: "row", lang: code }, text), scores.map(cell)));
  const header = [word.source, ...word.clues].map((text) => el("th", { scope: "col" }, text));
  return el("div", { class: "scroll", tabindex: 0 },
    el("table", { "aria-label": `Context scores for ${word.source}`, title: word.reason },
      el("tr", { class: "quiet" }, header), rows));
}

function cell(score) {
  const element = el("td", { class: score < 0 && "against" }, score.toFixed(1).replace("-0.0", "0.0"));
  element.style.setProperty("--heat", `${60 * Math.min(Math.abs(score) / FULL_HEAT, 1) ** 0.7}%`);
  return element;
}
