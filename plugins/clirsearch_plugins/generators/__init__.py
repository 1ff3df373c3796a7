"""Sources of candidate translations."""

from clirsearch.plugin import Generator, hookimpl
from clirsearch_plugins.generators.compounds import Compounds
from clirsearch_plugins.generators.dictionary import Dictionary
from clirsearch_plugins.generators.forms import Forms
from clirsearch_plugins.generators.glosses import Glosses
from clirsearch_plugins.generators.loans import Loans
from clirsearch_plugins.generators.names import Names
from clirsearch_plugins.generators.numerals import Numerals
from clirsearch_plugins.generators.paraphrases import Paraphrases
from clirsearch_plugins.generators.phrases import Phrases
from clirsearch_plugins.generators.pinyin import Pinyin
from clirsearch_plugins.generators.spelling import Spelling
from clirsearch_plugins.generators.splits import Splits


@hookimpl
def clirsearch_generators() -> list[type[Generator]]:
    return [
        Dictionary,
        Numerals,
        Splits,
        Phrases,
        Pinyin,
        Compounds,
        Names,
        Forms,
        Glosses,
        Spelling,
        Loans,
        Paraphrases,
    ]
