"""The text that is shown for a translated query."""

from collections.abc import Sequence

from clirsearch.query.context import Context
from clirsearch.text.scripts import has_unspaced
from clirsearch.values import Word

_LONGEST_TURNED = 5  # words; a longer run is a clause, and no noun phrase


def shown_text(words: Sequence[Word], context: Context) -> str:
    """`context.query` with each word's choice in its place, and spaces as the target wants them."""
    query, pieces, position = context.query, [], 0
    has_translation = any(not word.candidates[0].is_as_typed for word in words)
    # The lexicons lack function words, and "print le file" reads worse than "print file".
    idle = [word for word in words if has_translation and _is_idle(word, query)]
    kept = [word for word in words if word not in idle]
    texts = {
        word.start: text for word, text in zip(kept, _in_order(kept, idle, context), strict=True)
    }
    for word in words:
        pieces += [query[position : word.start], texts.get(word.start, "")]
        position = word.end + (word.start not in texts and query[word.end : word.end + 1] == " ")
    text = ""
    for piece in filter(None, [*pieces, query[position:]]):
        glued = text[-1:].isalnum() and piece[0].isalnum()
        needs_space = context.target.spaced or not (
            has_unspaced(text[-1:]) or has_unspaced(piece[0])
        )
        text += f" {piece}" if glued and needs_space else piece
    return text


def _is_idle(word: Word, query: str) -> bool:
    is_untranslated = not word.boost and word.candidates[0].is_as_typed
    is_inside = query[word.end : word.end + 1] == " " or query[word.end : word.end + 1].isalpha()
    return is_untranslated and is_inside and word.source[0].isalpha()


def _in_order(words: Sequence[Word], idle: Sequence[Word], context: Context) -> list[str]:
    """The words' choices, with each noun phrase in the target's order: "toallas de playa" is
    "beach towel"."""
    phrases: list[list[Word]] = []
    for word in words:
        if phrases and _is_turned(phrases[-1][-1], word, idle, context):
            phrases[-1].append(word)
        else:
            phrases.append([word])
    ordered = (phrase[:: -1 if len(phrase) <= _LONGEST_TURNED else 1] for phrase in phrases)
    return [word.candidates[0].text for phrase in ordered for word in phrase]


def _is_turned(left: Word, right: Word, idle: Sequence[Word], context: Context) -> bool:
    """A word such as "de" says so. Without one, the collection must write them the other way."""
    source, target = context.languages.get(left.language), context.target
    if not (source and source.head_first != target.head_first and left.boost and right.boost):
        return False
    gap = context.query[left.end : right.start].lower().replace("'", " ").split()
    if gap:
        is_left_out = sum(left.end <= word.start < right.start for word in idle) == len(gap)
        return is_left_out and gap[0] in source.genitives
    one, other = (target.terms_of(word.candidates[0].text) for word in (left, right))
    if not (one and other):
        return False
    counts = context.statistics[target.name].combined
    straight, turned = counts.bigram_frequency([one[-1], other[-1]], [other[0], one[0]])
    return bool(turned > straight)
