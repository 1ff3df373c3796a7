// Facets, sort orders and fixed filters: their attributes, their requests and their controls.

import { button, el } from "./dom.js";

// `facets` and `sorts` map each name to its label, which may be missing.
export function refinements(host) {
  const list = (name, separator) =>
    (host.getAttribute(name) ?? "").split(separator).map((each) => each.trim()).filter(Boolean);
  const labelled = (name) => new Map(list(name, ",").map((each) => each.split(/\s*=\s*(.*)/s, 2)));
  return { facets: labelled("facets"), sorts: labelled("sorts"), fixed: list("filters", ";") };
}

// Whether an empty query lists the documents.
export function browses({ offered, sort }) {
  return offered.facets.size > 0 || offered.fixed.length > 0 || Boolean(sort);
}

const isOn = (field) => (filter) => filter.startsWith(`${field}=`);

// Equalities on one field are alternatives, so a choice outside the fixed ones would widen them.
export function isChoice(filter, { facets, fixed }) {
  const field = [...facets.keys()].find((each) => isOn(each)(filter));
  return field !== undefined && (fixed.includes(filter) || !fixed.some(isOn(field)));
}

export function filtersOf({ offered, chosen }) {
  const narrowed = [...offered.facets.keys()].filter((field) => chosen.some(isOn(field)));
  return [...offered.fixed.filter((each) => !narrowed.some((field) => isOn(field)(each))), ...chosen];
}

// A field with a choice is counted again without it, so that its other values stay on offer.
export async function searchWithFacets(state, search) {
  const fields = [...state.offered.facets.keys()];
  const narrowed = fields.filter((field) => state.chosen.some(isOn(field)));
  const [result, ...others] = await Promise.all([
    search({ ...state, facets: fields }),
    ...narrowed.map((field) => {
      const chosen = state.chosen.filter((each) => !isOn(field)(each));
      return search({ ...state, chosen, facets: [field], sort: "", page: 1 }, 1);
    }),
  ]);
  return { result, counts: Object.assign({}, result.facets, ...others.map((each) => each.facets)) };
}

export function sortPicker({ state: { offered, sort }, locale, change }) {
  const described = (order) => {
    const [, field, way = "asc"] = order.match(/^(.*?)(?::(asc|desc))?$/is);
    return locale.say(way.toLowerCase() === "asc" ? "ascending" : "descending", { field: named(field) });
  };
  return offered.sorts.size > 0 && el("label", { class: "row" }, locale.say("sort"),
    el("select", { "data-key": "sort", change: (event) => change({ sort: event.target.value }) },
      el("option", { value: "" }, locale.say("relevance")),
      Array.from(offered.sorts, ([order, label]) =>
        el("option", { value: order, selected: order === sort }, label || described(order)))));
}

export function facetList(counts, box) {
  const { state: { offered, chosen }, locale, change } = box;
  const groups = Array.from(offered.facets, ([field, label]) => facet(field, label, counts[field], box));
  // Read from the boxes: a second click may come before the first one's answer.
  const changed = ({ currentTarget }) =>
    change({ chosen: Array.from(currentTarget.querySelectorAll(":checked"), (each) => each.value) });
  return groups.some(Boolean)
    && el("div", { class: "facets", role: "group", "aria-label": locale.say("filters"), change: changed },
      groups,
      chosen.length > 0
        && button({ class: "link", click: () => change({ chosen: [] }) }, locale.say("clearFilters")));
}

function facet(field, label, counts, { state: { offered, chosen }, locale }) {
  const found = new Map(Object.entries(counts ?? {}).map(([value, count]) => [`${field}=${value}`, count]));
  for (const filter of chosen.filter(isOn(field))) found.set(filter, found.get(filter) ?? 0);
  const rows = [...found]
    .filter(([filter]) => filter !== `${field}=` && isChoice(filter, offered))
    .sort(([, one], [, other]) => other - one); // an object puts keys that are numbers first
  return rows.length > 0 && el("fieldset", {},
    el("legend", {}, el("bdi", {}, label || named(field))),
    el("div", { class: "values" }, rows.map(([filter, count]) => el("label", {},
      el("input", { type: "checkbox", value: filter, checked: chosen.includes(filter), "data-key": filter }),
      el("bdi", {}, filter.slice(field.length + 1)), " ",
      el("span", { class: "quiet" }, locale.number(count))))));
}

function named(field) {
  return field.replaceAll("_", " ").replace(/^./u, (first) => first.toUpperCase());
}
