import gzip

import pytest

from clirsearch.errors import StorageError
from clirsearch.files.home import data_home
from clirsearch.lexicon.table import FORMAT, FileTable, Row

ROWS = [
    Row("hoj", "hoja", "sheet", 12.5),
    Row("hoj", "hoja", "leaf", 2.0),
    Row("hoj", "hojas", "sheets", 3.0),
    Row("hoj de calcul", "hoja de cálculo", "spreadsheet", 4.0),
    Row("red", "red", "network", 0.25),
]


def write(folder, rows=ROWS):
    folder.mkdir(exist_ok=True)
    return FileTable.write(folder, "interface-strings", "es", "en", rows)


def test_rows_read_back(tmp_path):
    write(tmp_path, reversed(ROWS))
    (table,) = FileTable.find([tmp_path], "es", "en")
    assert table.kind == "interface-strings"
    assert list(table.starting("")) == ROWS
    assert list(table.starting("hoj ")) == [ROWS[3]]
    assert table.rows("hoj") == ROWS[:3]
    assert table.rows("ho") == table.rows("zzz") == []
    assert list(FileTable.find([tmp_path], "en", "es")) == []


def test_the_order_of_the_rows_does_not_change_the_file(tmp_path):
    assert write(tmp_path / "a").read_bytes() == write(tmp_path / "b", ROWS[::-1]).read_bytes()


def test_the_first_folder_wins(tmp_path):
    write(tmp_path / "own", [Row("red", "red", "net", 1.0)])
    write(tmp_path / "shipped")
    (table,) = FileTable.find([tmp_path / "own", tmp_path / "shipped"], "es", "en")
    assert [row.text for row in table.rows("red")] == ["net"]


def test_a_newer_format_is_refused(tmp_path):
    write(tmp_path).write_bytes(gzip.compress(f"# format {FORMAT + 1}\n".encode()))
    (table,) = FileTable.find([tmp_path], "es", "en")
    with pytest.raises(StorageError, match="upgrade clirsearch"):
        table.rows("red")


@pytest.mark.parametrize(
    "damage",
    [lambda data: data[:-20], lambda _: b"", lambda _: b"text", lambda _: gzip.compress(b"a\tb")],
    ids=["cut short", "empty", "not compressed", "no header"],
)
def test_damage_is_named(tmp_path, damage):
    path = write(tmp_path)
    path.write_bytes(damage(path.read_bytes()))
    (table,) = FileTable.find([tmp_path], "es", "en")
    with pytest.raises(StorageError, match=f"{path.name} is damaged"):
        table.rows("red")


@pytest.mark.usefixtures("own_home")
def test_a_large_table_is_read_whole_whatever_its_cached_copy_holds(tmp_path):
    rows = [Row(f"t{n // 3:04}", f"k{n:05}", "some translation", 1.0) for n in range(6000)]
    copy = data_home() / "cache" / "es-en.interface-strings.tsv"
    for number, own in enumerate([rows, rows, rows[3:], rows[3:]]):
        write(tmp_path / str(number), own)
        if number == 3:
            copy.write_bytes(copy.read_bytes().replace(b"some", b"same"))
        (table,) = FileTable.find([tmp_path / str(number)], "es", "en")
        assert list(table.starting("")) == own
        assert [row for term in sorted({r.term for r in rows}) for row in table.rows(term)] == own
