"""The ready-made strategies."""

from clirsearch.plugin import Strategy, hookimpl

# Those that merge and split words come before those that only add candidates.
GENERATORS = [
    "dictionary",
    "numerals",
    "splits",
    "phrases",
    "pinyin",
    "names",
    "spelling",
    "compounds",
    "forms",
    "glosses",
    "paraphrases",
    "loans",
]
TABLES = [
    *("open-dictionaries", "translation-graph", "wiktionary-senses", "wordnets"),
    *("related-languages", "everyday-names", "keywords", "interface-strings", "sentence-model"),
    *("shop-terms", "learned"),
]


@hookimpl
def clirsearch_strategies() -> list[Strategy]:
    def plain(pruner: str, weighter: str, description: str) -> Strategy:
        return Strategy(pruner, description, None, ["dictionary"], [], weighter, pruner)

    def soft(method: str, choice: str) -> Strategy:
        name, weighter = f"soft-{method}", {"name": "mi", "after": "context"}
        description = f"Every generator; {choice}, and a weighted few are searched."
        return Strategy(name, description, None, GENERATORS, [], weighter, name, tables=TABLES)

    best = "Every generator; context weighs the candidates, and a weighted few are searched."
    return [
        Strategy("default", best, None, GENERATORS, [], "context", "soft", tables=TABLES),
        soft("nearest", "the nearest word chooses"),
        soft("voting", "the other words vote"),
        soft("one-best", "the most telling word chooses"),
        plain("nearest", "mi", "Fung et al.: the nearest word decides."),
        plain("voting", "mi", "Fung et al.: all context words vote."),
        plain("one-best", "mi", "Fung et al.: the most telling context word decides."),
        plain("first", "none", "The dictionary's first translation."),
        plain("all", "none", "All of the dictionary's translations, scored as one term."),
        Strategy("untranslated", "The query as typed: a baseline.", None, [], [], "none", "first"),
    ]
