"""Chinese, Japanese, German, Dutch, English, and every other language that Snowball stems."""

from clirsearch.plugin import Language, hookimpl
from clirsearch_plugins.languages.chinese import Chinese
from clirsearch_plugins.languages.english import English
from clirsearch_plugins.languages.germanic import Dutch, German
from clirsearch_plugins.languages.japanese import Japanese
from clirsearch_plugins.languages.snowball import snowball_languages


@hookimpl
def clirsearch_languages() -> list[type[Language]]:
    return [Chinese, Japanese, German, Dutch, English, *snowball_languages()]
