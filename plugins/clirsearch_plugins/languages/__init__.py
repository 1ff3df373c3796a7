"""The languages that have a class of their own, and every other one that Snowball stems."""

from clirsearch.plugin import Language, hookimpl
from clirsearch_plugins.languages.chinese import Chinese
from clirsearch_plugins.languages.english import English
from clirsearch_plugins.languages.germanic import Dutch, German
from clirsearch_plugins.languages.japanese import Japanese
from clirsearch_plugins.languages.korean import Korean
from clirsearch_plugins.languages.romance import French, Spanish
from clirsearch_plugins.languages.russian import Russian
from clirsearch_plugins.languages.snowball import snowball_languages


@hookimpl
def clirsearch_languages() -> list[type[Language]]:
    own: list[type[Language]]
    own = [Chinese, Japanese, German, Dutch, English, Spanish, French, Russian, Korean]
    return [*own, *snowball_languages()]
