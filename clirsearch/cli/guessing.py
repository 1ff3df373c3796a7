"""Chooses a translator's languages when the user has not."""

from collections import Counter
from collections.abc import Sequence

from clirsearch.hooks.registry import Registry
from clirsearch.kinds.language import Language, language_code
from clirsearch.lexicon.library import Dictionaries
from clirsearch.lexicon.mixing import PIVOT
from clirsearch.lexicon.table import table_folders
from clirsearch.text.detection import run_language, word_languages
from clirsearch.text.scripts import RUN, has_kana

_PLAIN_ENGLISH = 1e-6  # a share of running text


def languages_of_queries(
    queries: Sequence[str], wanted: str | None, registry: Registry
) -> list[str]:
    """English and the other languages of the queries, among those that can be translated."""
    text = " ".join(queries[:200])
    runs = list(RUN.finditer(text))
    shipped = _shipped([run[0] for run in runs if not run["unspaced"]], registry)
    codes = {*_installed(registry), *shipped, *(["ja"] if has_kana(text) else [])}
    possible = _languages(codes, registry)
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


def _shipped(words: Sequence[str], registry: Registry) -> set[str]:
    """The languages with tables that may have a word which is no plain English. The first use of
    each takes seconds, so English queries are spared them."""
    english = registry.language(PIVOT)
    odd = [w for w in words if w.isalpha() and english.frequency(w) < _PLAIN_ENGLISH]
    names = (path.name for folder in table_folders() for path in folder.glob(f"*-{PIVOT}.*"))
    codes = {name.partition("-")[0] for name in names} - {"ja"} if odd else set()
    return {code for code in codes if any(map(registry.language(code).writes, odd))}


def _languages(codes: set[str], registry: Registry) -> list[Language]:
    """English first, so that it wins a tie."""
    return [registry.language(code) for code in sorted(codes, key=lambda c: (c != "en", c))]
