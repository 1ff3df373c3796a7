"""From typed text to words: mended, completed and corrected, and traceable to what was typed."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from clirsearch.query import synonyms
from clirsearch.query.analysis import analyse
from clirsearch.query.budget import affordable
from clirsearch.query.collection import Collection
from clirsearch.query.completion import Completion, completion
from clirsearch.query.context import Context
from clirsearch.query.correction import corrections
from clirsearch.query.ellipses import idle_dashes
from clirsearch.query.syntax import Operand, parse
from clirsearch.text.editing import Edit, Edited
from clirsearch.text.folding import repairs
from clirsearch.values import Correction, Word


@dataclass(frozen=True)
class Manner:
    """How a query is to be read. `Engine.search` explains each."""

    correct: bool | None = None
    """None corrects nothing, but still lets generators add words that are spelt alike."""
    prefix: bool = False
    syntax: bool = True
    has_budget: bool = False
    reader: str = ""


class Reading:
    """`text` is what was meant. `operands` and `words` point into it."""

    def __init__(
        self, context: Context, collection: Collection, manner: Manner, kept: Container[str] = ()
    ) -> None:
        self._context, self._collection, self._manner = context, collection, manner
        self.typed = context.query
        dashes = idle_dashes(self.typed, list(collection.languages.values()))
        self._repaired = Edited(self.typed, [*repairs(self.typed), *dashes])
        self._analyse(self._repaired.text)

        context = replace(context, query=self.text)
        open_words = [word for word in self.words if word.source not in kept]
        self.completion = self._completed(open_words, context) if manner.prefix else None
        unfinished = self.completion.start if self.completion else len(self.text)
        finished = [word for word in open_words if word.end <= unfinished]
        for each in self.synonyms:
            finished = [word for word in finished if not word.overlaps(each.word)]
        edits = corrections(finished, context, collection) if manner.correct else []
        self.corrections = tuple(map(self._as_correction, edits))
        if self.completion:
            edits = [*edits, Edit(unfinished, len(self.text), self.completion.words[0][0])]
        self._meant = Edited(self.text, edits)
        if self._meant.text != self.text:
            self._analyse(self._meant.text)

    def as_typed(self, word: Word) -> Word:
        """A word of `text` with the span and the spelling that it has in the query."""
        if self.text == self.typed:
            return word
        start, end = self._repaired.span(*self._meant.span(word.start, word.end))
        return word.replace(start=start, end=end, source=self.typed[start:end])

    def is_corrected(self, word: Word) -> bool:
        if not self.corrections:
            return False
        typed = self.as_typed(word)
        return any((typed.start, typed.end) == each[:2] for each in self.corrections)

    def _analyse(self, text: str) -> None:
        self.text = text
        self.operands = (
            parse(text, self._collection.is_option)
            if self._manner.syntax
            else [Operand(0, len(text))]
        )
        self.words = every = analyse(text, self.operands, self._collection)
        self.untranslated: list[Word] = []
        if self._manner.has_budget:
            self.words, self.untranslated = affordable(every, self.operands, self._context)
        self.is_cut = len(self.words) < len(every)
        self.synonyms = synonyms.find(self.words, replace(self._context, query=text))

    def _completed(self, words: Sequence[Word], context: Context) -> Completion | None:
        """A space or a mark after the last word says that it is finished."""
        if not words or words[-1].end < len(self.text) or self.operands[-1].negated:
            return None
        found = completion(words, context)
        if found and self.synonyms and self.synonyms[-1].word.end == len(self.text):
            typed = self.text[found.start :]  # a listed word is meant, though it may go on
            others = [each for each in found.words if each[0] != typed]
            return found._replace(words=[(typed, 1.0), *others])
        return found

    def _as_correction(self, edit: Edit) -> Correction:
        start, end = self._repaired.span(edit.start, edit.end)
        return Correction(start, end, self.typed[start:end], edit.text)
