// How each word was understood, and the picker for another sense.

import { badge, button, el, languageName } from "./dom.js";

const MOST_SENSES = 12;
const LEARNED = " · learned from this site";

export function readings(result, state, languages, change) {
  return Object.entries(result.translations).map(([code, { words }]) => {
    const searched = words.filter((word) => word.searched);
    return searched.length ? reading(code, searched, state, languages, change) : null;
  });
}

function reading(code, words, state, languages, change) {
  const panel = el("div", { class: "senses row", role: "group", hidden: true });
  let open = null;

  function toggle(chip, word) {
    open?.setAttribute("aria-expanded", false);
    open = chip === open ? null : chip;
    panel.hidden = !open;
    if (!open) return;
    chip.setAttribute("aria-expanded", true);
    panel.setAttribute("aria-label", `Senses of ${word.source}`);
    panel.replaceChildren(...senses(word, code, state, (overrides) => {
      chip.focus();
      change({ overrides });
    }));
    panel.firstChild.focus();
  }

  function keydown(event) {
    if (event.key !== "Escape" || !open) return;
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
    el("span", { lang: word.language }, word.source),
    " → ",
    el("span", { class: "chosen", lang: code }, word.candidates[0].text),
  ));
  const label = `Your words in ${languageName(code)}`;
  return el("div", { class: "reading", role: "group", "aria-label": label, keydown },
    el("div", { class: "row" }, badge(code, languages), chips), panel);
}

function senses(word, code, state, choose) {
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
    { lang, "aria-pressed": String(text === chosen), click: pick(text) },
    label,
    lang && learned.has(text) && el("small", { class: "learned", lang: "en" }, LEARNED),
  );
  return [
    option(undefined, "Automatic"),
    ...[...texts].slice(0, MOST_SENSES).map((text) => option(text, text, code)),
    option(word.source, "Keep as typed"),
  ];
}
