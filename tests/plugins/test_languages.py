import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import Engine, MissingError
from clirsearch.plugin import language_code
from clirsearch.text.detection import text_language, word_languages
from clirsearch.text.scripts import WORD, word_pattern
from clirsearch_plugins.languages import japanese
from helpers import choices, ids, word

awkward = st.sampled_from([*"猫圖𠮷のカﾞｰßİﬁ½㍿ ́\u00ad'’+#.,1Aa\n😀ﷺ", "ｶﾞ"])


@pytest.mark.parametrize("code", ["zh", "ja", "de", "nl", "en", "es"])
@given(text=st.lists(awkward | st.characters(codec="utf-8"), max_size=30).map("".join))
def test_offsets_point_into_the_original(registry, code, text):
    language = registry.language(code)
    for tokens in (language.words(text), language.index_tokens(text), language.query_tokens(text)):
        assert all(0 <= t.start < t.end <= len(text) and t.term for t in tokens)
        assert [t.position for t in tokens] == sorted(t.position for t in tokens)
    assert language.terms(text) == [token.term for token in language.words(text)]
    assert set(language.query_tokens(text)) <= set(language.index_tokens(text))


@pytest.mark.parametrize(
    ("code", "one", "other"),
    [
        ("zh", "圖書館", "图书馆"),
        ("zh", "ＵＳＢ", "usb"),
        ("ja", "ｶﾒﾗ", "カメラ"),
        ("ja", "サーバ", "サーバー"),
        ("de", "Mühle", "Muehle"),
        ("de", "GROẞE", "grosse"),
        ("de", "Schlösser", "schloss"),
        ("de", "Mühle", unicodedata.normalize("NFD", "Mühle")),
        ("de", "1.000", "1000"),
        ("nl", "ĳs", "ijs"),
        ("en", "children", "child's"),
        ("en", "café", "cafe"),
        ("es", "canción", "canciones"),
    ],
)
def test_spellings_share_their_terms(registry, code, one, other):
    assert registry.language(code).terms(one) == registry.language(code).terms(other)


@pytest.mark.parametrize(
    ("query", "ambiguous", "expected"),
    [
        ("das Gift der Schlange", "Gift", "de"),
        ("a birthday gift for her", "gift", "en"),
        ("die Katze war krank", "war", "de"),
        ("soldiers die in the war", "die", "en"),
    ],
)
def test_the_other_words_decide(registry, query, ambiguous, expected):
    words = query.split()
    readings = word_languages(words, [registry.language("de"), registry.language("en")])
    assert next(iter(readings[words.index(ambiguous)])) == expected


def test_a_doubtful_word_keeps_both_readings(make_engine):
    engine = make_engine({"poison": "This poison kills.", "present": "This gift pleases."}, "de")
    assert set(word(engine.translate("Gift"), "Gift").languages) == {"de", "en"}
    assert set(ids(engine.search("Gift"))) == {"poison", "present"}


def test_kanji_against_hanzi(install):
    install("ja")
    engine = Engine.translator(["zh", "ja", "en"])
    for query, source, code in [
        ("电影", "电影", "zh"),
        ("映画", "映画", "ja"),
        ("手紙を書く", "手紙", "ja"),
    ]:
        assert word(engine.translate(query), source).language == code


def test_an_unknown_word_passes_through(demo):
    assert choices(demo.translate("xqzzy 电影"), "xqzzy", "zh") == ["xqzzy"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("运行 apt-get install foo 命令来安装软件包。", "zh"),
        ("東京の大学で勉強します。", "ja"),
        ("Beijing (北京) is the capital of China and has many parks.", "en"),
        ("Die Mühle am Bach steht still.", "de"),
        ("De oude huizen aan de gracht.", "nl"),
    ],
)
def test_a_documents_language(registry, text, expected):
    languages = [registry.language(code) for code in ("en", "zh", "ja", "de", "nl")]
    assert text_language(text, languages).name == expected


def test_japanese_past_sudachis_limit(registry):
    assert len(registry.language("ja").words("猫が" * 20_000)) > 30_000


def test_a_missing_extra_gives_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "sudachipy", None)
    with pytest.raises(MissingError, match=r"-m pip install .*'sudachipy~="):
        japanese._dictionary.__wrapped__()


@pytest.mark.parametrize(
    ("tag", "code"),
    [("zh-CN", "zh"), ("DE", "de"), ("en_US", "en"), ("nld", "nl"), ("German", "de")],
)
def test_language_tags(tag, code):
    assert language_code(tag) == code


@given(st.text("aZé1²½ª _.,'’+#sTll-€—\n", max_size=30))
def test_the_fast_pattern_finds_the_same_words(text):
    assert word_pattern(text).findall(text) == WORD.findall(text)


def test_a_compound_may_start_with_two_letters_if_one_is_an_umlaut(registry):
    assert registry.language("de").compound_parts("Ölproduktion") == ("Öl", "produktion")
