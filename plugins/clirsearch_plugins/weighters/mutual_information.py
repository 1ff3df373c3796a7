from collections.abc import Sequence

import numpy as np

from clirsearch.plugin import Association, Clue, Context, Weighter, Word, option


class MutualInformation(Weighter):
    """Mutual information with the query's target-language words (Fung, Liu and Cheung 1999).

    The paper's equation 1, log f(a,b) / (f(a) f(b)), is always negative, so the ratio of its
    equation 3 would be under 1 and fall as the evidence grew. Counts are therefore divided by the
    number of sentences N, which adds log N and changes no argmax, and the result is floored at 0.
    An unseen pair gets 0 too: no evidence. A candidate of several words scores as their mean."""

    name = "mi"
    association: str = option("mi", "the association measure")
    after: str = option(
        "none", "a weighter to run first; every word's best translation is then a clue"
    )

    def weigh(self, words: Sequence[Word], context: Context) -> list[Word]:
        if self.after != "none":
            words = context.component(Weighter, self.after).weigh(words, context)
        terms_of = context.target.terms_of
        texts = [candidate.text for word in words for candidate in word.candidates]
        terms = list(dict.fromkeys(term for text in texts for term in terms_of(text)))
        counts = context.statistics[context.target.name].combined
        together = counts.cooccurrence(terms) * 1.0
        measure, alone = context.component(Association, self.association), together.diagonal()
        information = measure.score(together, alone[:, None], alone, counts.sentences)
        np.fill_diagonal(information, 0)

        # Averaging over each text's terms on both sides is one product of matrices.
        row_of = {text: row for row, text in enumerate(dict.fromkeys(texts))}
        column_of = {term: column for column, term in enumerate(terms)}
        means = np.zeros((len(row_of), len(terms)))
        for text, row in row_of.items():
            for term in terms_of(text):
                means[row, column_of[term]] += 1 / len(terms_of(text))
        scores = means @ information @ means.T

        whole = [word for word in words if not word.is_part]
        known = [
            (place, word, clue)
            for place, word in enumerate(whole)
            if (clue := self._as_clue(word, context))
        ]
        weighed = []
        for word in words:
            place = sum(other.end <= word.start for other in whole)
            around = [(at - place, text) for at, other, text in known if not other.overlaps(word)]
            columns = [row_of[text] for _, text in around]
            scored = tuple(
                c.weighted(c.weight, tuple(scores[row_of[c.text], columns].tolist()))
                for c in word.candidates
            )
            clues = tuple(Clue(text, distance) for distance, text in around)
            weighed.append(word.replace(candidates=scored, clues=clues))
        return weighed

    def _as_clue(self, word: Word, context: Context) -> str | None:
        """What the word is in the target language, if it has a say about the others."""
        if self.after == "none":
            return word.source if word.candidates[0].is_as_typed else None
        best = max(word.candidates, key=lambda c: (c.preferred, c.weight)).text
        return (
            best if context.content_share(word) and not context.target.is_stopword(best) else None
        )
