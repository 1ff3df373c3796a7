"""Chooses a translator's languages when the user has not."""

from collections import Counter
from collections.abc import Sequence

from clirsearch.engine import Engine
from clirsearch.hooks.registry import Registry
from clirsearch.kinds.language import Language, language_code
from clirsearch.lexicon.library import Dictionaries
from clirsearch.lexicon.mixing import PIVOT
from clirsearch.lexicon.table import SHOP_TERMS, table_folders
from clirsearch.text.detection import run_language, word_languages
from clirsearch.text.scripts import RUN

_MOST_CHARACTERS = 400  # of the queries, which are enough to tell their language


def languages_of_queries(
    queries: Sequence[str], wanted: str | None, registry: Registry
) -> list[str]:
    """English and the other languages of the queries, among those that can be translated."""
    text = " ".join(queries[:200])
    runs = list(RUN.finditer(text))
    codes = {PIVOT, *_installed(registry), *_detected(text[:_MOST_CHARACTERS], registry)}
    possible = _languages(codes, registry)
    found = [language_code(wanted)] if wanted else []
    unspaced = "".join(
        r[0] for r in runs if any(not p.spaced and p.writes(r[0]) for p in possible)
    )[:200]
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


def _detected(text: str, registry: Registry) -> set[str]:
    """The languages with a lexicon or a table that the text may be in."""
    (english,) = Engine.translator([PIVOT], plugins=registry).translate(text).translations.values()
    names = (path.name for folder in table_folders() for path in folder.glob(f"*-{PIVOT}.*"))
    codes = {name.partition("-")[0] for name in names if SHOP_TERMS not in name}
    codes |= {word.language for word in english.words}
    return codes.intersection(registry.names(Language))


def _languages(codes: set[str], registry: Registry) -> list[Language]:
    """English first, so that it wins a tie."""
    return [registry.language(code) for code in sorted(codes, key=lambda c: (c != "en", c))]
