// Hits, grouped by page: a list in the inline form, and a listbox in the overlay.

import { badge, button, el, highlighted } from "./dom.js";
import { hitAddress, safeAddress } from "./links.js";
import { directionOf, ownName } from "./locale.js";

const LEAD = 40; // characters before the first match, where a snippet has only two lines

export function hitList({ hits }, box) {
  const pages = new Map();
  for (const hit of hits) pages.set(hit.id, [...(pages.get(hit.id) ?? []), hit]);
  const label = { "aria-label": box.locale.say("list") };
  return box.overlay
    ? el("div", { id: "hits", class: "options", role: "listbox", ...label },
      Array.from(pages.values(), (page) => optionGroup(page, box)))
    : el("ol", { class: "hits", ...label }, Array.from(pages.values(), (page) => listItem(page, box)));
}

export function titleLink(hit, box) {
  return opener(hit, box, { class: "link" }, title(hit));
}

function listItem(hits, box) {
  const [first] = hits;
  const top = hits.find((hit) => !isSection(hit))
    ?? { ...first, url: first.url?.split("#")[0], headings: [], highlights: [] };
  const inOrder = [...hits].sort((a, b) => isSection(a) - isSection(b)); // the top, under its title
  return el("li", { dir: directionOf(first.language) },
    el("h2", {}, badge(first.language, box), titleLink(top, box)),
    inOrder.map((hit) => el("div", { class: isSection(hit) && "section" },
      isSection(hit) && el("h3", {}, opener(hit, box, { class: "link" }, headings(hit))),
      el("p", { lang: hit.language }, highlighted(hit.snippet, hit.highlights)),
      untranslated(hit, box),
      versions(hit, box))),
    first.date && el("p", { class: "quiet" }, el("bdi", {}, first.date)));
}

function optionGroup(hits, box) {
  const [first] = hits;
  const option = { role: "option", tabindex: -1, "aria-selected": "false" };
  return el("div", { role: "group", "aria-label": first.title || first.id },
    hits.some(isSection)
      && el("div", { class: "page", lang: first.language, "aria-hidden": "true" }, first.title || first.id),
    hits.map((hit) => el("div", { class: "hit" },
      opener(hit, box, option,
        el("span", { class: "name" },
          el("span", {}, isSection(hit) ? headings(hit) : title(hit)),
          untranslated(hit, box) || (hit.language !== box.locale.reader && badge(hit.language, box))),
        el("span", { class: "snippet" }, fromFirstMatch(hit))),
      versions(hit, box, option))));
}

// A real link where the hit has a safe address, and otherwise a button that shows the document.
function opener(hit, box, attributes, ...children) {
  const href = hitAddress(hit);
  const key = ["hit", hit.id, ...(hit.headings ?? [])].join(" ");
  const shared = { ...attributes, lang: hit.language, "data-key": key, "data-hit": "" };
  return href
    ? el("a", { ...shared, href, click: (event) => box.follow(event, hit) }, children)
    : button({ ...shared, click: () => box.change({ document: hit.id }) }, children);
}

function isSection(hit) {
  return Boolean(hit.headings?.length);
}

function title(hit) {
  return hit.title ? highlighted(hit.title, hit.title_highlights) : hit.id;
}

function headings(hit) {
  return hit.headings.map((heading, depth) =>
    [depth > 0 && " › ", highlighted(heading, hit.heading_highlights?.[depth] ?? [])]);
}

function fromFirstMatch({ snippet, highlights }) {
  const characters = Array.from(snippet);
  const first = highlights[0]?.[0] ?? 0;
  if (first <= LEAD) return highlighted(snippet, highlights);
  const space = characters.indexOf(" ", first - LEAD);
  const cut = space >= 0 && space < first ? space + 1 : first - LEAD / 2;
  const spans = highlights.map((span) => span.map((offset) => offset - cut));
  return ["…", highlighted(characters.slice(cut).join(""), spans)];
}

function untranslated(hit, { locale }) {
  if (!hit.untranslated) return null;
  const codes = new Set([hit, ...(hit.translations ?? [])].map(({ language }) => language));
  return el("span", { class: "untranslated", lang: locale.tag },
    locale.say("onlyIn", { languages: locale.names([...codes], "conjunction") }));
}

function versions(hit, box, attributes = {}) {
  const links = (hit.translations ?? []).map((version) => {
    const { language } = version;
    const href = safeAddress(version.url);
    const shared = { ...attributes, class: "link", lang: language };
    return href
      ? el("a", { ...shared, href, hreflang: language, click: (event) => box.follow(event, version) },
        ownName(language))
      : button({ ...shared, click: () => box.change({ document: version.id }) }, ownName(language));
  });
  return links.length > 0 && el("div", { class: "versions quiet", lang: box.locale.tag },
    el("span", { "aria-hidden": box.overlay && "true" }, box.locale.say("alsoIn")), links);
}
