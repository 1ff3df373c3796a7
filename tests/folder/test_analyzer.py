import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch.folder.analyzer import CHUNK, Analyzer

PIECES = [
    "猫",
    "設定",
    "ラ",
    "KD",
    "44",
    "été",
    "IT",
    "parseIt",
    "кот",
    "c",
    "🚀",
    "⽂",
    "l",
    "C++",
]
MARKS = [" ", "\n", "-", "-\n", "'", ".", "，", "\xad", "\u200c", "\u0301", "_", "/"]
texts = st.lists(st.sampled_from(PIECES + MARKS) | st.text(max_size=2), max_size=12).map("".join)


@pytest.fixture(scope="module", params=["en", "zh", "ja"])
def analyzer(request, registry):
    return Analyzer(registry.language(request.param), registry.language)


@given(texts)
def test_tokens_point_into_the_text_and_a_text_finds_itself(analyzer, text):
    assert "".join(CHUNK.findall(text)) == text
    tokens = analyzer.index_tokens(text)
    assert all(0 <= each.start <= each.end <= len(text) for each in tokens)
    assert all(each.term.split() == [each.term] for each in tokens)
    assert [each.position for each in tokens] == sorted(each.position for each in tokens)
    held = {(each.term, each.position) for each in tokens}
    assert {(each.term, each.position) for each in analyzer.query_tokens(text)} <= held


def test_a_run_is_read_by_the_language_of_its_script(analyzer):
    for written, typed in (("running", "runs"), ("книгами", "книги")):
        ((_, term),) = analyzer.pattern(typed, True)
        assert term in [each.term for each in analyzer.index_tokens(f"猫 {written}")]
