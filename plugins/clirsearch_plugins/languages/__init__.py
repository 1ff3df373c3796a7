"""The languages that have a class of their own, and every other one that Snowball stems."""

from clirsearch.plugin import Language, hookimpl
from clirsearch_plugins.languages.asian import Arabic, Hindi, Indonesian, Turkish, Vietnamese
from clirsearch_plugins.languages.chinese import Chinese
from clirsearch_plugins.languages.english import English
from clirsearch_plugins.languages.germanic import Dutch, German
from clirsearch_plugins.languages.japanese import Japanese
from clirsearch_plugins.languages.korean import Korean
from clirsearch_plugins.languages.nordic import Finnish, Swedish
from clirsearch_plugins.languages.romance import French, Italian, Portuguese, Spanish
from clirsearch_plugins.languages.russian import Russian
from clirsearch_plugins.languages.slavic import Czech, Polish, Ukrainian
from clirsearch_plugins.languages.snowball import snowball_languages
from clirsearch_plugins.languages.thai import Thai


@hookimpl
def clirsearch_languages() -> list[type[Language]]:
    own: list[type[Language]]
    own = [Chinese, Japanese, German, Dutch, English, Spanish, French, Russian, Korean]
    own += [Italian, Portuguese, Swedish, Finnish, Polish, Czech, Ukrainian]
    own += [Turkish, Arabic, Hindi, Indonesian, Vietnamese, Thai]
    return [*own, *snowball_languages()]
