"""One spelling finds the others: the kinds that depend on the language."""

import pytest

from clirsearch import Document, Engine
from clirsearch.text.detection import text_language, word_languages
from helpers import choices, ids

BRITISH_AND_AMERICAN = """
    harbour/harbor neighbourhoods/neighborhoods litres/liters centred/centered catalogue/catalog
    organising/organizing optimisation/optimization analysed/analyzed defence/defense grey/gray
    counsellor/counselor anaemia/anemia oestrogen/estrogen manoeuvre/maneuver mouldy/moldy
"""


@pytest.mark.parametrize("pair", BRITISH_AND_AMERICAN.split())
def test_british_and_american_spellings_meet(registry, pair):
    british, american = pair.split("/")
    assert registry.language("en").respellings(british) == [american]
    assert registry.language("en").respellings(american) == [british]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("en", "four for tour tor timber enter prize filled filed error check acre shoe hem"),
        ("fr", "mais table les"),
        ("ru", "стол для"),
        ("de", "schon Bar Haus"),
        ("ko", "고양이 사과 포도 회의 종이"),
        ("zh", "天气 猫 usb"),
        ("ja", "天ぷら usb の"),
    ],
)
def test_a_word_is_not_respelled_as_another(registry, code, words):
    assert [
        each for word in words.split() for each in registry.language(code).respellings(word)
    ] == []


@pytest.mark.parametrize(
    ("code", "word", "lemma"),
    [
        ("fr", "chevaux", "cheval"),
        ("fr", "qualites", "qualité"),
        ("es", "lapices", "lápiz"),
        ("es", "descargarla", "descargar"),
        ("es", "guárdalo", "guardar"),
        ("ru", "елки", "ёлка"),
        ("ru", "окон", "окно"),
        ("pt", "informacoes", "informação"),
        ("de", "Kuhlschranke", "Kühlschrank"),
        ("ko", "도서관에서는", "도서관"),
        ("ko", "고양이랑", "고양이"),
        ("ko", "학생들에게도", "학생"),
        ("zh", "印表機", "打印机"),
    ],
)
def test_a_form_is_looked_up_under_its_lemma(registry, code, word, lemma):
    assert lemma in registry.language(code).lemmas(word)


@pytest.mark.parametrize(
    ("code", "pairs"),
    [
        ("fr", "cheval/chevaux qualite/qualités cœur/coeur"),
        ("es", "lápiz/lapices energia/energías"),
        ("ru", "окно/окон замок/замки"),
        ("de", "Hauser/Häusern Bucher/Büchern"),
        ("ko", "도서관/도서관에서는 책을/책이 서울로/서울"),
        ("zh", "打印机/印表機 出租车/的士 内存/記憶體"),
        ("ja", "渡辺/渡邉 山崎/山﨑 自由が丘/自由ヶ丘 廣瀬/広瀬"),
    ],
)
def test_each_spelling_finds_the_other(tmp_path, install, code, pairs):
    install(code)
    pairs = [pair.split("/") for pair in pairs.split()]
    engine = Engine.create(tmp_path, [code, "en"])
    engine.add(Document(word, word, language=code) for pair in pairs for word in pair)
    ways = [way for pair in pairs for way in (pair, pair[::-1])]
    assert [(query, id) for query, id in ways if id not in ids(engine.search(query))] == []


@pytest.mark.parametrize(
    ("code", "function_words", "nouns"),
    [
        ("fr", "l qu jusqu les être", "été or son thé"),
        ("es", "el qué para", "té estado año"),
        ("ru", "для её который", "год время том"),
        ("it", "di che", "anni"),
    ],
)
def test_stop_words_are_not_nouns(registry, code, function_words, nouns):
    words = f"{function_words} {nouns}".split()
    assert list(filter(registry.language(code).is_stopword, words)) == function_words.split()


def test_lemmas_leave_the_terms_as_they_are(registry):
    assert registry.language("fr").terms("yeux sont") == ["yeux", "sont"]
    assert registry.language("ru").terms("подарок люди") == ["подарок", "люд"]


@pytest.mark.parametrize(
    ("word", "inner"),
    [("网络设备", ["网络", "设备"]), ("阿姆斯特丹", []), ("莎士比亚", []), ("三明治", [])],
)
def test_inner_words(registry, word, inner):
    assert registry.language("zh").inner_words(word) == inner


def test_a_regional_word_translates_as_the_mainland_word():
    translator = Engine.translator(["zh", "en"])
    assert choices(translator.translate("軟體"), "軟體")[0] == "software"
    assert choices(translator.translate("資料庫"), "資料庫")[0] == "database"


@pytest.mark.parametrize(
    ("code", "word", "other"),
    [
        ("ja", "ぽぷら", "ポプラ"),
        ("ja", "ジョンスミス", "ジョン・スミス"),
        ("fr", "entrées", "entrée"),
    ],
)
def test_respellings(registry, code, word, other):
    assert other in registry.language(code).respellings(word)


def test_pinyin_run_together(make_engine):
    engine = make_engine(
        {"zh": "如何修改手机的密码。", "en": "Change a password.", "other": "今天下雨。"}
    )
    assert set(ids(engine.search("xiugaimima"))) == {"zh", "en"}
    assert ids(engine.search("wodeshoujimima"))[0] == "zh"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Herren Hut", "de"),
        ("Rock band", "en"),
        ("Pain complet", "fr"),
        ("Red local privada", "es"),
        ("bateria portatil", "es"),
        ("Настройка Docker Compose", "ru"),
    ],
)
def test_short_texts_are_detected(registry, text, code):
    languages = [registry.language(each) for each in ("en", "de", "es", "fr", "ru")]
    assert text_language(text, languages).name == code
    first = word_languages(text.split(), languages)[0]
    assert max(first, key=first.get) == code
