"""How often the shown translation of a term is what a site's translators wrote.

    python benchmarks/site_terms.py INDEX benchmarks/everyday-terms.txt

A translation is right if it stands in a quarter or more of the lines that translate those with the
term. Each English term is put into every other language, and what is shown is put back."""

import argparse
import re
from collections.abc import Iterable
from pathlib import Path

from clirsearch import Engine
from clirsearch.plugin import Language

_LEAST_SHARE = 0.25  # translators vary, and often leave a word out


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("index", type=Path, help="with English pages and their translations")
    parser.add_argument("terms", type=Path, help="English, separated by commas or lines")
    arguments = parser.parse_args()
    engine = Engine.open(arguments.index)
    terms = re.split(r"\s*[,\n]\s*", arguments.terms.read_text("utf-8").strip())
    for code in (each for each in engine.languages if each != "en"):
        english, other = engine.language("en"), engine.language(code)
        segments = engine.corpus("en", code).segments()
        lines = [(_plain(near, english), _plain(far, other)) for near, far in _lines(segments)]
        shown = _report(engine, terms, "en", code, lines)
        _report(engine, shown, code, "en", [line[::-1] for line in lines])


def _lines(segments: Iterable[tuple[str, str]]) -> Iterable[tuple[str, str]]:
    from clirsearch.learn import align_sentences

    for near, far in segments:
        these, those = near.split("\n"), far.split("\n")
        for own, other in align_sentences(these, those):
            yield " ".join(these[n] for n in own), " ".join(those[n] for n in other)


def _report(
    engine: Engine, terms: list[str], source: str, target: str, lines: list[tuple[str, str]]
) -> list[str]:
    near, far = engine.language(source), engine.language(target)
    shown = [engine.translate(term, to=target).translations[target].text for term in terms]
    verdicts = {}
    for term, text in zip(terms, shown, strict=True):
        sought, wanted = _plain(term, near, whole=True), _plain(text, far, whole=False)
        if translations := [other for line, other in lines if sought in line]:
            share = sum(wanted in each for each in translations) / len(translations)
            verdicts[f"{term} → {text}"] = share >= _LEAST_SHARE
    wrong = ", ".join(pair for pair, is_right in verdicts.items() if not is_right)
    print(f"{source} → {target}: {sum(verdicts.values())} of {len(verdicts)}; not: {wrong}")
    return shown


def _plain(text: str, language: Language, whole: bool = True) -> str:
    """Unless `whole`, a word is also found inside a compound."""
    if not language.spaced:
        return language.normalize(text)
    terms = " ".join(language.terms(text))
    return f" {terms} " if whole else terms


if __name__ == "__main__":
    main()
