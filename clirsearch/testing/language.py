"""What every language must do."""

from itertools import pairwise

from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.language import Language
from clirsearch.testing.expect import expect, require

_AWKWARD = ("", " ", "?!", "Ａb1 😀 𠮷 İß e\u0301", "a" * 500, "ｶﾞ ㍿ ﬁ\n\tx")


def check_language(code: str, sample: str, *, plugins: Plugins = ()) -> None:
    """Check that a language's tokens agree, on `sample`, a sentence in it, and on awkward text.

    Example:
        >>> check_language("en", "The rivers are rising.")
    """
    language = Registry.of(plugins).create(Language, code)
    require(language.words(sample) and language.writes(sample), "the sample has words", sample)
    for text in (sample, *_AWKWARD, *(f"{each} {sample}" for each in _AWKWARD)):
        words, indexed = language.words(text), language.index_tokens(text)
        for token in (*words, *indexed):
            inside = 0 <= token.start < token.end <= len(text)
            require(inside, "a token's offsets point into the text", token)
            require(token.term.split() == [token.term], "a term is one piece without spaces", token)
        require(all(a.end <= b.start for a, b in pairwise(words)), "words come in order", words)
        expect(language.terms(text), [word.term for word in words], "`terms` agrees with `words`")
        expect(language.split(text), [text[w.start : w.end] for w in words], "so does `split`")
        expect(set(language.query_tokens(text)) - set(indexed), set(), "a text finds itself")
        terms = {token.term for token in indexed}
        expect(language.matching_tokens(text, terms), indexed, "`matching_tokens` agrees too")
        for word in language.split(text):
            require(0 <= language.frequency(word) <= 1, "a frequency is a share", word)
            require(language.lemma(word), "a word has a lemma", word)
