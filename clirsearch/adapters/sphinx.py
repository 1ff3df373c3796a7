"""A Sphinx extension: indexes the built site and puts the box into the theme."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from clirsearch.adapters import builds
from clirsearch.errors import ClirsearchError, import_extra

import_extra("sphinx", "sphinx")

from sphinx.application import Sphinx  # noqa: E402
from sphinx.builders.html import StandaloneHTMLBuilder  # noqa: E402
from sphinx.errors import ExtensionError  # noqa: E402
from sphinx.util import logging  # noqa: E402
from sphinx.util.typing import ExtensionMetadata  # noqa: E402

log = logging.getLogger(__name__)
# Books, help files and JSON have the format "html" too, and singlehtml is one page.
_SITE_BUILDERS = ("html", "dirhtml")


def setup(app: Sphinx) -> ExtensionMetadata:
    """Sphinx calls this. docs/sites.md explains the settings."""
    app.add_config_value("clirsearch_index", builds.INDEX, "")
    app.add_config_value("clirsearch_server", builds.SERVER, "html")
    app.add_config_value("clirsearch_base_url", "", "")
    for name in ("languages", "include", "exclude"):
        app.add_config_value(f"clirsearch_{name}", [], "", types=(list, tuple))
    app.connect("builder-inited", _add_box)
    app.connect("build-finished", _index, priority=900)  # after those that still write pages
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _add_box(app: Sphinx) -> None:
    if app.builder.name not in _SITE_BUILDERS:
        return
    with _as_sphinx_errors():
        _build(app)
        if server := app.config.clirsearch_server:
            # Written now, since each page names the script with its checksum.
            path = Path(app.outdir, "_static", builds.SCRIPT)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(builds.box_script(server), "utf-8")
            app.add_js_file(builds.SCRIPT, loading_method="defer")


def _index(app: Sphinx, error: Exception | None) -> None:
    builder = app.builder
    if builder.name not in _SITE_BUILDERS or not isinstance(builder, StandaloneHTMLBuilder):
        return
    # -W fails a build only after this event, and nothing public tells that it will.
    will_fail = getattr(app, "_fail_on_warnings", False) and getattr(app, "_warncount", 0)
    if error or app.statuscode or will_fail:
        return
    with _as_sphinx_errors():
        build = _build(app)
        for name in app.env.found_docs:
            if not {"no-search", "nosearch"} & app.env.metadata.get(name, {}).keys():
                build.pages.add(Path(builder.get_outfilename(name)))
        log.info("clirsearch: %s", build.index_pages())


def _build(app: Sphinx) -> builds.Build:
    config = app.config
    return builds.Build(
        Path(app.outdir),
        [Path(app.confdir, each) for each in (*config.html_static_path, *config.html_extra_path)],
        Path(app.confdir, config.clirsearch_index),
        config.clirsearch_base_url or config.html_baseurl or "/",
        config.clirsearch_languages,
        config.clirsearch_include,
        config.clirsearch_exclude,
    )


@contextmanager
def _as_sphinx_errors() -> Iterator[None]:
    try:
        yield
    except ClirsearchError as error:
        raise ExtensionError(f"clirsearch: {error}") from None
