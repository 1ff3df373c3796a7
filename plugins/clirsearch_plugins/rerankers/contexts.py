import math
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache

from clirsearch.plugin import Context, Language, Similarity, WebSource, Word, option
from clirsearch_plugins.rerankers.asking import Asking

Vector = Mapping[str, float]
_RAREST = 1e-7  # the frequency of a word that the list lacks
_COMMONEST = 0.01  # a word about this frequent says next to nothing
_COUNT_POWER = 0.5  # lower keeps one repeated word from ruling a vector
_UNSEEN_OF_MEAN = 0.5  # of the mean cosine; higher is kinder to candidates that the web lacks


class Contexts(Asking):
    """Favours candidates whose sentences on the web resemble the word's own, translated."""

    name = "web-contexts"
    documents: int = option(100, "the most documents or snippets for a term", minimum=1)
    pure: bool = option(False, "rank by the cosine of plain counts alone, as the paper does")
    strength: float = option(2.0, "unless pure, the cosine's power against the weight", minimum=0)

    def __init__(self, **values: object) -> None:
        super().__init__(**values)
        self._sentences = lru_cache(maxsize=10_000)(_sentences)
        self._words = lru_cache(maxsize=200_000)(_content_words)

    def reranked(self, word: Word, web: WebSource, context: Context) -> Word:
        source, target = context.languages[word.language], context.target
        translated: Counter[str] = Counter()
        for written, weight in self._around(word.source, source, web, by_term=False).items():
            for term, share in context.lexicon.terms_for(written, source.name, target.name).items():
                translated[term] += weight * share  # type: ignore[assignment]
        vectors = [
            self._around(c.text, target, web, by_term=True) for c in word.candidates if translated
        ]
        cosines = _cosines(translated, vectors, context)
        if not any(cosines):
            return word
        if self.pure:
            weights = cosines
        else:
            # A candidate that the web lacks is only doubtful, so it counts as a middling one.
            usual = sum(cosines) / sum(map(bool, cosines)) * _UNSEEN_OF_MEAN
            weights = [
                each.weight * (max(cosine, usual) / max(cosines)) ** self.strength
                for each, cosine in zip(word.candidates, cosines, strict=True)
            ]
        total = sum(weights) or 1.0
        weighted = (c.weighted(w / total) for c, w in zip(word.candidates, weights, strict=True))
        return word.replace(candidates=tuple(sorted(weighted, key=lambda each: -each.weight)))

    def _around(self, term: str, language: Language, web: WebSource, by_term: bool) -> Vector:
        """The words of the sentences that hold `term`."""
        wanted, counts = _searchable(term, language), Counter[tuple[str, str, float]]()
        for text in web.search(term, language, self.documents).texts:
            for searchable, sentence in self._sentences(text, language):
                if wanted in searchable:
                    counts.update(self._words(sentence, language))
        vector: dict[str, float] = {}
        for (written, own, rarity), count in counts.items():
            key = own if by_term else written
            vector[key] = vector.get(key, 0.0) + (
                count if self.pure else count**_COUNT_POWER * rarity
            )
        return vector


def _searchable(text: str, language: Language) -> str:
    return f" {' '.join(language.terms(text))} " if language.spaced else language.normalize(text)


def _sentences(text: str, language: Language) -> list[tuple[str, str]]:
    return [(_searchable(each, language), each) for each in language.sentences(text)]


def _content_words(sentence: str, language: Language) -> list[tuple[str, str, float]]:
    """Each as written, its term, and how much its rarity says."""
    words = ((sentence[start:end], term) for term, start, end, _ in language.words(sentence))
    return [
        (written, term, math.log1p(_COMMONEST / (language.frequency(written) + _RAREST)))
        for written, term in words
        if not (language.is_stopword(written) or language.is_stopword(term))
    ]


def _cosines(vector: Vector, others: Iterable[Vector], context: Context) -> list[float]:
    from scipy import sparse

    rows, columns = [vector, *others], dict[str, int]()
    values = [value for row in rows for value in row.values()]
    places = [columns.setdefault(term, len(columns)) for row in rows for term in row]
    owners = [number for number, row in enumerate(rows) for _ in row]
    if len(rows) < 2 or not values:
        return []
    matrix = sparse.csr_array((values, (owners, places)), (len(rows), len(columns)), float)
    return list(context.component(Similarity, "cosine").between(matrix[:1], matrix[1:])[0].tolist())
