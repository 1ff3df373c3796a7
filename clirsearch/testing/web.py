"""What every web source must do."""

from clirsearch.hooks.registry import Plugins, Registry
from clirsearch.kinds.web import WebSource
from clirsearch.strategy import Choice
from clirsearch.testing.expect import expect, require


def check_web_source(choice: Choice, term: str, language: str, *, plugins: Plugins = ()) -> None:
    """Check a web source's replies for `term`, which it should find in `language`.

    This asks the source, so point it at a server of your own.
    """
    registry = Registry.of(plugins)
    source, analyser = registry.create(WebSource, choice), registry.language(language)
    hits, texts = source.search(term, analyser, 2)
    require(0 < len(texts) <= 2, "it gives texts, up to the limit", texts)
    require(all(isinstance(text, str) for text in texts), "a text is a string", texts)
    require(hits is None or hits >= len(texts), "a count is None or covers the texts", hits)
    expect(list(source.search(term, analyser, 0).texts), [], "a limit of 0 gives no texts")
    size = source.size(analyser)
    require(size is None or size >= (hits or 0), "the size is None or covers the hits", size)
