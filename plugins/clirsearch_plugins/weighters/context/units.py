"""Candidates as the statistics see them."""

from dataclasses import dataclass

from clirsearch.plugin import Context, Language

UNSEEN_FREQUENCY = 1e-8  # of a word that the frequency list lacks
_MAX_CACHED = 100_000  # bounds a long-running server's memory


@dataclass(frozen=True)
class Unit:
    """A candidate as the statistics see it."""

    terms: tuple[str, ...]
    head: str
    """Its rarest content word's term, or "" if it has only function words."""
    general_frequency: float
    form_share: float
    """How much of its term's count is its own: "sailing" is counted with "sail" and "sailed"."""


def unit_of(text: str, context: Context) -> Unit:
    known: dict[str, Unit] = context.cached("context units", dict)
    if (unit := known.get(text)) is None:
        language = context.target
        words = [(text[t.start : t.end], t.term) for t in language.words(text)] or [(text, text)]
        rated = [(_family_frequency(word, language), word, term) for word, term in words]
        content = [(share, term) for share, word, term in rated if not language.is_stopword(word)]
        if len(known) > _MAX_CACHED:
            known.clear()
        family, rarest, _ = min(rated)
        unit = known[text] = Unit(
            tuple(term for _, term in words),
            min(content)[1] if content else "",
            family,
            (language.frequency(rarest, all_forms=True) + UNSEEN_FREQUENCY)
            / (family + UNSEEN_FREQUENCY),
        )
    return unit


def _family_frequency(word: str, language: Language) -> float:
    """The general frequency of the forms that statistics count together with `word`."""
    lemmas = [] if language.is_stopword(word) else language.lemmas(word)[:1]
    alike = [lemma for lemma in lemmas if language.terms_of(lemma) == language.terms_of(word)]
    return max(language.frequency(form, all_forms=True) for form in (word, *alike))
