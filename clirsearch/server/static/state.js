// What the box shows, and its form in a URL.

export const PAGE_SIZE = 10;
const TEXTS = ["q", "language", "strategy", "view", "document"];

export function fromParameters(parameters) {
  const state = Object.fromEntries(TEXTS.map((key) => [key, parameters.get(key) ?? ""]));
  const pairs = parameters.getAll("override").map((pair) => pair.split(/=(.*)/s, 2));
  return {
    ...state,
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
  return url;
}

export function searchParameters(state, k = PAGE_SIZE) {
  const { q, language, strategy, prefix, prefer, uncorrected, page, overrides } = state;
  const correct = uncorrected && "false"; // otherwise the server's setting holds
  const plain = { q, language, strategy, prefix, correct, prefer, k, offset: (page - 1) * k, explain: true };
  return [
    ...Object.entries(plain).filter(([, value]) => value),
    ...Array.from(overrides, (pair) => ["override", pair.join("=")]),
  ];
}
