import pytest

from clirsearch import Dictionaries, Document, Engine, Strategy
from helpers import choices, ids, word

ENGLISH = {
    "names": "Wilkinson met Henderson and Montgomery in Portsmouth. Goldenson came later.",
    "science": "The inventor studied photosynthesis, isotopes and the largest glacier.",
    "japan": "The shogun visited Stevenson.",
}


@pytest.fixture(scope="module")
def engines(tmp_path_factory, install):
    made = {}

    def engine(code):
        if code not in made:
            install(code)
            made[code] = Engine.create(tmp_path_factory.mktemp(code), [code, "en"])
            own = {
                "zh": "希金森和拉姆森在三月见面。",
                "ja": "ヘンダーソンは東京に来た。",
                "de": "Die Bibliothek hat ein Fahrradschloss.",
                "nl": "De keukendeur is wit.",
            }
            documents = [Document(id, text, language="en") for id, text in ENGLISH.items()]
            made[code].add([*documents, Document("own", own[code], language=code)])
        return made[code]

    return engine


@pytest.mark.parametrize(
    ("code", "query", "source", "expected"),
    [
        ("zh", "威尔金森的报告", "威尔金森", "Wilkinson"),
        ("zh", "戈登森的计划", "戈登森", "Goldenson"),
        ("zh", "最大的冰川", "最大", "largest"),
        ("zh", "第三次", "第三次", "third"),
        ("zh", "二千零五年", "二千零五年", "2005"),
        ("zh", "二〇〇五年", "二〇〇五年", "2005"),
        ("zh", "6600万年前", "6600万", "66 million"),
        ("zh", "3月", "3月", "March"),
        ("zh", "80年代", "80年代", "1980s"),
        ("zh", "一亿三千万", "一亿三千万", "130 million"),
        ("zh", "latest dianying", "dianying", "movie"),
        ("zh", "tu shu guan", "tu shu guan", "library"),
        ("zh", "diànyǐng", "diànyǐng", "movie"),
        ("zh", "买T恤", "T恤", "T-shirt"),
        ("zh", "球队", "球队", "team"),
        ("zh", "发明", "发明", "inventor"),
        ("ja", "図書館で", "図書館", "library"),
        ("ja", "モントゴメリイ", "モントゴメリイ", "Montgomery"),
        ("ja", "将軍", "将軍", "shogun"),
        ("de", "Wer nahm am Spiel teil?", "nahm", "participate"),
        ("de", "Bibliotheksdach", "Bibliotheksdach", "library roof"),
        ("de", "Hendersson und Gletscher", "Hendersson", "Henderson"),
        ("nl", "de fotosynthese", "fotosynthese", "photosynthesis"),
    ],
)
def test_into_english(engines, code, query, source, expected):
    terms = engines(code).language("en").terms_of
    found = choices(engines(code).translate(query, to="en"), source)
    assert terms(expected) in map(terms, found)


@pytest.mark.parametrize(
    ("code", "query", "source", "expected"),
    [
        ("zh", "a letter from Higginson", "Higginson", "希金森"),
        ("zh", "films of Jacky Chan", "Jacky Chan", "成龙"),
        ("zh", "latest dianying", "dianying", "电影"),
        ("zh", "in March", "March", "3月"),
        ("zh", "fifty", "fifty", "50"),
        ("zh", "hot dogs", "hot dogs", "热狗"),
        ("zh", "Greek", "Greek", "希腊语"),
        ("ja", "a letter from Hendersonn", "Hendersonn", "ヘンダーソン"),
    ],
)
def test_from_english(engines, code, query, source, expected):
    assert expected in choices(engines(code).translate(query, to=code), source, code)


@pytest.mark.parametrize("english", ["you", "like", "women", "change", "pane", "banana", "China"])
def test_english_words_are_not_read_as_pinyin(engines, english):
    assert engines("zh").translate(f"the {english}", to="en").translations["en"].words == ()


def test_the_dictionary_offers_a_split_that_the_segmenter_missed(engines):
    translation = engines("zh").translate("我想看成龙", to="en").translations["en"]
    assert "成龙" in [each.source for each in (*translation.words, *translation.parts)]


@pytest.mark.parametrize(
    ("code", "whole", "parts"),
    [
        ("de", "Fahrradschloss", ["Fahrrad", "schloss"]),
        ("de", "Schulbezirk", ["Schule", "bezirk"]),
        ("de", "Verdauungssystem", ["Verdauung", "system"]),
        ("de", "Darmstadt", []),
        ("de", "Entwicklung", []),
        ("de", "Washington", []),
        ("nl", "keukendeur", ["keuken", "deur"]),
        ("nl", "Rotterdam", []),
    ],
)
def test_compounds_split_and_names_do_not(registry, code, whole, parts):
    assert list(registry.language(code).compound_parts(whole)) == parts


def test_a_compound_in_a_document_is_found_by_its_parts_translations(engines):
    assert ids(engines("nl").search("kitchen")) == ["own"]


def test_a_query_with_no_target_word_is_disambiguated(demo):
    def choice(query):
        return word(demo.translate(query, to="zh"), "mouse", "zh").candidates[0].text

    assert choice("mouse bluetooth computer") == "鼠标"
    assert demo.translate("wireless mouse", to="zh").translations["zh"].text == "无线鼠标"
    assert choice("mouse kitchen cat") == "老鼠"


def test_without_statistics_the_dictionary_decides():
    result = Engine.translator(["zh", "en"]).translate("图书馆 电脑", to="en")
    assert result.translations["en"].text == "library computer"


@pytest.mark.parametrize("strategy", ["default", "first", "voting", Strategy(pruner="all")])
def test_a_glossary_outranks_pins_blocks_and_keeps(make_engine, tmp_path, strategy):
    engine = make_engine({"a": "A movie about a computer and an apple."})
    glossary = tmp_path / "terms.tsv"
    glossary.write_text(
        "电影\tpicture\n电脑\tPC\tpin\n图书馆\tlibrary\tblock\n苹果\t\tkeep\n", "utf-8"
    )
    Dictionaries(tmp_path / "index").add(glossary, "zh", "en")
    result = engine.translate("电影 电脑 图书馆 苹果", to="en", strategy=strategy)
    assert choices(result, "电影")[0] == "picture"
    assert choices(result, "电脑") == ["PC"]
    assert "library" not in choices(result, "图书馆")
    assert choices(result, "苹果") == ["苹果"]


def test_a_glossarys_phrase_is_not_held_back_for_its_length(make_engine, tmp_path):
    engine = make_engine({"a": "A movie about a computer."})
    glossary = tmp_path / "terms.tsv"
    glossary.write_text("列表框\tlist box\t0.7\n列表框\tlist\t0.2\n", "utf-8")
    Dictionaries(tmp_path / "index").add(glossary, "zh", "en")
    assert choices(engine.translate("列表框", to="en"), "列表框")[0] == "list box"


def test_of_two_overlapping_phrases_the_tighter_wins(demo):
    result = demo.search("walk along the river bank")
    assert "河岸" in choices(result, "river bank", "zh")
    assert "银行" not in result.translations["zh"].text
