from collections.abc import Iterator

from clirsearch.plugin import Candidate, Context, Generator, Word, option

_BRANCHES = 3


class Synonyms(Generator):
    """What the word's synonyms translate to. Synonyms are words that share a translation."""

    name = "synonyms"
    weight: float = option(0.15, "weight of all such candidates together", minimum=0)

    def propose(self, word: Word, language: str, context: Context) -> Iterator[Candidate]:
        source, lookup, target = context.languages[language], context.lexicon.lookup, context.target
        if source.is_stopword(word.lemma or word.source):
            return
        own = source.normalize(word.source)
        for candidate in sorted(word.candidates, key=lambda c: -c.weight)[:_BRANCHES]:
            others = lookup(candidate.text, target.name, language)[: _BRANCHES + 1]
            for synonym in (each for each in others if source.normalize(each.text) != own):
                share = self.weight * candidate.weight * synonym.weight
                for sense in lookup(synonym.text, language, target.name)[:_BRANCHES]:
                    yield Candidate(sense.text, share * sense.weight, self.name)
