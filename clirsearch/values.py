"""The immutable values that pass between a caller, the engine and its plugins."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self, TypeVar

from clirsearch.document import Document as Document
from clirsearch.tree import Boolean

AS_TYPED = "as-typed"
SURE = 0.5
"""A translation whose weights sum to less is a guess."""
T = TypeVar("T")


def _changed(value: T, changes: Mapping[str, Any]) -> T:
    """Four times as fast as dataclasses.replace, and every stage copies every word."""
    copy = object.__new__(type(value))
    copy.__dict__.update(value.__dict__, **changes)
    return copy


class Evidence(NamedTuple):
    """One source's vote for a translation.

    Attributes:
        source: A dictionary's name, or a kind of table such as `wordnets` or `learned`.
        route: How the word led to the source's entry: by its `spelling`, its `lemma`, an
            `other lemma` that its form may have, or only its `stem`.
        share: The translation's share of what this source says of the word.
        vote: How much that counts, by the fitted model. A translation's votes add up.
        is_learned: Whether it comes from the index's own documents.

    Example:
        >>> (word,) = engine.translate("图书馆").translations["en"].words
        >>> word.candidates[0].evidence[0].route
        'spelling'
    """

    source: str
    route: str
    share: float
    vote: float
    is_learned: bool = False

    def to_dict(self) -> dict[str, Any]:
        rounded = {"share": round(self.share, 3), "vote": round(self.vote, 3)}
        return {"source": self.source, "route": self.route, **rounded}


class Candidate(NamedTuple):
    """One way to put a word in the target language.

    Attributes:
        text: The translation.
        weight: The probability that it is right. A word's weights sum to at most 1, and the
            rest is the chance that none is.
        origin: The dictionary or generator that proposed it, or `as-typed`.

    Example:
        >>> Candidate("film", 0.4, "cc-cedict").weighted(0.5).weight
        0.5
    """

    text: str
    weight: float
    origin: str
    scores: tuple[float, ...] = ()
    """The weighter's score against each of the word's `clues`."""
    preferred: bool = False
    """From a glossary, so it outranks the rest whatever the context says."""
    evidence: tuple[Evidence, ...] = ()
    """The sources that speak for it, the strongest first. A generator's guess has none."""

    @property
    def is_as_typed(self) -> bool:
        """Whether it is the word itself, and no translation."""
        return self.origin == AS_TYPED

    def weighted(self, weight: float, scores: tuple[float, ...] | None = None) -> "Candidate":
        """A copy with a new weight and, if given, new scores."""
        scores = self.scores if scores is None else scores
        return Candidate(self.text, weight, self.origin, scores, self.preferred, self.evidence)

    def to_dict(self, explain: bool = False) -> dict[str, Any]:
        plain = {"text": self.text, "weight": round(self.weight, 4), "origin": self.origin}
        if not explain:
            return plain
        scores, evidence = [round(s, 3) for s in self.scores], [e.to_dict() for e in self.evidence]
        return {**plain, "scores": scores, "evidence": evidence}


class Clue(NamedTuple):
    """Another word of the query, as evidence. `distance` is in words, negative to the left."""

    text: str
    distance: int


@dataclass(frozen=True)
class Word:
    """A span of the query, in code points, and what is known about it so far.

    Attributes:
        source: The text as typed, `query[start:end]`.
        candidates: Its translations. After pruning, the first is shown and all are searched.
        boost: How much it counts in the search; 0 leaves it out.
        clues: The other words that it was weighed against.
        rejected: The candidates that were dropped.
        reason: Why they were, as `--explain` prints it.

    Example:
        >>> (word,) = engine.translate("latest 电影").translations["en"].words
        >>> word.source, word.start, word.end, word.language
        ('电影', 7, 9, 'zh')
    """

    start: int
    end: int
    source: str
    languages: Mapping[str, float]
    """The probability of each language that it may be in, likeliest first."""
    candidates: tuple[Candidate, ...] = ()
    lemma: str = ""
    """Its dictionary form, where the segmenter knows it from the sentence."""
    operand: int = 0
    """Words with different numbers stand on different sides of a quote or an operator."""
    boost: float = 1.0
    is_part: bool = False
    """A piece or another reading of a span: searched, but left out of the translation's text."""
    clues: tuple[Clue, ...] = ()
    rejected: tuple[Candidate, ...] = ()
    reason: str = ""

    @property
    def language(self) -> str:
        """The likeliest of `languages`."""
        return next(iter(self.languages))

    @property
    def confidence(self) -> float:
        """The probability that one of its candidates is right."""
        return min(sum(candidate.weight for candidate in self.candidates), 1.0)

    @property
    def is_guess(self) -> bool:
        """Whether its candidates, if it has any, are more likely all wrong than not."""
        return self.confidence < SURE

    def replace(self, **changes: Any) -> Self:
        """A copy with the named attributes changed."""
        return _changed(self, changes)

    def adding(self, candidates: Iterable[Candidate]) -> Self:
        """This word with more candidates after those that it has."""
        more = tuple(candidates)
        return self.replace(candidates=self.candidates + more) if more else self

    def keeping(self, candidates: Iterable[Candidate], reason: str) -> Self:
        """This word with only `candidates`, best first; the others become `rejected`."""
        kept = tuple(candidates)
        texts = {candidate.text for candidate in kept}
        rejected = tuple(c for c in self.candidates if c.text not in texts)
        return self.replace(candidates=kept, rejected=rejected + self.rejected, reason=reason)

    def overlaps(self, other: "Word") -> bool:
        """Whether the two spans share a character."""
        return self.start < other.end and other.start < self.end

    def to_dict(self, explain: bool = False) -> dict[str, Any]:
        plain = {
            "start": self.start,
            "end": self.end,
            "source": self.source,
            "language": self.language,
            "candidates": [candidate.to_dict(explain) for candidate in self.candidates],
        }
        if not explain:
            return plain
        return {
            **plain,
            "rejected": [candidate.to_dict(explain) for candidate in self.rejected],
            "clues": [clue.text for clue in self.clues],
            "reason": self.reason,
            "searched": self.boost > 0,
        }


@dataclass(frozen=True)
class Translation:
    """A query in one language.

    Attributes:
        language: That language's code.
        text: The query with each word's first choice in its place, to show.
        words: The words that needed translating, with their candidates.
        tree: What is searched, with every kept candidate.
        parts: Pieces and other readings of the words, which are searched but not shown.
        loosened: The phrases in typographic quotes that no document of this language has, so
            that their single words were searched.

    Example:
        >>> engine.translate("the 图书馆").translations["en"].text
        'the library'
    """

    language: str
    text: str
    words: tuple[Word, ...]
    tree: Boolean = field(repr=False)
    parts: tuple[Word, ...] = field(default=(), repr=False)
    loosened: tuple[str, ...] = ()

    def to_dict(self, explain: bool = False) -> dict[str, Any]:
        plain: dict[str, Any] = {
            "text": self.text,
            "words": [word.to_dict(explain) for word in self.words],
        }
        if self.loosened:
            plain["loosened"] = list(self.loosened)
        return {**plain, "parts": [p.to_dict(explain) for p in self.parts]} if explain else plain


class Version(NamedTuple):
    """A hit's page or section in another language. `url` is empty if it has no address."""

    id: str
    language: str
    url: str


Spans = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Hit:
    """A found document, or a section of one.

    Attributes:
        document: The stored document. For a section, its text is that section's.
        score: About the share of the query that it covers, so comparable across languages.
        snippet: The passage that matches best.
        highlights: The start and end of each match in `snippet`, in code points.
        title_highlights: The same for the title.
        score_parts: What adds up to the score: its `words` and, among the best hits, its `title`,
            searched `fields`, best `sentence`, the words' `closeness` and their exact `spelling`.
        url: Where a reader opens it, with a section's anchor: the document's `url`, or else its
            field of that name. Empty if it has neither.
        headings: The path of headings down to a section's own.
        heading_highlights: The matches in each of them.
        translations: With `prefer`, the other versions, which are not hits of their own.
        untranslated: With `prefer`, whether there is no version in that language.

    Example:
        >>> hit = engine.search("电影", languages="en").hits[0]
        >>> marked = [hit.snippet[start:end] for start, end in hit.highlights]
    """

    document: Document = field(repr=False)
    score: float
    snippet: str = ""
    highlights: Spans = ()
    title_highlights: Spans = ()
    score_parts: Mapping[str, float] = field(default_factory=dict, repr=False, compare=False)
    url: str = field(default="", repr=False)
    headings: tuple[str, ...] = field(default=(), repr=False)
    heading_highlights: tuple[Spans, ...] = field(default=(), repr=False)
    translations: tuple[Version, ...] = field(default=(), repr=False)
    untranslated: bool = field(default=False, repr=False)

    def replace(self, **changes: Any) -> Self:
        """A copy with the named attributes changed."""
        return _changed(self, changes)

    @property
    def id(self) -> str:
        return self.document.id

    @property
    def language(self) -> str:
        return self.document.language or ""

    @property
    def title(self) -> str:
        return self.document.title

    @property
    def date(self) -> str | None:
        return self.document.date

    @property
    def fields(self) -> Mapping[str, Any]:
        return self.document.fields

    def to_dict(self, explain: bool = False) -> dict[str, Any]:
        parts = {name: round(value, 6) for name, value in self.score_parts.items()}
        about = {key: value for key, value in self.document.to_dict().items() if key != "text"}
        if_any = {
            "url": self.url,
            "headings": list(self.headings),
            "heading_highlights": [list(map(list, own)) for own in self.heading_highlights],
            "translations": [each._asdict() for each in self.translations],
            "untranslated": self.untranslated,
        }
        return {
            **about,
            "score": round(self.score, 6),
            "snippet": self.snippet,
            "highlights": [list(span) for span in self.highlights],
            "title_highlights": [list(span) for span in self.title_highlights],
            **{name: value for name, value in if_any.items() if value},
            **({"score_parts": parts} if explain else {}),
        }


class Correction(NamedTuple):
    """A span of the query that found nothing, and what was searched in its place.

    Example:
        >>> engine.search("libary").corrections
        (Correction(start=0, end=6, typed='libary', corrected='library'),)
    """

    start: int
    end: int
    typed: str
    corrected: str


@dataclass(frozen=True)
class Result:
    """A query's translations by language and, after a search, one page of its hits.

    Example:
        >>> list(engine.search("bank 利率").to_dict())
        ['query', 'translations', 'total', 'hits']
    """

    query: str
    translations: Mapping[str, Translation]
    hits: tuple[Hit, ...] = ()
    total: int | None = None
    """How many hits there are on all pages; None if there was no search."""
    corrections: tuple[Correction, ...] = ()
    """The misspelt words that were put right before the query was translated."""
    facets: Mapping[str, Mapping[str, int]] = field(default_factory=dict, repr=False)
    """For each field that was asked for, the number of hits with each value, commonest first."""
    warnings: tuple[str, ...] = field(default=(), repr=False)
    """What a caller should know, such as that no document has a filter's field."""

    def to_dict(self, explain: bool = False) -> dict[str, Any]:
        """The JSON that `--json` prints. `explain` adds clues, scores and rejected candidates."""
        translations = {code: each.to_dict(explain) for code, each in self.translations.items()}
        plain: dict[str, Any] = {"query": self.query, "translations": translations}
        if self.corrections:
            plain["corrections"] = [each._asdict() for each in self.corrections]
        if self.warnings:
            plain["warnings"] = list(self.warnings)
        if self.facets:
            plain["facets"] = {name: dict(counts) for name, counts in self.facets.items()}
        if self.total is None:
            return plain
        return {**plain, "total": self.total, "hits": [hit.to_dict(explain) for hit in self.hits]}


@dataclass(frozen=True)
class Changes:
    """How many documents a write touched."""

    added: int = 0
    replaced: int = 0
    unchanged: int = 0
    deleted: int = 0
