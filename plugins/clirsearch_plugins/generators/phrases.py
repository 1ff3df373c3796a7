import re
from collections.abc import Iterator, Sequence

from clirsearch.plugin import Context, Generator, Sense, Word, option, weights
from clirsearch_plugins.generators.dictionary import candidates
from clirsearch_plugins.generators.spans import EVEN_CHANCE, as_part, replaced, spanning, stretches

_MAX_WORDS = 5  # longer entries are sayings, and cost look-ups
_MEANINGS = 3  # a phrase's best translations, in which its words' own are looked for
_RESPELLINGS = [("y$", "ie"), ("ie$", "y"), ("ph", "f"), ("f", "ph"), (r"(.)\1", r"\1")]


class Phrases(Generator):
    """Dictionary entries of several words, such as "hot dog", "Jackie Chan" and "T恤"."""

    name = "phrases"
    boost: float = option(
        weights.PHRASES_BOOST, "weight in the search of a phrase's single words", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> Sequence[Word]:
        for stretch in list(stretches(words, context)):
            found = [
                (stretch[first : first + size], code, senses)
                for first in range(len(stretch) - 1)
                for size, code, senses in _phrases(stretch[first : first + _MAX_WORDS], context)
            ]
            taken: set[int] = set()
            for covered, code, senses in sorted(found, key=lambda f: _rank(f[0], f[2], context)):
                if not taken.isdisjoint(word.start for word in covered):
                    continue
                taken.update(word.start for word in covered)
                phrase = spanning(covered, context, code).adding(candidates(senses))
                words = replaced(words, covered, self._with_words(phrase, covered, context))
        return words

    def _with_words(self, phrase: Word, words: Sequence[Word], context: Context) -> list[Word]:
        """A word is searched beside the phrase as far as it keeps its own meaning there."""
        if not self.boost or any(each.preferred for each in phrase.candidates):
            return [phrase]  # a glossary's term is what the user means; its words would blur it
        terms_of = context.target.terms_of
        meant = {term for each in phrase.candidates[:_MEANINGS] for term in terms_of(each.text)}
        parts = []
        for word in words:
            own = (
                term for each in word.candidates[: 2 * _MEANINGS] for term in terms_of(each.text)
            )
            doubt = 1 - phrase.confidence * meant.isdisjoint([*own, *terms_of(word.source)])
            parts.append(as_part(word, self.boost * doubt))
        kept = max(part.boost for part in parts) / self.boost
        return [phrase.replace(boost=1 - kept * (1 - weights.PHRASES_WHOLE)), *parts]


def _rank(words: Sequence[Word], senses: Sequence[Sense], context: Context) -> tuple[int, int, int]:
    """Of phrases that overlap, "river bank" goes before "along the river"."""
    content = sum(context.content_share(word) > EVEN_CHANCE for word in words)
    return not senses[0].from_glossary, -content, len(words)


def _phrases(words: Sequence[Word], context: Context) -> Iterator[tuple[int, str, Sequence[Sense]]]:
    """Each phrase that starts with the first word: its size, its language and its senses."""
    lexicon, target = context.lexicon, context.target.name
    for code, language in context.languages.items():
        if code == target or not (words[0].languages.get(code) or not language.spaced):
            continue
        if not (language.spaced or lexicon.has_glossary or _is_term(words, code, context)):
            continue  # `splits` finds the words in one script
        openings = _forms(words[0], code, context)
        for size, word in enumerate(words[1:], 2):
            openings = [text for text in openings if lexicon.continues(text, code, target)]
            if not openings or (language.spaced and code not in word.languages):
                break
            gap = " " if language.spaced else context.query[words[size - 2].end : word.start]
            openings = [f"{a}{gap}{b}" for a in openings for b in _forms(word, code, context)]
            looked_up = (lexicon.lookup(text, code, target) for text in openings)
            senses = next(filter(None, looked_up), ())
            if senses and (senses[0].from_glossary or _is_term(words[:size], code, context)):
                yield size, code, senses


def _is_term(words: Sequence[Word], code: str, context: Context) -> bool:
    """Dictionaries also list turns of speech, such as "in the end", which are not worth it."""
    language = context.languages[code]
    if not language.spaced:
        return len({language.writes(word.source) for word in words}) == 2
    return not (language.is_stopword(words[0].source) or language.is_stopword(words[-1].source))


def _forms(word: Word, code: str, context: Context) -> list[str]:
    language, typed = context.languages[code], word.source
    if not language.spaced:
        return [typed]
    forms = [typed, *language.lemmas(typed)[:1]]
    if typed.istitle() and not language.capitalises_nouns:
        forms += [re.sub(old, new, typed) for old, new in _RESPELLINGS]
    return list(dict.fromkeys(forms))
