"""Dictionary formats, and the dictionaries that `dict install` knows."""

from clirsearch.plugin import DictionaryFormat, PublishedDictionary, hookimpl
from clirsearch_plugins.dictionaries.cedict import Cedict
from clirsearch_plugins.dictionaries.dictd import Dictd
from clirsearch_plugins.dictionaries.ding import Ding
from clirsearch_plugins.dictionaries.edict import Edict
from clirsearch_plugins.dictionaries.published import published_dictionaries
from clirsearch_plugins.dictionaries.tables import Tsv


@hookimpl
def clirsearch_dictionary_formats() -> list[type[DictionaryFormat]]:
    return [Cedict, Dictd, Ding, Edict, Tsv]


@hookimpl
def clirsearch_dictionaries() -> list[PublishedDictionary]:
    return published_dictionaries()
