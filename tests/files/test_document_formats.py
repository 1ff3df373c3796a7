import shutil
from pathlib import Path

import pytest

from clirsearch import ConfigError, Engine, InputError, read_documents, read_passages, read_queries
from clirsearch.cli import main
from clirsearch.plugin import Document, DocumentFormat, hookimpl
from clirsearch.testing import check_document_format
from helpers import ROOT, ids

SAMPLES = Path(__file__).with_name("samples")
REFUND = "购买后三十天内可以退款。"


@pytest.fixture
def read(tmp_path):
    def read(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_documents(tmp_path / name))

    return read


def test_wrapped_lines_and_radicals_are_found(make_engine):
    engine = make_engine()
    engine.add(read_documents(SAMPLES.glob("wrapped-zh.*")), learn=False)

    def found(query):
        return {Path(id).suffix for id in ids(engine.search(query))}

    for query in ("人工智能", '"信用卡"', "信用卡 AND 服务"):
        assert found(query) == {".md", ".txt", ".pdf"}, query
    for query in ("文件", "用户", "人民", "长江", "食品"):
        assert ".pdf" in found(query), query


@pytest.mark.parametrize(
    "text", ["北京\n大学\n上海", f"退款\n{REFUND}", "第一段的结尾\n\n第二段。", "café\ncrème"]
)
def test_lists_headings_and_paragraphs_keep_their_lines(read, text):
    assert read("d.txt", text)[0].text == text


def test_the_samples_in_a_folder(tmp_path):
    for name in ("feed.xml", "page.mdx", "page.rst", "toml-front.md", "yaml-folded.md"):
        shutil.copy(SAMPLES / name, tmp_path)
    documents = list(read_documents(tmp_path))
    assert [(d.title, d.text, d.language, d.date) for d in documents] == [
        ("New kettles", "Steel kettles are here.", None, None),
        ("Holiday hours", "We close on Monday.", None, None),
        ("安装", "先安装命令行工具。", None, None),
        ("退款政策", REFUND, None, None),
        ("退款政策", REFUND, None, "2024-03-05"),
        ("Refund policy", "You may return goods within thirty days.", "de", "2024-03-05"),
    ]
    assert [each.id for each in documents[:2]] == ["n1", "n2"]
    assert documents[4].fields == {"draft": False, "tags": ["billing"]}


def test_a_page_in_a_language_that_the_index_lacks_is_still_added(make_engine):
    engine = make_engine()
    engine.add(read_documents(SAMPLES / "yaml-folded.md"), learn=False)
    assert [each.language for each in engine.documents()] == ["en"]


def test_a_password_in_front_matter_is_no_field(read):
    [page] = read("d.md", "---\npassword: x\nmenu: {a: b}\nbrand: Aro\n---\nTea.")
    assert (page.text, page.fields) == ("Tea.", {"brand": "Aro"})


MDX = """import {
  Tabs } from './tabs'
export const meta = {
  a: '}',

  b: 2 }

# Setup {#setup}

{/* it's hidden */}
<Tabs items={[{a: 1}]}
  onChange={() => go(1 > 0)}>
    <Tab label="Linux">
        Run **it** with `<Tab> {x}`{props.name}, if 1 < 2.
    </Tab>
</Tabs>

We also
import tea.

```js
import a from 'b'
```
"""
RST = """:date: 2024-03-05
:tags: tea, care

.. _care:

Kettle *care*
=============

.. a comment
.. |name| replace:: Aro
.. include:: other.txt
.. raw:: html

   <b>raw</b>

.. csv-table::
   :file: other.txt

.. toctree::
   :maxdepth: 2

   hidden

See :ref:`the guide <guide>`, :func:`boil` and `our shop <https://example.org>`_ of |name|.

.. versionadded:: 2.0
   Use **vinegar**.

.. code-block:: python
   :linenos:

   boil(*cups)

信用
卡
"""


def test_mdx_has_no_code_but_what_it_shows(read):
    [page] = read("d.mdx", MDX)
    lines = ["Linux", "Run it with <Tab> {x}, if 1 < 2.", "We also import tea."]
    assert (page.title, page.text.split("\n")) == ("Setup", [*lines, "import a from 'b'"])


def test_rst_takes_sphinx_markup_and_includes_nothing(read, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.txt").write_text("included")
    [page] = read("d.rst", RST)
    assert (page.title, page.date) == ("Kettle care", "2024-03-05")
    assert page.fields == {"tags": ["tea", "care"]}
    first = "See the guide, boil and our shop of Aro."
    assert page.text.split("\n") == [first, "2.0", "Use vinegar.", "boil(*cups)", "信用卡"]


@pytest.mark.parametrize(
    "feed",
    [
        '<rss xmlns:c="c"><channel><title>Shop</title><item><title>A &amp; B</title>'
        "<link>https://example.org/茶</link><pubDate>Tue, 05 Mar 2024 10:00:00 GMT</pubDate>"
        "<description>Short</description><category>tea</category>"
        "<c:encoded><![CDATA[<h1>Green</h1><p>tea</p>]]></c:encoded></item></channel></rss>",
        '<feed xmlns="http://www.w3.org/2005/Atom" xml:base="https://example.org/"><entry>'
        '<title type="html">A &amp;amp; &lt;b>B&lt;/b></title><link rel="edit" href="e"/>'
        '<link href="茶"/><updated>2024-03-05T10:00:00+00:00</updated><category term="tea"/>'
        '<content type="xhtml"><div><p>Green</p><p>tea</p></div></content></entry></feed>',
        '<r:RDF xmlns:r="r" xmlns:dc="d" xmlns="http://purl.org/rss/1.0/"><channel/><item>'
        "<title>A &amp; B</title><link>https://example.org/茶</link><dc:subject>tea</dc:subject>"
        "<dc:date>2024-03-05T10:00:00+00:00</dc:date><description>Green&lt;br>tea</description>"
        "</item></r:RDF>",
    ],
    ids=["rss2", "atom", "rss1"],
)
def test_feeds(read, feed):
    [item] = read("feed.xml", feed)
    assert (item.title, item.text, item.fields) == ("A & B", "Green\ntea", {"tags": ["tea"]})
    assert (item.url, item.date) == ("https://example.org/%E8%8C%B6", "2024-03-05T10:00:00+00:00")


def test_a_folders_other_files_are_counted(tmp_path, caplog):
    site = shutil.copytree(SAMPLES / "mkdocs-site", tmp_path / "site")
    site.chmod(0o755)
    shutil.copy(SAMPLES / "feed.xml", site)
    (site / "sitemap.xml").write_text("<urlset/>")
    (tmp_path / "package.json").write_text('{"name": "docs"}')
    assert [each.title for each in read_documents(tmp_path)] == ["Tea"]
    assert "other types: 1 .xml" in caplog.text
    assert "3 files that hold no documents" in caplog.text
    (tmp_path / "export.json").write_text('[{"id": 1, "name": "a"}]')
    with pytest.raises(InputError, match="it has no text"):
        list(read_documents(tmp_path))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        *(
            (f"d{s}", b"PK\3\4\0\0", f"{s} files cannot")
            for s in (".doc", ".pptx", ".epub", ".zip")
        ),
        ("d.PNG", b"\x89PNG\r\n", ".png files cannot"),
        ("d.rtf", r"{\rtf1 tea}", ".rtf files cannot"),
        ("d.bin", b"\x7fELF\0\0\0\0", "binary .bin files cannot"),
        ("sitemap.xml", "<urlset/>", "a sitemap holds no documents"),
        ("d.rss", "<rss><item>", "the XML is broken"),
    ],
)
def test_other_types_are_refused_by_name(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


@pytest.mark.parametrize(
    ("name", "sample"),
    [
        ("feed", "feed.xml"),
        ("html", "sphinx-nav.html"),
        ("markdown", "toml-front.md"),
        ("mdx", "page.mdx"),
        ("pdf", "wrapped-zh.pdf"),
        ("rst", "page.rst"),
        ("text", "wrapped-zh.txt"),
        ("json", ROOT / "examples/news.en.jsonl"),
        ("table", ROOT / "examples/queries.tsv"),
    ],
)
def test_built_in_formats_conform(registry, name, sample):
    check_document_format(name, SAMPLES / sample, plugins=registry)


def test_the_check_names_a_broken_rule(tmp_path):
    class Careless(DocumentFormat):
        name, suffixes = "careless", (".note",)

        def read(self, file):
            yield Document("", file.text().split()[0])

    class Plugin:
        @hookimpl
        def clirsearch_document_formats(self):
            return [Careless]

    (tmp_path / "a.note").write_text("tea")
    with pytest.raises(AssertionError, match="a damaged file"):
        check_document_format("careless", tmp_path / "a.note", plugins=[Plugin()])


PLUGIN = """
from clirsearch.plugin import Document, DocumentFormat, hookimpl

class Notes(DocumentFormat):
    name, suffixes = "notes", (".note",)

    def read(self, file):
        yield Document("", file.text().removeprefix("note: "))

@hookimpl
def clirsearch_document_formats():
    return [Notes]
"""


def test_a_plugins_format_reaches_every_reader(make_engine, tmp_path):
    make_engine()
    plugin, note = tmp_path / "notes.py", tmp_path / "docs/a.note"
    plugin.write_text(PLUGIN)
    note.parent.mkdir()
    note.write_text("note: Green tea.")
    assert list(read_passages(note, plugins=[plugin])) == ["Green tea."]
    assert read_queries(note, plugins=[plugin])[0].text == "Green tea."
    with pytest.raises(ConfigError, match="unknown format 'notes'"):
        list(read_documents(note, format="notes"))
    main(["index", str(note.parent), "--index", str(tmp_path / "index"), "--plugin", str(plugin)])
    assert [each.text for each in Engine.open(tmp_path / "index").documents()] == ["Green tea."]
