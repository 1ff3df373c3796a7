// The box's own words. Every language has every key, and {name} stands for a value.
// A count has a form for each of the language's categories in Intl.PluralRules.

// Each has a file strings-CODE.js, which only its readers download.
export const TRANSLATED = [
  "ar", "cs", "de", "es", "fr", "hi", "id", "it", "ja", "ko",
  "nl", "pl", "pt", "ru", "sv", "th", "tr", "uk", "vi", "zh",
];

const en = {
  search: "Search",
  placeholder: "Search in any language",
  close: "Close",
  move: "Select",
  open: "Open",
  welcome: "Type in {languages}, or mix them. You get documents in each language.",
  syntax: 'Use "quotes" for a phrase, and AND, OR, NOT or -word to narrow.',
  list: "Results",
  results: { one: "{count} result", other: "{count} results" },
  alsoIn: "Also in",
  onlyIn: "Only in {languages}",
  pages: "Pages",
  page: "Page {page} of {last}",
  previous: "Previous",
  next: "Next",
  none: "No results",
  nothingFor: "Nothing was found for “{query}”.",
  alsoSearched: "Also searched:",
  tryWords: "Check the spelling, or try fewer or other words.",
  trySense: "Pick another sense of a word above.",
  tryPlain: "Leave out the quotes and operators.",
  widen: "Search all languages and senses",
  corrected: "Searched for {query}.",
  instead: "Search for {query} instead",
  loosened: "No document in {languages} has the phrase “{phrase}”, so its words were searched.",
  reading: "Your words in {language}",
  senses: "Senses of {word}",
  automatic: "Automatic",
  asTyped: "Keep as typed",
  learned: "learned from this site",
  guess: "Uncertain translation",
  filter: "Language of the results",
  all: "All",
  filters: "Filters",
  clearFilters: "Clear the filters",
  sort: "Sort by",
  relevance: "Relevance",
  ascending: "{field}, ascending",
  descending: "{field}, descending",
  strategy: "Strategy",
  compare: "Compare",
  legend: "The tables score each sense against the other words: blue for, orange against.",
  unreachable: "The search server cannot be reached.",
  busy: "The search server is busy.",
  failed: "The search failed: {cause}",
  retry: "Try again",
  reset: "Reset the settings",
};

// By language: English, and those that have been loaded.
export const STRINGS = { en };
