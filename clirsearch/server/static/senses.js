// How each word was understood, and the picker for another sense.

import { badge, button, el } from "./dom.js";

const MOST_SENSES = 12;
const SURE = 0.5; // the least that a word's weights sum to, unless its translation is a guess

export function isTranslated({ searched, source, candidates }) {
  return searched && candidates.length > 0 && candidates[0].text.toLowerCase() !== source.toLowerCase();
}

function isGuess(word, { overrides }) {
  const sum = word.candidates.reduce((total, { weight }) => total + weight, 0);
  // The server rounds weights to four places.
  return isTranslated(word) && !overrides.has(word.source) && Number(sum.toFixed(4)) < SURE;
}

// What follows a translation of these words, if any of them is a guess.
export function guessMark(words, { state, locale }) {
  const label = locale.say("guess");
  return words.some((word) => isGuess(word, state)) && [
    " ",
    el("span", { class: "guess", role: "img", lang: locale.tag, "aria-label": label, title: label },
      locale.direction === "rtl" ? "؟" : "?"),
  ];
}

// A word that the reader has fixed always shows, so that the choice can be undone.
export function readings({ translations, hits }, box) {
  const listed = new Set(hits.map((hit) => hit.language));
  return Object.entries(translations).map(([code, { words }]) => {
    const matters = !box.overlay || !hits.length || listed.has(code); // the overlay has little room
    const shown = words.filter((word) =>
      box.state.overrides.has(word.source) ? word.searched : matters && isTranslated(word));
    return shown.length ? reading(code, shown, box) : null;
  });
}

function reading(code, words, box) {
  const { state, locale, change } = box;
  const panel = el("div", { class: "senses row", role: "group", hidden: true });
  let open = null;

  function toggle(chip, word) {
    open?.setAttribute("aria-expanded", false);
    open = chip === open ? null : chip;
    panel.hidden = !open;
    if (!open) return;
    chip.setAttribute("aria-expanded", true);
    panel.setAttribute("aria-label", locale.say("senses", { word: word.source }));
    panel.replaceChildren(...senses(word, code, box, (overrides) => {
      chip.focus();
      change({ overrides });
    }));
    // In words too, since a touch screen shows no title.
    if (isGuess(word, state)) panel.append(el("p", { class: "quiet" }, locale.say("guess")));
    panel.firstChild.focus();
  }

  function keydown(event) {
    if (event.key !== "Escape" || !open) return;
    event.preventDefault(); // an overlay stays open
    open.focus();
    toggle(open);
  }

  const chips = words.map((word) => button(
    {
      class: state.overrides.has(word.source) && "overridden",
      title: word.reason,
      "aria-expanded": "false",
      "data-key": `word ${code} ${word.start}`,
      click: (event) => toggle(event.currentTarget, word),
    },
    el("span", { lang: word.language, dir: "auto" }, word.source),
    locale.direction === "rtl" ? " ← " : " → ",
    el("span", { class: "chosen", lang: code, dir: "auto" }, word.candidates[0].text),
    guessMark([word], box),
  ));
  const label = locale.say("reading", { language: locale.name(code) });
  return el("div", { class: "reading", role: "group", "aria-label": label, keydown },
    el("div", { class: "row" }, badge(code, box), chips), panel);
}

function senses(word, code, { state, locale }, choose) {
  const pick = (text) => () => {
    const overrides = new Map(state.overrides);
    if (text) overrides.set(word.source, text);
    else overrides.delete(word.source);
    choose(overrides);
  };
  const chosen = state.overrides.get(word.source);
  const texts = new Set([...word.candidates, ...word.rejected].map(({ text }) => text));
  texts.delete(word.source);
  const learned = new Set([...word.candidates, ...word.rejected]
    .filter(({ origin }) => origin === "learned").map(({ text }) => text));
  const option = (text, label, lang) => button(
    { "aria-pressed": String(text === chosen), click: pick(text) },
    el("bdi", { lang, dir: "auto" }, label),
    lang && learned.has(text) && el("small", { class: "learned" }, ` · ${locale.say("learned")}`),
  );
  return [
    option(undefined, locale.say("automatic")),
    ...[...texts].slice(0, MOST_SENSES).map((text) => option(text, text, code)),
    option(word.source, locale.say("asTyped")),
  ];
}
