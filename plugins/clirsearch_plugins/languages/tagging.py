"""Parts of speech for English, German and Dutch, by HanTa (Wartena 2019)."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import regex

from clirsearch.plugin import RUN, Language, Tagged, import_extra

# Each language's model, and how its tags for nouns and for adjectives start.
_MODELS = {
    "en": ("en", ("NN", "NP"), ("AJ",)),
    "de": ("ger", ("NN", "NE"), ("ADJ(A)",)),
    "nl": ("dutch", ("N(", "SPEC(deeleigen"), ("ADJ(", "WW(vd,prenom", "WW(od,prenom")),
}
_WORD_OR_MARK = regex.compile(rf"{RUN.pattern}|[.,:;!?()]", regex.V1)
_LONGEST_WORD = 40  # the tagger's time grows steeply with a word's length
_LONGEST_SENTENCE = 100  # words tagged at once, so that text without full stops stays fast


def tagged(text: str, language: Language) -> Iterator[Tagged]:
    model, nouns, adjectives = _MODELS[language.name]
    words = list(_WORD_OR_MARK.finditer(text))
    start = 0
    for end, word in enumerate(words, 1):
        if word[0] in ".!?" or end == len(words) or end - start == _LONGEST_SENTENCE:
            sentence, start = words[start:end], end
            tags = _tagger(model).tag_sent([w[0][-_LONGEST_WORD:] for w in sentence], taglevel=0)
            for each, tag in zip(sentence, tags, strict=True):
                if tag.startswith(nouns):
                    yield Tagged(*each.span(), "noun")
                elif tag.startswith(adjectives):
                    yield Tagged(*each.span(), "adjective")


@cache
def _tagger(model: str) -> Any:
    return import_extra("HanTa.HanoverTagger", "learn").HanoverTagger(f"morphmodel_{model}.pgz")
