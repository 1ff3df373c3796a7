"""All sources under one model, and the kinds of wrong translation that short queries suffered."""

import pytest

from clirsearch import Dictionaries, Document, Engine, MissingError, Strategy
from clirsearch.lexicon.mixing import MixedLexicon
from clirsearch.lexicon.table import FileTable, Row
from helpers import choices, ids, word


@pytest.fixture
def weights_of_house(own_home, tmp_path, registry):
    """Of 房子, which CC-CEDICT has, beside tables that have each seen one translation."""
    languages = {code: registry.language(code) for code in ("zh", "en")}
    stores = Engine.translator(list(languages))._deployment.dictionaries.lexicon(languages).stores

    def mix(*seen):
        folder = tmp_path / str(len(list(tmp_path.iterdir())))
        folder.mkdir()
        for kind, text, count in seen:
            FileTable.write(folder, kind, "zh", "en", [Row("房子", "房子", text, count)])
        lexicon = MixedLexicon(stores, languages, FileTable.find([folder], "zh", "en"))
        return {sense.text: sense.weight for sense in lexicon.lookup("房子", "zh", "en")}

    return mix


def test_a_table_takes_more_of_a_word_the_more_it_has_seen(weights_of_house):
    once, often = (weights_of_house(("interface-strings", "hut", n)) for n in (1, 300))
    assert 0 < once["hut"] < often["hut"]
    assert often["hut"] > often["house"] > 0
    assert sum(once.values()) < sum(often.values()) < 1


def test_what_is_learned_outranks_what_is_shipped(weights_of_house):
    mixed = weights_of_house(("interface-strings", "hut", 20), ("learned", "cabin", 20))
    assert mixed["cabin"] > mixed["hut"] > 0


def test_an_unsure_model_adds_little_to_a_dictionary(weights_of_house):
    unsure, sure = (weights_of_house(("sentence-model", "hut", n)) for n in (0.1, 0.8))
    assert unsure["hut"] < 0.05 * unsure["house"]
    assert unsure["hut"] < sure["hut"]


def test_a_lone_guess_is_shown_as_one_and_searched_weakly(own_home, cli):
    rows = [Row("quifl", "quiflo", "zither", 0.1)]
    FileTable.write(own_home / "tables", "sentence-model", "es", "en", rows)
    result = Engine.translator(["es", "en"]).translate("quiflo perro", to="en")
    guess, sure = (word(result, each) for each in ("quiflo", "perro"))
    assert (guess.candidates[0].text, guess.is_guess, sure.is_guess) == ("zither", True, False)
    weak, strong = result.translations["en"].tree.should
    assert weak.boost < strong.boost < 1
    explained = cli("translate", "quiflo perro", "--languages", "es,en", "--explain").out
    assert "zither (a guess)" in explained
    assert "sentence-model 0." in explained


def test_a_look_up_shows_the_evidence_of_the_lexicon(cli, own_home):
    (row,) = cli("dict", "lookup", "toallas", "--from", "es", "--json").rows
    best = row["senses"][0]
    assert (best["text"], best["headword"]) == ("towel", "toalla")
    assert {("wordnets", "lemma"), ("translation-graph", "lemma")} <= {
        (each["source"], each["route"]) for each in best["evidence"]
    }


def test_the_documents_own_word_for_a_translation_is_searched(make_engine):
    engine = make_engine({"a": "A tall closet.", "b": "A low table."}, other="de")
    assert ids(engine.search("Kleiderschrank", strategy=Strategy(tables=["wordnets"]))) == ["a"]
    assert ids(engine.search("шафа", reader="uk")) == ["a"]


def test_a_glossary_outranks_the_tables(make_engine, tmp_path):
    engine = make_engine({"a": "Print the page. Print it again."})
    (tmp_path / "terms.tsv").write_text("打印\ttypeset\n", "utf-8")
    Dictionaries(tmp_path / "index").add(tmp_path / "terms.tsv", "zh", "en")
    assert choices(engine.translate("打印"), "打印")[:2] == ["typeset", "print"]


def test_two_languages_are_joined_through_english(own_home, tmp_path):
    engine = Engine.create(tmp_path / "index", ["zh", "de"])
    texts = {"password": "Das Passwort ist geheim.", "window": "Das Fenster ist offen."}
    engine.add(Document(id, text, language="de") for id, text in texts.items())
    assert ids(engine.search("密码")) == ["password"]
    assert ">" in word(engine.translate("密码"), "密码", "de").candidates[0].origin


@pytest.mark.parametrize(("code", "dog"), [("es", "perro"), ("fr", "chien"), ("ru", "собака")])
def test_a_language_needs_no_dictionary(own_home, code, dog):
    engine = Engine.translator([code, "en"])
    assert choices(engine.translate(dog, to="en"), dog)[0] == "dog"
    assert choices(engine.translate("dog", to=code), "dog", code)[0].lower() == dog


def test_a_name_is_shown_whole(demo):
    assert choices(demo.translate("成龙"), "成龙")[0] == "Jackie Chan"


def test_spelling_alone_makes_no_derivation(make_engine):
    engine = make_engine(
        {"page": "Turn the page.", "cell": "Select a cell.", "no": "A cellist at the pageant."}
    )
    assert (ids(engine.search("页")), ids(engine.search("单元格"))) == (["page"], ["cell"])


def test_a_compound_is_not_split_into_function_words(make_engine):
    engine = make_engine({"a": "Page templates are for pages, since templates help."}, other="de")
    found = choices(engine.translate("Seitenvorlagen"), "Seitenvorlagen")
    assert found[0].endswith(" template")
    assert not {"for", "since"} & {text.split()[0] for text in found}


@pytest.mark.parametrize(
    ("code", "typed", "text"),
    [("zh", "Python", "这是用 Python 写的程序。"), ("ja", "ssh", "ssh の設定を変更します。")],
)
def test_a_name_that_the_documents_hold_stays_as_typed(make_engine, code, typed, text):
    engine = make_engine({str(n): text for n in range(3)}, other=code)
    assert engine.translate(typed, to=code).translations[code].text == typed


def test_a_commands_name_stays_as_typed_where_the_documents_use_it_so(make_engine):
    texts = [
        "用 cat 命令显示文件的内容。",
        "用 sed 和 cat 编辑的文件。",
        "top 显示的进程。",
        "退出 top 的方法。",
    ]
    engine = make_engine({str(n): text for n, text in enumerate(texts)})
    for name in ("sed", "cat", "top"):
        assert engine.translate(name, to="zh").translations["zh"].text == name


def test_loans_follow_the_documents(make_engine):
    def shown(engine, *generators):
        strategy = Strategy(generators=["dictionary", *generators], weighter="none", tables=[])
        return engine.translate("python", to="zh", strategy=strategy).translations["zh"].text

    manual = make_engine({str(n): "这是用 python 写的程序。" for n in range(3)})
    zoo = make_engine({str(n): "动物园的蟒蛇很长。" for n in range(3)}, name="zoo")
    assert shown(manual, "loans") == "python"
    assert shown(zoo, "loans") == shown(zoo) != "python"


def test_a_gloss_is_not_cut_down_to_a_common_word(make_engine):
    texts = {f"n{n}": f"Students become teachers after {n} years." for n in range(5)}
    engine = make_engine({**texts, "film": "Jackie Chan made a new film."})
    assert engine.translate("成龙", to="en").translations["en"].text == "Jackie Chan"


@pytest.mark.parametrize("query", ["imprimer le fichier", "imprimir el archivo", "печать в файл"])
def test_a_language_with_only_tables_is_guessed_and_leaves_no_function_word(cli, query):
    assert cli("translate", query, "--json").rows[0]["translations"]["en"]["text"] == "print file"


@pytest.mark.parametrize(
    ("code", "query"), [("es", "carpeta para archivos"), ("fr", "répertoire des fichiers")]
)
def test_a_function_word_does_not_take_the_senses_of_its_stem(code, query):
    shown = Engine.translator([code, "en"]).translate(query).translations["en"].text
    assert shown in ("file folder", "file directory")


@pytest.mark.parametrize(
    ("query", "code", "shown"), [("phone", "zh", {"手机", "电话"}), ("用", "en", {"use"})]
)
def test_a_slip_of_the_aligner_does_not_outvote_the_dictionaries(demo, query, code, shown):
    best = demo.translate(query).translations[code].words[0].candidates[0]
    assert best.text in shown


def test_the_light_verb_of_a_gloss_finds_nothing_by_itself(make_engine):
    engine = make_engine({"pills": "This medicine is bitter.", "flight": "The flight takes a day."})
    assert ids(engine.search("吃药")) == ["pills"]


def test_a_files_name_is_shown_as_typed_where_the_documents_have_it(make_engine):
    engine = make_engine({"apt": "请编辑 sources.list 文件。", "lists": "来源的列表。列表的来源。"})
    assert engine.translate("edit sources.list").translations["zh"].text == "编辑 sources.list"


def test_a_look_up_passes_over_a_guessed_language_that_lacks_its_extra(install, monkeypatch):
    def missing(*_):
        raise MissingError("sudachipy is not installed")

    install("ja")
    monkeypatch.setattr("clirsearch_plugins.languages.japanese.morphemes", missing)
    assert list(Dictionaries().lookup("爬虫")) == [("zh", "en")]
    with pytest.raises(MissingError, match="sudachipy"):
        Dictionaries().lookup("爬虫", "ja")
