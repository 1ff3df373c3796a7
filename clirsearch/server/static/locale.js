// Finds the reader's language, and puts the box's words and the names of languages in it.

import { STRINGS, TRANSLATED } from "./strings.js";

const RIGHT_TO_LEFT = ["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"];

// By the language's script, since an Arabic snippet may well start with a Latin word.
export function directionOf(code) {
  try {
    const { script } = new Intl.Locale(code).maximize();
    return script ? (RIGHT_TO_LEFT.includes(script) ? "rtl" : "ltr") : "auto";
  } catch {
    return "auto";
  }
}

export function pageLanguage(element) {
  const marked = element.closest("[lang]");
  const { host } = element.getRootNode();
  return marked ? marked.getAttribute("lang") : host instanceof Element ? pageLanguage(host) : "";
}

function languageName(code, inLanguage) {
  try {
    return new Intl.DisplayNames([inLanguage, "en"], { type: "language" }).of(code);
  } catch {
    return code;
  }
}

// A language as its own readers call it.
export function ownName(code) {
  return languageName(code, code).replace(/^./u, (first) => first.toUpperCase());
}

export class Locale {
  static of(tag) {
    return new Locale(tag.trim().toLowerCase().split(/[-_]/)[0]);
  }

  constructor(reader) {
    this.reader = reader;
    this.tag = Object.hasOwn(STRINGS, reader) ? reader : "en";
    this.direction = directionOf(this.tag);
  }

  // The same reader's locale once their words have come, or in English if they cannot.
  async loaded() {
    const { reader } = this;
    if (TRANSLATED.includes(reader)) {
      await import(`./strings-${reader}.js`).then((file) => (STRINGS[reader] = file.default), () => {});
    }
    return new Locale(reader);
  }

  // The message as a list, so that a value may be an element.
  nodes(key, values = {}) {
    return fill(STRINGS[this.tag][key], values);
  }

  say(key, values) {
    return this.nodes(key, values).join("");
  }

  count(key, number) {
    const forms = STRINGS[this.tag][key];
    const form = forms[new Intl.PluralRules(this.tag).select(number)] ?? forms.other;
    return fill(form, { count: this.number(number) }).join("");
  }

  number(value) {
    return value.toLocaleString(this.tag);
  }

  name(code) {
    return languageName(code, this.tag);
  }

  names(codes, type) {
    return new Intl.ListFormat(this.tag, { type }).format(codes.map((code) => this.name(code)));
  }
}

function fill(message, values) {
  return message.split(/\{(\w+)\}/).map((piece, index) => (index % 2 ? values[piece] : piece));
}
