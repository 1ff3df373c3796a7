import bz2
import gzip
import io
import json
import lzma
import subprocess
import unicodedata
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch import Engine, InputError, read_documents, read_queries
from clirsearch.files import text as text_module
from clirsearch.plugin import InputFile, read_tables, table_lines
from helpers import ids


@pytest.fixture
def read(tmp_path):
    def read(name, content, reader=read_documents, **settings):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [(each.id, each.text) for each in reader(path, **settings)]

    return read


@pytest.mark.parametrize(
    ("text", "encodings"),
    [
        ("图书馆", "gbk utf-8-sig utf-16 utf-16-be utf-32"),
        ("市立圖書館星期一休館，電影院照常營業。", "big5 gbk"),
        ("図書館は月曜日に休みます", "shift_jis euc_jp iso2022_jp"),
        ("Müller", "cp1252 utf-16-le"),
        ("Ärger über „Größe“ – 5 €", "cp1252"),
        ("één café, geïnd", "cp1252"),
    ],
)
def test_encodings(read, text, encodings):
    for encoding in encodings.split():
        assert read("d.csv", f'id,text\r\n1,"{text}"\r\n'.encode(encoding)) == [("1", text)], (
            encoding
        )


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Größe über", "mac_roman"),
        ("Größe über", "cp850"),
        ("книга", "cp1251"),
        ("był żółty", "cp1250"),
        ("図書", "euc_jp"),
    ],
)
def test_an_unclear_encoding_is_never_misread(read, text, encoding):
    content = f"id,text\n1,a\n2,{text}\n".encode(encoding)
    try:
        assert read("d.csv", content)[1] == ("2", text)
    except InputError as error:
        assert "d.csv, line 3" in str(error)
        assert "--encoding" in str(error)
    assert read("d.csv", content, encoding=encoding)[1] == ("2", text)


def test_the_encoding_is_judged_where_ascii_ends_and_a_stray_byte_is_named(read):
    plain = "id,text\n" + "".join(f"{n},{'a' * 99}\n" for n in range(9_000))
    assert read("d.csv", f"{plain}x,Müller\n".encode("cp1252"))[-1] == ("x", "Müller")
    with pytest.raises(InputError, match="line 9003: this is not utf-8"):
        read("d.csv", f"{plain}x,Müller\n".encode() + b"y,M\xfcller\n")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("d.csv", 'id,text\n1,"Café, warm"\n2,tea\n'),
        ("d.csv", "Our export;;\r\n\r\n ID ;Text;\r\n1;Café, warm;\r\n;;\r\n2;tea;\r\n"),
        ("d.csv", "sep=|\rtext|id\rCafé, warm|1\rtea|2"),
        ("d.tsv", unicodedata.normalize("NFD", "1\tCafé, warm\n2\ttea\n")),
        ("d.tsv", 'id\tbody\n1\t"Café, warm"\n2\ttea\n'),
        ("d.json", '[\n {"id": 1.0, "text": "Cafe\\u0301, warm"},\n {"ID": 2, "Text": "tea"}\n]'),
        ("d.json", '{\n "documents": [{"id": 1, "text": "Café, warm"}, {"id": 2, "text": "tea"}]}'),
        ("d.json", '{"documents": [{"id": 1, "text": "Café, warm"}, {"id": 2, "text": "tea"}]}'),
        ("d", '\ufeff{"_id": 1, "text": "Café, warm"}\n\n\ufeff{"id": "2", "contents": "tea"}'),
        (
            "d.xml",
            '<topics><topic number="1"><query>Café, warm</query></topic>'
            '<topic number="2"><title>tea</title></topic></topics>',
        ),
        (
            "d.topics",
            "<top>\n<num> Number: 1\n<title> Topic: Café, warm\n<desc> Long\n"
            "</top><top><num>2<title>tea",
        ),
    ],
)
def test_the_same_records_in_every_shape(read, name, content):
    expected = [("1", "Café, warm"), ("2", "tea")]
    assert read(name, content) == read(name, content, read_queries) == expected
    for suffix, module in (("gz", gzip), ("bz2", bz2), ("xz", lzma)):
        assert read(f"{name}.{suffix}", module.compress(content.encode())) == expected


def test_quotes_in_a_plain_tsv_are_text(read):
    rows = [("1", '"hot dog"'), ("2", '"a, b'), ("3", 'c" d')]
    assert read("q.tsv", "\n".join(map("\t".join, rows)), read_queries) == rows


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("d.csv", "Nr,Inhalt\n1,a", r"line 1: .*--column text=NAME \(it has: Nr, Inhalt"),
        ("d.csv", "id,text\n1,a\n2,b,c", "line 3: it has 3 cells under 2"),
        ("d.csv", 'id,text\n1,"a\n2,b', "line 2: the quotes"),
        ("d.csv", "id,text,Text\n1,a,b", "same name"),
        ("d.json", '[{"id": 1, "text": "a"},\n{"id": 2}]', "line 2: it has no text"),
        ("d.json", '[{"id": 1, "text": "a"},\n', "not JSON"),
        ("d.jsonl", '{"id": 1, "text": "a"}\n{"id": ', "line 2: it is not JSON"),
        ("d.jsonl", '{"a":' * 100_000, "nests more than"),
        ("d.txt.gz", gzip.compress(b"some text", mtime=0)[:-9], "cut short"),
        ("d.txt", b"\x7fELF\0\0\0\0", "not text"),
        ("d.csv", "id,text\n1,Größe\0\n2,tea\n", "line 2: this is not text"),
        ("d.pdf", b"%PDF-1.4", "cannot be read as PDF"),
        ("d.docx", b"PK", "cannot be read as docx"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_files_are_named_with_the_cause(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_office_files(read):
    import docx
    import openpyxl
    from matplotlib.figure import Figure

    word, book, figure, files = (
        docx.Document(),
        openpyxl.Workbook(),
        Figure(),
        [io.BytesIO() for _ in range(3)],
    )
    word.add_paragraph("图书馆")
    word.add_table(1, 1).cell(0, 0).text = "in a table"
    word.save(files[0])
    for row in (["Title"], ["ID", "Text"], [7.0, "tea"]):
        book.active.append(row)
    book.save(files[1])
    figure.text(0.1, 0.5, "library hours")
    figure.savefig(files[2], format="pdf")
    assert read("d.docx", files[0].getvalue())[0][1] == "图书馆\nin a table"
    assert read("d.xlsx", files[1].getvalue()) == [("7", "tea")]
    assert read("d.pdf", files[2].getvalue())[0][1] == "library hours"


def test_standard_input_named_columns_and_filters(tmp_path):
    table = "Nr;Inhalt;Shop\n1;市立图书馆;a\n2;The library;b\n".encode("gbk")
    command = [
        "clirsearch",
        "index",
        "-",
        "--format",
        "csv",
        "--column",
        "id=nr",
        "--column",
        "text=Inhalt",
    ]
    subprocess.run(command, input=table, cwd=tmp_path, check=True)
    result = Engine.open(tmp_path / "indexes/default").search("library", filters={"Shop": "a"})
    assert (ids(result), result.hits[0].document.fields) == (["1"], {"Shop": "a"})


@given(st.text("ae\u0301\r\n猫", max_size=60), st.sampled_from(["utf-8", "utf-16"]))
def test_lines_do_not_depend_on_where_blocks_end(tmp_path, monkeypatch, text, encoding):
    (tmp_path / "t").write_bytes(text.encode(encoding))
    file = InputFile(tmp_path / "t", encoding)
    monkeypatch.setattr(text_module, "_BLOCK", 1000)
    whole = list(file.lines())
    monkeypatch.setattr(text_module, "_BLOCK", 5)
    assert list(file.lines()) == whole


CELL = st.text("a猫\"',;=+ -", min_size=1, max_size=6).filter(lambda cell: cell == cell.strip())


@given(st.lists(st.lists(CELL, min_size=2, max_size=2), max_size=5), st.sampled_from(",\t"))
def test_written_tables_read_back(tmp_path, rows, separator):
    path, rows = tmp_path / ("t.csv" if separator == "," else "t.tsv"), [["a", "b"], *rows]
    path.write_text("".join(table_lines(rows, separator)), "utf-8")
    assert [cells for _, cells in next(read_tables(InputFile(path), exported=True))] == rows


@given(st.lists(st.text(st.characters(codec="utf-8"), max_size=20)), st.sampled_from([None, 1]))
def test_json_arrays_read_back(read, monkeypatch, texts, indent):
    monkeypatch.setattr(text_module, "_BLOCK", 7)
    content = json.dumps([{"id": n, "text": text} for n, text in enumerate(texts)], indent=indent)
    assert [text for _, text in read("d.json", content)] == [
        unicodedata.normalize("NFC", t) for t in texts
    ]


PIECES = [
    b"id",
    b"text",
    b",",
    b"\t",
    b"\n",
    b'"',
    b"{",
    b"}",
    b"[",
    b"]",
    b":",
    b"1",
    b"\xff",
    b"\xe7\x8c\xab",
    b"<top>",
    b"<title>",
]


@given(st.lists(st.sampled_from(PIECES), max_size=30))
def test_any_bytes_give_documents_or_an_input_error(read, pieces):
    for suffix in (".csv", ".tsv", ".json", ".jsonl", ".topics", ".html", ".md", ".txt", ""):
        with suppress(InputError):
            assert all(id for id, _ in read(f"d{suffix}", b"".join(pieces)))


@pytest.mark.parametrize(
    ("name", "content", "texts"),
    [
        ("q.tsv", "1\tsnake\n2\tbody\n3\t'@home'", ["snake", "body", "'@home'"]),
        ("q.txt", "web, content\nsecond", ["web, content", "second"]),
        ("q.json", '{"total": 1, "hits": [{"id": 1, "text": "a"}]}', ["a"]),
        ("q.tsv", 'id\ttext\n1\t"a\tb\nc"', ["a\tb\nc"]),
        ("q.md", "The <script> tag.\n\nMore.", ["The tag.\nMore."]),
        ("q.html", "<main></main><p>a<main>b</main><main>c</main>", ["b\nc"]),
    ],
)
def test_text_is_not_taken_for_markup_or_a_header(read, name, content, texts):
    assert [text for _, text in read(name, content, read_queries)] == texts


def test_each_sheet_has_its_own_header(read, caplog):
    import openpyxl

    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in ([("id", "text"), (1, "a")], [("text", "id"), ("b", 2)], [("Made by", "us")]):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    assert read("d.xlsx", file.getvalue()) == [("1", "a"), ("2", "b")]
    assert "left out a sheet" in caplog.text


def test_a_mistyped_column_and_a_file_without_topics_are_errors(read):
    with pytest.raises(InputError, match="no record has 'Nmae'"):
        read("d.csv", "id,text,Name\n1,a,b", columns={"title": "Nmae"})
    with pytest.raises(InputError, match="no <top>"):
        read("d.trec", "<DOC>a</DOC>")
