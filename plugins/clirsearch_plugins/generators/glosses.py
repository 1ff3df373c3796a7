from collections.abc import Iterator, Sequence

from clirsearch.plugin import Candidate, Context, Generator, Word, option, weights
from clirsearch_plugins.generators.dictionary import candidates

_MAX_SPLIT_CANDIDATES = 4  # a word's best; pieces of the rest are mostly noise
_LIGHT_WORD_FREQUENCY = 7e-4  # lower also drops nouns, such as "team" and "water"
_MAX_MENTIONS = 8  # more entries reach further from the word's own meaning


class Glosses(Generator):
    """Single words of longer translations: 球队 is "team" as well as "sports team", and "phone"
    finds the entry for "cell phone"."""

    name = "glosses"
    words: float = option(
        weights.GLOSSES_WORDS, "weight of a long translation's single words", minimum=0
    )
    entries: float = option(
        weights.GLOSSES_ENTRIES, "weight of entries whose translation holds the word", minimum=0
    )

    def generate(self, words: Sequence[Word], context: Context) -> list[Word]:
        return [
            word.adding(self._single_words(word, context))
            for word in super().generate(words, context)
        ]

    def propose(self, word: Word, language: str, context: Context) -> list[Candidate]:
        if context.languages[language].is_stopword(word.source):
            return []
        senses = context.lexicon.mentioning(word.source, language, context.target.name)
        return candidates(senses[:_MAX_MENTIONS], self.entries)

    def _single_words(self, word: Word, context: Context) -> Iterator[Candidate]:
        target = context.target
        if " " in word.source or not self.words:
            return
        for candidate in sorted(word.candidates, key=lambda c: -c.weight)[:_MAX_SPLIT_CANDIDATES]:
            if " " in candidate.text and candidate.evidence and not candidate.preferred:
                content = [each for each in candidate.text.split() if not target.is_stopword(each)]
                rarest = min(map(target.frequency, content), default=0.0)
                for each in content:
                    if target.frequency(each) > max(_LIGHT_WORD_FREQUENCY, rarest):
                        continue  # "take medicine" is not "take", nor "print out" "out"
                    yield Candidate(each, candidate.weight * self.words / len(content), self.name)
