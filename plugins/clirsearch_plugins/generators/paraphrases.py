from collections.abc import Iterator, Sequence
from functools import partial

from clirsearch.plugin import Candidate, Context, Generator, Word, option, weights
from clirsearch_plugins.generators.spans import is_content_word, is_held

_PARAPHRASED = 3  # a word's best translations
_KEPT = 4  # paraphrases of each
_AT_MOST = 0.2  # of the weight of the translation, which a paraphrase must not overtake


class Paraphrases(Generator):
    """The documents' own words for a translation: "comforter" where the lexicon has "quilt"."""

    name = "paraphrases"
    is_fallback = True
    weight: float = option(
        weights.PARAPHRASES_WEIGHT, "weight of a paraphrase, times its likeness", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        return [word.adding(self._paraphrases(word, context)) for word in words]

    def _paraphrases(self, word: Word, context: Context) -> Iterator[Candidate]:
        listed = sorted(
            (each for each in word.candidates if each.evidence), key=lambda c: -c.weight
        )
        if any(each.preferred for each in listed) or not is_content_word(word, context):
            return
        for each in listed[:_PARAPHRASED]:
            found = context.remembered((self.name, each.text), partial(_held, each.text, context))
            for text, likeness in found:
                yield Candidate(
                    text, each.weight * min(likeness * self.weight, _AT_MOST), self.name
                )


def _held(text: str, context: Context) -> list[tuple[str, float]]:
    found = context.lexicon.paraphrases(text, context.target.name)
    return [(other, likeness) for other, likeness in found if is_held(other, context)][:_KEPT]
