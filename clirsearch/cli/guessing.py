"""Chooses a deployment's languages when the user has not."""

from collections import Counter
from collections.abc import Iterable, Sequence

from clirsearch.hooks.registry import Registry
from clirsearch.kinds.dictionary import PublishedDictionary
from clirsearch.kinds.language import Language, language_code
from clirsearch.lexicon.library import Dictionaries
from clirsearch.text.detection import run_language, text_language, word_languages
from clirsearch.text.scripts import RUN, has_kana, has_unspaced
from clirsearch.values import Document

_STRAY = 0.02  # a smaller share of the documents is more likely misdetected than a language


def languages_of_documents(documents: Iterable[Document], registry: Registry) -> list[str]:
    """The languages that the documents name or are written in, and English, which the
    dictionaries all translate into."""
    published = {
        c for each in registry.values(PublishedDictionary) for c in (each.source, each.target)
    }
    possible = _languages({*published, *_installed(registry)}, registry)
    named, detected = Counter[str](), Counter[str]()
    for document in documents:
        if document.language:
            named[language_code(document.language)] += 1
        elif len(document.full_text) > 20 or has_unspaced(document.full_text):
            text = document.full_text
            detected[text_language(text, _plausible(possible, text)).name] += 1
    found = [*named, *(code for code, n in detected.items() if n > _STRAY * detected.total())]
    return [*dict.fromkeys(code for code in found if code != "en"), "en"]


def languages_of_queries(
    queries: Sequence[str], wanted: str | None, registry: Registry
) -> list[str]:
    """English and the other languages of the queries, among those that have a dictionary."""
    text = " ".join(queries[:200])
    possible = _languages({*_installed(registry), *(["ja"] if has_kana(text) else [])}, registry)
    runs = list(RUN.finditer(text))
    found = [language_code(wanted)] if wanted else []
    unspaced = "".join(run[0] for run in runs if run["unspaced"])[:200]
    if unspaced and (language := run_language(unspaced, text, possible)):
        found.append(language.name)
    elif set(found) <= {"en"}:
        shares: Counter[str] = Counter()
        for readings in word_languages([run[0] for run in runs], [p for p in possible if p.spaced]):
            shares.update(readings)
        found += [code for code, share in shares.most_common() if code != "en" and share > 0.25][:1]
    return [*(dict.fromkeys(code for code in found if code != "en") or ["zh"]), "en"]


def _installed(registry: Registry) -> set[str]:
    installed = Dictionaries(plugins=registry).installed()
    return {code for each in installed for code in (each.source, each.target)}


def _languages(codes: set[str], registry: Registry) -> list[Language]:
    """English first, so that it wins a tie."""
    return [registry.language(code) for code in sorted(codes, key=lambda c: (c != "en", c))]


def _plausible(languages: Sequence[Language], text: str) -> list[Language]:
    """A whole document without kana is not Japanese, which spares needing that extra."""
    return [each for each in languages if "Hiragana" not in each.scripts or has_kana(text)]
