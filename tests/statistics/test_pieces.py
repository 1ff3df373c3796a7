from collections import Counter

import pytest

from clirsearch.folder.analyzer import CHUNK, Analyzer
from clirsearch.statistics import counter as counter_module
from clirsearch.statistics.counter import TextCounter
from clirsearch.statistics.segment import term_keys
from clirsearch_plugins.languages.english import English

TEXT = """The (colour) of "IT", C++ and c#: 3.14, 1,000. It's KD-4410 <a1> in the U.S.A.
-- …
内核编译，内核、编译 kernel 繁體字。成龙 和 内核 naïve x_y --all
The colour of the kernel. The colour of the kernel."""


@pytest.mark.parametrize("batch", [30, 10_000])
@pytest.mark.parametrize("code", ["en", "zh"])
def test_counting_by_pieces_equals_reading_each_sentence(registry, monkeypatch, code, batch):
    monkeypatch.setattr(counter_module, "_BATCH_CHARACTERS", batch)
    language = registry.language(code)
    counter = TextCounter(language)
    counter.add(TEXT)
    segment = counter.segment()
    sentences = [each for each in language.sentences(TEXT) if language.terms(each)]
    terms = Counter(term for each in sentences for term in language.terms(each))

    assert segment.sentences == len(sentences)
    assert segment.tokens == counter.tokens == terms.total()
    assert segment.frequency(term_keys(list(terms))).tolist() == list(terms.values())
    assert segment.spellings() == Counter(w for s in sentences for w in language.spellings(s))


def test_a_language_that_reads_across_spaces_gets_whole_sentences():
    class Joining(English):
        def terms(self, text):
            return super().terms(text.replace("New York", "NewYork"))

    counter = TextCounter(Joining())
    counter.add("New York sleeps")
    assert counter.tokens == 2


def test_ascii_chunks_get_the_tokens_of_the_general_way(registry):
    analyzer = Analyzer(registry.language("en"), registry.language)
    for chunk in filter(str.isascii, CHUNK.findall(TEXT)):
        assert analyzer.analyse(chunk) == analyzer.analyse(f"{chunk}…")
