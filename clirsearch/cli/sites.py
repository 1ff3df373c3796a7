"""The `index` command for a built or live site."""

import argparse
import logging
import math

from clirsearch.cli import arguments as shared
from clirsearch.cli.arguments import Arguments, Parser
from clirsearch.cli.terminal import counted, summary
from clirsearch.errors import ConfigError
from clirsearch.files.site.pages import is_address

log = logging.getLogger("clirsearch")
_FOR_PAGES = ("include", "exclude", "include_noindex")
_FOR_CRAWLS = ("max_pages", "max_page_bytes", "delay")


def add_options(parser: Parser) -> None:
    add = parser.add_argument_group("sites").add_argument
    add("--base-url", metavar="URL", help="the folder is a site that is served here, or at /")
    add("--include", action="append", metavar="CSS", help="more to read as content; repeats")
    add("--exclude", action="append", metavar="CSS", help="what to pass over; repeats")
    add("--include-noindex", action="store_true", default=None, help="index noindex pages too")
    add("--max-pages", type=shared.positive, metavar="N", help="the most pages to crawl")
    add("--max-page-bytes", type=shared.positive, metavar="N", help="the largest page to crawl")
    add("--delay", type=_seconds, metavar="SECONDS", help="between a crawl's requests")


def is_site(arguments: Arguments) -> bool:
    """Raises ConfigError for a flag that would have no effect."""
    is_live = any(map(is_address, arguments.paths))
    if not is_live:
        _refuse(arguments, _FOR_CRAWLS, "is for a live site, which is named by its address")
    if not is_live and arguments.base_url is None:
        _refuse(arguments, _FOR_PAGES, "is for a site; add --base-url")
        return False
    _refuse(arguments, ("format", "separator", "column"), "is not for a site")
    if len(arguments.paths) > 1:
        raise ConfigError("name one site at a time: its folder or its address")
    return True


def index(arguments: Arguments) -> None:
    from clirsearch.sites import index_site

    folder, is_new = shared.index_folder(arguments), not shared.has_index(arguments)
    report = index_site(
        folder,
        arguments.paths[0],
        prune=arguments.prune,
        learn=not arguments.no_learn,
        language=arguments.lang,
        plugins=arguments.plugin,
        **shared.given(arguments, "base_url", "encoding", *_FOR_PAGES, *_FOR_CRAWLS),
    )
    if is_new:
        log.info("Made %s for %s.", folder, ", ".join(report.languages))
    if not report.is_complete:
        log.warning("the crawl was incomplete, so nothing was deleted")
    shared.warn_if_unsearchable(shared.open_engine(arguments))
    print(summary(report.changes, "page"))
    if report.left_out:
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in report.left_out.items())
        print(f"{counted(sum(report.left_out.values()), 'page')} left out: {reasons}.")


def _refuse(arguments: Arguments, names: tuple[str, ...], cause: str) -> None:
    for name in names:
        if getattr(arguments, name) not in (None, []):
            raise ConfigError(f"--{name.replace('_', '-')} {cause}")


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected seconds from 0, not {text!r}")
