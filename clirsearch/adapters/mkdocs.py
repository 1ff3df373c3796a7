"""The MkDocs plugin `clirsearch`: indexes the built site and puts the box into the theme."""

import tempfile
from pathlib import Path

from clirsearch.adapters import builds
from clirsearch.errors import ClirsearchError, import_extra

import_extra("mkdocs", "mkdocs")

from mkdocs.config import config_options as options  # noqa: E402
from mkdocs.config.base import Config  # noqa: E402
from mkdocs.config.defaults import MkDocsConfig  # noqa: E402
from mkdocs.exceptions import Abort, PluginError  # noqa: E402
from mkdocs.plugins import BasePlugin, event_priority, get_plugin_logger  # noqa: E402
from mkdocs.structure.files import File, Files  # noqa: E402

log = get_plugin_logger("clirsearch")


class Settings(Config):  # type: ignore[no-untyped-call]
    """What may stand under `clirsearch:` in mkdocs.yml. docs/sites.md explains each."""

    index = options.Type(str, default=builds.INDEX)
    server = options.Type(str, default=builds.SERVER)
    base_url = options.Type(str, default="")
    languages = options.ListOfItems(options.Type(str), default=[])
    include = options.ListOfItems(options.Type(str), default=[])
    exclude = options.ListOfItems(options.Type(str), default=[])


class SearchPlugin(BasePlugin[Settings]):  # type: ignore[no-untyped-call]
    """MkDocs makes this and calls its hooks."""

    _build: builds.Build | None = None
    _has_command = False
    _script = ""

    def on_startup(self, *, command: str, dirty: bool) -> None:
        self._has_command = True

    def on_config(self, config: MkDocsConfig) -> None:
        try:
            self._prepare(config)
        except ClirsearchError as error:
            raise PluginError(f"clirsearch: {error}") from error

    def on_env(self, env: object, /, *, config: MkDocsConfig, files: Files) -> None:
        if self._build:
            wanted = (file for file in files.documentation_pages() if not _is_excluded(file))
            self._build.pages.update(Path(file.abs_dest_path) for file in wanted)

    @event_priority(-200)  # after the plugins that still write pages
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        if self._script:  # not by File.generated, on which mkdocs-static-i18n fails
            Path(config.site_dir, builds.SCRIPT).write_text(self._script, "utf-8")
        # `--strict` fails a build only after this hook, so a command indexes as it shuts down.
        if not self._has_command:
            self._index()

    def on_build_error(self, *, error: Exception) -> None:
        self._build = None

    def on_shutdown(self) -> None:
        self._index()

    def _prepare(self, config: MkDocsConfig) -> None:
        settings = self.config
        self._script = settings.server and builds.box_script(settings.server)
        if self._script and builds.SCRIPT not in config.extra_javascript:
            config.extra_javascript.append(builds.SCRIPT)
        if _is_preview(config):
            log.info("A preview is not indexed; `mkdocs build` updates the index.")
        # A plugin for translations builds again for each language, into the same site.
        elif self._build is None:
            self._build = builds.Build(
                Path(config.site_dir),
                [Path(config.docs_dir)],
                Path(config.config_file_path or "mkdocs.yml").parent / settings.index,
                settings.base_url or config.site_url or "/",
                settings.languages,
                settings.include,
                settings.exclude,
            )

    def _index(self) -> None:
        build, self._build = self._build, None
        if build:
            try:
                log.info(build.index_pages())
            except ClirsearchError as error:
                raise Abort(f"clirsearch: {error}") from error


def _is_excluded(file: File) -> bool:
    """By its front matter, as for Material's own search."""
    search = file.page.meta.get("search") if file.page else None
    return isinstance(search, dict) and bool(search.get("exclude"))


def _is_preview(config: MkDocsConfig) -> bool:
    """The command's name does not tell: `mkdocs serve --clean` calls itself "build"."""
    site = Path(config.site_dir)
    is_scratch = site.parent.resolve() == Path(tempfile.gettempdir()).resolve()
    return is_scratch and site.name.startswith("mkdocs_")
