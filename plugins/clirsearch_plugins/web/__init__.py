"""Web sources. None is used unless the configuration names it."""

from clirsearch.plugin import WebSource, hookimpl
from clirsearch_plugins.web.local import LocalIndex
from clirsearch_plugins.web.services import JsonApi, MediaWiki, SearXng


@hookimpl
def clirsearch_web_sources() -> list[type[WebSource]]:
    return [LocalIndex, JsonApi, MediaWiki, SearXng]
