"""The API's replies, as the OpenAPI document describes them. More fields may be added."""

from typing import Any

from pydantic import BaseModel, Field


class Evidence(BaseModel):
    source: str
    route: str = Field(description="`spelling`, `lemma`, `other lemma` or `stem`.")
    share: float = Field(description="Of what this source says of the word.")
    vote: float


class Candidate(BaseModel):
    text: str
    weight: float = Field(description="A word's weights sum to under 0.5 if it is a guess.")
    origin: str = Field(description="The dictionary, glossary or generator that proposed it.")
    scores: list[float] | None = Field(None, description="With `explain`: one for each clue.")
    evidence: list[Evidence] | None = Field(None, description="With `explain`.")


class Word(BaseModel):
    start: int = Field(description="In code points of the query, not UTF-16 units.")
    end: int
    source: str
    language: str
    candidates: list[Candidate] = Field(description="The first is the choice.")
    rejected: list[Candidate] | None = Field(None, description="With `explain`.")
    clues: list[str] | None = Field(None, description="With `explain`: the context words.")
    reason: str | None = Field(None, description="With `explain`.")
    searched: bool | None = Field(None, description="With `explain`: false for a function word.")


class Translation(BaseModel):
    text: str
    words: list[Word]
    parts: list[Word] | None = Field(None, description="With `explain`: pieces of the words.")
    loosened: list[str] | None = Field(
        None, description="If any: the quoted phrases that were searched as single words."
    )


class Correction(BaseModel):
    start: int = Field(description="In code points of the query.")
    end: int
    typed: str
    corrected: str


class Translated(BaseModel):
    query: str
    translations: dict[str, Translation] = Field(description="By language.")
    corrections: list[Correction] | None = Field(
        None, description="If any: what was searched in place of a word that found nothing."
    )


class Rendered(BaseModel):
    query: str
    rendered: dict[str, str | dict[str, Any]] = Field(description="By language.")


class _About(BaseModel):
    id: str
    language: str
    title: str
    date: str | None
    fields: dict[str, Any]
    url: str | None = Field(None, description="If it has an address. A hit's opens its section.")


class Section(BaseModel):
    start: int = Field(description="In code points of `text`.")
    anchor: str
    headings: list[str]


class Version(BaseModel):
    id: str
    language: str
    url: str


class Text(BaseModel):
    title: str
    text: str


class Document(_About):
    text: str
    sections: list[Section] | None = None
    translations: dict[str, Text] | None = Field(
        None, description="If any: the same in further languages, by code."
    )


class Hit(_About):
    score: float
    snippet: str
    highlights: list[tuple[int, int]] = Field(description="In code points of `snippet`.")
    title_highlights: list[tuple[int, int]]
    headings: list[str] | None = Field(None, description="For a section: the path down to it.")
    heading_highlights: list[list[tuple[int, int]]] | None = None
    translations: list[Version] | None = Field(None, description="With `prefer`, if any.")
    untranslated: bool | None = Field(
        None, description="With `prefer`, if there is no version in that language."
    )
    score_parts: dict[str, float] | None = Field(
        None, description="With `explain`: what adds up to `score`."
    )


class Found(Translated):
    total: int
    hits: list[Hit]
    facets: dict[str, dict[str, int]] | None = Field(
        None, description="With `facet`: by field and value, the number of hits on all pages."
    )
    warnings: list[str] | None = Field(
        None, description="If any: such as that no document has a filter's field."
    )


class Passage(BaseModel):
    text: str
    id: str = Field(description="The document's.")
    title: str
    headings: list[str] = Field(description="For a section: the path down to it.")
    url: str = Field(description="Empty if the document has no address.")
    language: str
    score: float
    start: int = Field(description="In code points of the document's text, or of the section's.")
    end: int
    fields: dict[str, Any]


class Passages(BaseModel):
    query: str
    passages: list[Passage] = Field(description="Best first.")


class Strategy(BaseModel):
    name: str
    description: str


class Strategies(BaseModel):
    default: str
    strategies: list[Strategy]
    languages: list[str]
    examples: list[str]
    syntax: bool = Field(True, description="Only if false: quotes and operators are plain text.")


class Error(BaseModel):
    error: str
