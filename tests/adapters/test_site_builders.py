"""The MkDocs plugin and the Sphinx extension, on real builds in English and Chinese."""

import io
import shutil
import tempfile
from urllib.parse import unquote, urlsplit

import pytest
import yaml
from bs4 import BeautifulSoup
from click.testing import CliRunner
from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles
from mkdocs.__main__ import cli as mkdocs_command
from playwright.sync_api import expect, sync_playwright
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.docutils import docutils_namespace

from clirsearch import Engine
from clirsearch.server import create_app
from helpers import need
from servers import serving

URL = "https://docs.example/"
PAGES = {
    "en": {
        "index": [("Office handbook", "This handbook explains how to use the computers.")],
        "backup": [
            ("Backups", "The server copies your files every night."),
            ("Change the schedule", "Open the settings and choose the hour."),
            ("Restore a file", "Choose a date and select the deleted file."),
        ],
        "printers": [("Printers", "Each floor has one printer, beside the kitchen.")],
    },
    "zh": {
        "index": [("办公室手册", "本手册说明如何使用电脑。")],
        "backup": [
            ("备份", "服务器每天夜里复制你的文件。"),
            ("更改时间表", "打开设置，选择时间。"),
            ("恢复文件", "选择日期，选中已删除的文件。"),
        ],
    },
}


class Project:
    """Sources in docs/en and docs/zh, the site in site/, and the index in index/."""

    def __init__(self, root):
        self.root, self.site, self.index = root, root / "site", root / "index"
        for language, pages in PAGES.items():
            (root / "docs" / language).mkdir(parents=True)
            for name, sections in pages.items():
                self.source(language, name).write_text(self.markup(name, sections), "utf-8")

    def source(self, language, name):
        return self.root / "docs" / language / f"{name}{self.suffix}"

    def build_language(self, language, **settings):
        folder = "" if language == "en" else f"{language}/"
        return self.build(
            f"docs/{language}", self.site / folder, URL + folder, language, **settings
        )

    def search(self, query, **settings):
        return Engine.open(self.index).search(query, correct=False, **settings).hits

    def opened(self, url):
        """The built page, and the element that the address opens."""
        assert url.startswith(URL)
        path = self.site / unquote(urlsplit(url).path[1:])
        page = BeautifulSoup(
            (path / "index.html" if path.is_dir() else path).read_bytes(), "html.parser"
        )
        anchor = unquote(urlsplit(url).fragment)
        return page, page.find(id=anchor) if anchor else page


class MkDocsProject(Project):
    suffix, themes = ".md", ("mkdocs", "material")
    unsearched = "---\nsearch: {exclude: true}\n---\n"

    def markup(self, name, sections):
        return "".join(f"{'##' if n else '#'} {h}\n\n{p}\n\n" for n, (h, p) in enumerate(sections))

    def build(self, docs, site, url, language="en", theme="mkdocs", command=("build",), **settings):
        config = {
            "site_name": "Menuword",
            "site_url": url,
            "docs_dir": docs,
            "site_dir": str(site),
            "theme": {"name": theme, "language": language, "font": False, "highlightjs": False},
            "markdown_extensions": [{"toc": {"permalink": True}}],
            "plugins": ["search", {"clirsearch": {"index": "index", **settings}}],
        }
        (self.root / "mkdocs.yml").write_text(yaml.dump(config))
        arguments = [*command, "-f", str(self.root / "mkdocs.yml")]
        done = CliRunner().invoke(mkdocs_command, arguments, catch_exceptions=False)
        return done.output + str(done.exception) if done.exit_code else ""

    def build_badly(self):
        self.source("en", "index").write_text("# Walrus\n\nA [walrus](nowhere.md).")
        return self.build_language("en", command=["build", "--strict"])


class SphinxProject(Project):
    suffix, themes = ".rst", ("alabaster", "sphinx_rtd_theme")
    unsearched = ":no-search:\n\n"

    def markup(self, name, sections):
        text = "".join(f"{h}\n{'=-'[n > 0] * 30}\n\n{p}\n\n" for n, (h, p) in enumerate(sections))
        return text + ".. toctree::\n   :glob:\n\n   *\n" * (name == "index")

    def build(
        self,
        docs,
        site,
        url,
        language="en",
        theme="alabaster",
        builder="html",
        strict=False,
        **settings,
    ):
        config = {
            "project": "Menuword",
            "extensions": ["clirsearch.adapters.sphinx"],
            "html_baseurl": url,
            "html_theme": theme,
            "language": {"zh": "zh_CN"}.get(language, language),
            "html_search_language": "en",
            "root_doc": "en/index" if docs == "docs" else "index",
            **{f"clirsearch_{key}": value for key, value in {"index": "index", **settings}.items()},
        }
        (self.root / "conf.py").write_text("".join(f"{k} = {v!r}\n" for k, v in config.items()))
        folders = self.root / docs, self.root, site, self.root / "doctrees" / docs
        warnings = io.StringIO()
        try:
            with docutils_namespace():
                app = Sphinx(
                    *folders, builder, status=None, warning=warnings, warningiserror=strict
                )
                app.build()
        except SphinxError as error:
            return str(error)
        return warnings.getvalue() if app.statuscode else ""

    def build_badly(self):
        self.source("en", "index").write_text("Walrus\n======\n\nA :doc:`walrus <nowhere>`.")
        return self.build_language("en", strict=True)


KINDS = {"mkdocs": MkDocsProject, "sphinx": SphinxProject}


@pytest.fixture(params=KINDS)
def project(request, tmp_path):
    return KINDS[request.param](tmp_path)


def assert_the_translations_are_one_hit(project):
    hit, *others = project.search("deleted date", prefer="zh")
    assert (hit.language, hit.headings[-1]) == ("zh", "恢复文件")
    assert [version.language for version in hit.translations] == ["en"]
    assert not any("Restore a file" in other.headings for other in others)
    assert project.opened(hit.url)[1].get_text().strip().startswith("恢复文件")
    page, section = project.opened(hit.translations[0].url)
    assert section.get_text().strip().startswith("Restore a file")
    assert page.select_one("script[src*='clirsearch-box.js']")


def test_two_builds_share_an_index_and_delete_only_their_own_pages(project):
    for language in PAGES:
        assert project.build_language(language, languages=["en", "zh"]) == ""
    assert_the_translations_are_one_hit(project)
    assert [hit.untranslated for hit in project.search("kitchen", prefer="zh")] == [True]
    assert project.search("Menuword OR previous OR navigation OR powered", languages="en") == ()
    hits = project.search("handbook backups schedule restore printers", k=50)
    assert {hit.language for hit in hits} == {"en", "zh"}
    for hit in hits:
        assert project.opened(hit.url)[1]
        assert not {"¶", "\uf0c1"} & set(hit.document.text + hit.title + "".join(hit.headings))

    project.source("en", "printers").unlink()
    project.source("en", "secret").write_text(
        project.unsearched + project.markup("", [("Kitchen", "A code.")])
    )
    assert project.build_language("en", languages=["en", "zh"]) == ""
    assert project.search("kitchen") == ()
    assert project.search("已删除", languages="zh")

    assert project.build_badly()
    assert project.search("walrus") == ()


def test_one_build_with_a_folder_a_language(project):
    settings = {"theme": project.themes[1], "exclude": ["#printers ~ p", "#printers > p"]}
    assert project.build("docs", project.site, URL, **settings) == ""
    assert_the_translations_are_one_hit(project)
    assert project.search("Menuword", languages="en") == ()
    assert project.search("printers") and not project.search("kitchen")


@pytest.mark.parametrize("index", ["site/index", "site"])
def test_the_index_is_not_published(project, index):
    assert "would be published" in project.build_language("en", index=index)
    assert not (project.root / index / "clirsearch.toml").exists()


def test_the_servers_address_is_checked(project):
    assert "such as /search/" in project.build_language("en", server="search.example.org")


@pytest.mark.parametrize("flags", [[], ["--clean"]])
def test_a_preview_leaves_the_index_alone(tmp_path, monkeypatch, flags):
    project, built = MkDocsProject(tmp_path), []
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(
        "mkdocs.livereload.LiveReloadServer.serve",  # it would not end
        lambda *_, **__: built.extend(tmp_path.glob("mkdocs_*/clirsearch-box.js")),
    )
    assert project.build_language("en", command=["serve", "--no-livereload", *flags]) == ""
    assert built
    assert not project.index.exists()


@pytest.mark.parametrize("builder", ["text", "singlehtml"])
def test_sphinx_indexes_only_a_site(tmp_path, builder):
    project = SphinxProject(tmp_path)
    assert project.build_language("en", builder=builder) == ""
    assert not project.index.exists()


@pytest.mark.slow
def test_the_box_works_in_each_theme_with_the_server_under_a_path(tmp_path):
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    need(chromium, "apt install chromium")
    app, themes = FastAPI(), []
    with serving(app) as address, sync_playwright() as playwright:
        for name, kind in KINDS.items():
            project = kind(tmp_path / name)
            for theme in project.themes:
                site, url = tmp_path / "public" / theme, f"{address}/{theme}/"
                assert (
                    project.build("docs/en", site, url, theme=theme, index=str(tmp_path / "index"))
                    == ""
                )
                themes.append(theme)
        app.mount("/search", create_app(Engine.open(tmp_path / "index")))
        app.mount("/", StaticFiles(directory=tmp_path / "public", html=True))
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.route(lambda url: not url.startswith(address), lambda route: route.abort())
        for theme in themes:
            page.goto(f"{address}/{theme}/")
            expect(page.locator("clir-search[overlay]").get_by_role("button")).to_be_visible()
            expect(page.locator("input[name=q]:visible, input[name=query]:visible")).to_have_count(
                0
            )
            page.keyboard.press("/")
            page.keyboard.type("printers")  # p, n and s are the themes' shortcuts
            expect(page.locator("clir-search input")).to_have_value("printers")
            expect(page.locator("clir-search a[href*='/printers']").first).to_be_visible()
            assert page.url == f"{address}/{theme}/"

        page.route("**/search/static/*", lambda route: route.abort())
        with page.expect_console_message(lambda said: "keeps its search" in said.text):
            page.goto(f"{address}/alabaster/")
        expect(page.locator("input[name=q]")).to_be_visible()
