// What the box shows, and its form in a URL.

import { filtersOf, isChoice } from "./refining.js";

export const PAGE_SIZE = 10;
const TEXTS = ["q", "language", "strategy", "view", "document"];

// `offered` has the element's facets, sorts and fixed filters.
export function fromParameters(parameters, offered) {
  const state = Object.fromEntries(TEXTS.map((key) => [key, parameters.get(key) ?? ""]));
  const pairs = parameters.getAll("override").map((pair) => pair.split(/=(.*)/s, 2));
  return {
    ...state,
    offered,
    chosen: parameters.getAll("filter").filter((each) => isChoice(each, offered)),
    sort: offered.sorts.has(parameters.get("sort")) ? parameters.get("sort") : "",
    prefix: parameters.get("prefix") === "true",
    uncorrected: parameters.get("correct") === "false",
    page: Math.max(parseInt(parameters.get("page"), 10) || 1, 1),
    overrides: new Map(pairs.filter((pair) => pair[0] && pair[1])),
  };
}

// The host page's other parameters stay.
export function toUrl(state, address) {
  const url = new URL(address);
  for (const key of [...TEXTS, "prefix", "correct", "page", "override"]) url.searchParams.delete(key);
  for (const key of TEXTS) if (state[key]) url.searchParams.set(key, state[key]);
  if (state.prefix) url.searchParams.set("prefix", true);
  if (state.uncorrected) url.searchParams.set("correct", false);
  if (state.page > 1) url.searchParams.set("page", state.page);
  for (const pair of state.overrides) url.searchParams.append("override", pair.join("="));
  const others = url.searchParams.getAll("filter").filter((each) => !isChoice(each, state.offered));
  if (state.offered.facets.size > 0) {
    url.searchParams.delete("filter");
    for (const filter of [...others, ...state.chosen]) url.searchParams.append("filter", filter);
  }
  if (state.offered.sorts.size > 0) url.searchParams.delete("sort");
  if (state.sort) url.searchParams.set("sort", state.sort);
  return url;
}

export function searchParameters(state, k = PAGE_SIZE) {
  const { q, language, strategy, prefix, prefer, reader, uncorrected, page, overrides, sort, facets = [] } = state;
  const correct = uncorrected && "false"; // otherwise the server's setting holds
  const plain = { q, language, strategy, prefix, correct, prefer, sort, k, offset: (page - 1) * k, explain: true };
  return [
    ...Object.entries({ ...plain, reader }).filter(([, value]) => value),
    ...Array.from(overrides, (pair) => ["override", pair.join("=")]),
    ...filtersOf(state).map((filter) => ["filter", filter]),
    ...facets.map((field) => ["facet", field]),
  ];
}
