"""What an index holds for a text: a language's own terms, and other ways to find them.

Format 1 held only the former, so such a folder is searched through the plain `Language`."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from operator import attrgetter
from typing import Any, NamedTuple

import regex

from clirsearch import limits
from clirsearch.kinds.language import Language, Token
from clirsearch.text.editing import Edited
from clirsearch.text.folding import folded, repairs, unaccented
from clirsearch.text.scripts import RUN, UNSPACED_CLASS, word_pattern
from clirsearch.text.spelling import EMOJI, LINK, OPTION, camel_parts, code_pieces

# The language that reads a run in a script that the document's own language does not write.
# It is fixed, so that an index's terms do not depend on the deployment's other languages.
_READERS = {"Latin": "en", "Cyrillic": "ru", "Greek": "el", "Arabic": "ar", "Hangul": "ko"}
_UNSPACED_READER = "zh"  # characters and pairs, which need no segmenter
_SCRIPT = regex.compile("|".join(rf"(?P<{name}>\p{{{name}}})" for name in _READERS))

_STOPS = "，。、；：！？"
CHUNK = re.compile(
    rf"[^\s{_STOPS}]++(?:(?:(?<=[-‐])\n *+|(?<={UNSPACED_CLASS})\s{{1,3}}+(?={UNSPACED_CLASS}))"
    rf"[^\s{_STOPS}]++)*+[\s{_STOPS}]*+|[\s{_STOPS}]++"
)
"""Cuts a text where no word can go on, so that each piece can be analysed once and remembered."""
_RUN_OR_EMOJI = regex.compile(rf"{RUN.pattern}|(?P<emoji>{EMOJI.pattern})", regex.V1)
_LONE_WORD = re.compile(r"""[("\[<]*+([A-Za-z0-9]++)[\s.,;:!?)"\]>]*+""", re.ASCII)

_LONGEST_REMEMBERED = 40  # characters; longer chunks seldom come again
_MAX_JOINED_WORDS = 4  # nobody types more as one word
_COMMON = 1e-6  # a share of running text
_GAP_WINDOW = 5  # characters on each side of a gap in which a word may have been broken


class Tokens(NamedTuple):
    """The tokens of a piece of text, and how many positions they take."""

    tokens: tuple[Token, ...]
    width: int


class _Run(NamedTuple):
    start: int
    end: int
    position: int
    kind: str | None
    """`unspaced`, `emoji`, or None for a word."""


class Analyzer(Language):
    """`language` as a back end sees it. All but the index's terms are the language's own."""

    def __init__(self, language: Language, find_language: Callable[[str], Language]) -> None:
        self.language, self._find_language = language, find_language
        for name in {"name", *vars(Language)} - {"pattern", *vars(Analyzer)}:
            if not name.startswith("_"):
                setattr(self, name, getattr(language, name))
        self._word = lru_cache(maxsize=200_000)(self._analyse_word)
        self._short_chunk = lru_cache(maxsize=200_000)(self.analyse)

    def __getattr__(self, name: str) -> Any:
        """A back end may rely on what its own language plugin adds."""
        return getattr(object.__getattribute__(self, "language"), name)

    def of_format(self, format: int) -> Language:
        """What reads an index of that format."""
        return self if format > 1 else self.language

    def words(self, text: str) -> list[Token]:
        return self.language.words(text)

    def index_tokens(self, text: str) -> list[Token]:
        return self._tokens(text, is_query=False)

    def matching_tokens(self, text: str, terms: Container[str]) -> list[Token]:
        return [token for token in self.index_tokens(text) if token.term in terms]

    def query_tokens(self, text: str) -> list[Token]:
        # In a phrase that is all capitals, IT is only "it".
        is_shouted = text.isascii() and text.isupper() and " " in text
        return self._tokens(text.lower() if is_shouted else text, is_query=True)

    def chunk(self, text: str, is_query: bool = False) -> Tokens:
        """The tokens of one match of `CHUNK`."""
        analyse = self._short_chunk if len(text) <= _LONGEST_REMEMBERED else self.analyse
        return analyse(text, is_query)

    def _tokens(self, text: str, is_query: bool) -> list[Token]:
        tokens: list[Token] = []
        offset = position = 0
        for chunk in CHUNK.findall(text):
            own, width = self.chunk(chunk, is_query)
            tokens += _moved(own, offset, position)
            offset, position = offset + len(chunk), position + width
        return tokens

    def analyse(self, chunk: str, is_query: bool = False) -> Tokens:
        """As `chunk`, for a caller that remembers the result itself."""
        if lone := _LONE_WORD.fullmatch(chunk):
            own = self._word(lone[1], is_query)
            start = lone.start(1)
            return Tokens(tuple(_moved(own.tokens, start, 0)), own.width) if start else own
        if chunk.isascii():
            return self._analyse_runs(chunk, is_query)
        edited = Edited(chunk, repairs(chunk))
        if edited.text == chunk:
            return self._analyse_runs(chunk, is_query)
        tokens, width = self._analyse_runs(edited.text, is_query)
        traced = (Token(t.term, *edited.span(t.start, t.end), t.position) for t in tokens)
        return Tokens(tuple(traced), width)

    def _analyse_runs(self, text: str, is_query: bool) -> Tokens:
        tokens: list[Token] = []
        runs, position = [], 0
        options = {found.end() for found in OPTION.finditer(text)} if "-" in text else ()
        for run in (word_pattern(text) if text.isascii() else _RUN_OR_EMOJI).finditer(text):
            own, width = self._analyse_run(run, is_query)
            if run.start() in options and own:
                option = Token(f"-{own[0].term}", -1, own[0].end, 0)
                own = (option, *own[is_query:])
            tokens += _moved(own, run.start(), position)
            runs.append(_Run(run.start(), run.end(), position, run.lastgroup))
            position += width
        if len(runs) > 1 and not is_query:
            tokens += [*self._joined(text, runs), *self._across_gaps(text, runs, tokens)]
            tokens = sorted(dict.fromkeys(tokens), key=attrgetter("position"))
        return Tokens(tuple(tokens), position)

    def _analyse_run(self, run: "regex.Match[str]", is_query: bool) -> Tokens:
        if run.lastgroup == "emoji":
            return Tokens((Token(run[0], 0, len(run[0]), 0),), 1)
        if run.lastgroup == "unspaced":
            return _read(run[0], self._unspaced_reader(run[0]), is_query)
        return self._word(run[0], is_query)

    def _analyse_word(self, word: str, is_query: bool) -> Tokens:
        if len(word) > limits.WORD_CHARACTERS:
            return _read(word, self._reader(word), is_query)
        tokens: list[Token] = []
        offset = position = 0
        for piece in code_pieces(word):
            reader = self._reader(piece)
            own, width = _read(piece, reader, is_query)
            if is_query and (distinct := distinct_term(piece, reader)):
                own = (Token(distinct, 0, len(piece), 0),)
            elif not is_query and width == 1:
                variants = tuple(self._variants(piece, reader))
                own = _without_repeats(own + variants) if variants or len(own) > 1 else own
            tokens += _moved(own, offset, position)
            offset, position = offset + len(piece), position + width
        return Tokens(tuple(tokens), position)

    def _variants(self, word: str, reader: Language) -> Iterator[Token]:
        """The other terms that find a word. They share its position, so phrases still match."""
        for spelling in dict.fromkeys([word, unaccented(word), *reader.respellings(word)]):
            if spelling != word and len(terms := reader.terms(spelling)) == 1 and terms[0]:
                yield Token(terms[0], 0, len(word), 0)
            if term := distinct_term(spelling, reader):
                yield Token(term, 0, len(word), 0)
        start = 0
        for part in camel_parts(word):
            start = word.index(part, start)
            for term in reader.terms(part):
                yield Token(term, start, start + len(part), 0)
            start += len(part)

    def _joined(self, text: str, runs: Sequence[_Run]) -> Iterator[Token]:
        """T-Shirt is also tshirt. The term stands at the last part, beside the following word."""
        for chain in _linked(text, runs):
            start, end = chain[0].start, chain[-1].end
            word = "".join(text[run.start : run.end] for run in chain).lower()
            if len(word) > limits.WORD_CHARACTERS:
                continue
            reader = self._reader(word)
            if text[chain[0].end] in "'’" and reader.frequency(word) > _COMMON:
                continue  # l'une is not lune
            variants = (token.term for token in self._variants(word, reader))
            for term in (*reader.terms(word), *variants):
                yield Token(term, start, end, chain[-1].position)

    def _across_gaps(
        self, text: str, runs: Sequence[_Run], tokens: Sequence[Token]
    ) -> Iterator[Token]:
        """The Chinese and Japanese words that a line break or a space has cut in two."""
        for left, right in pairwise(runs):
            if left.kind == right.kind == "unspaced" and text[left.end : right.start].isspace():
                first, last = max(left.start, left.end - _GAP_WINDOW), right.start + _GAP_WINDOW
                closed = text[first : left.end] + text[right.start : min(last, right.end)]
                for term, start, end, _ in self._unspaced_reader(closed).index_tokens(closed):
                    if first + start < left.end < first + end:
                        row = bisect_right(tokens, first + start, key=lambda token: token.start)
                        end += first + right.start - left.end
                        yield Token(term, first + start, end, tokens[row - 1].position)

    def _reader(self, word: str) -> Language:
        if self.language.writes(word) or not (found := _SCRIPT.search(word)):
            return self.language
        return self._find_language(_READERS[str(found.lastgroup)])

    def _unspaced_reader(self, run: str) -> Language:
        return self.language if self.language.writes(run) else self._find_language(_UNSPACED_READER)


def _read(run: str, reader: Language, is_query: bool) -> Tokens:
    indexed = reader.index_tokens(run)
    width = indexed[-1].position + 1 if indexed else 0
    return Tokens(tuple(reader.query_tokens(run) if is_query else indexed), width)


def _moved(tokens: Iterable[Token], offset: int, position: int) -> Iterable[Token]:
    if not (offset or position):
        return tokens
    return [  # twice as fast as calling `Token`
        tuple.__new__(Token, (term, start + offset, end + offset, at + position))
        for term, start, end, at in tokens
    ]


def _without_repeats(tokens: Iterable[Token]) -> tuple[Token, ...]:
    first: dict[str, Token] = {}
    for token in tokens:
        first.setdefault(token.term, token)
    return tuple(first.values())


def distinct_term(word: str, reader: Language) -> str:
    """A term of its own, in capitals, for a word that a function word would drown: IT, été."""
    if len(word) < 2 or (word.isascii() and not word.isupper()) or not reader.spaced:
        return ""
    if reader.is_stopword(word) or not word.isalpha():
        return ""
    is_drowned = any(map(reader.is_stopword, (folded(word), *reader.terms(word))))
    return unicodedata.normalize("NFKC", word).upper() if is_drowned else ""


def _linked(text: str, runs: Sequence[_Run]) -> list[list[_Run]]:
    """The words that hyphens, dots and the like bind together."""
    chains: list[list[_Run]] = []
    for run in runs:
        if not run.kind and text[run.start].isalpha() and text[run.end - 1].isalpha():
            if chains and LINK.fullmatch(text, chains[-1][-1].end, run.start):
                chains[-1].append(run)
            else:
                chains.append([run])
    return [chain for chain in chains if 1 < len(chain) <= _MAX_JOINED_WORDS]
