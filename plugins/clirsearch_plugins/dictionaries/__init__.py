"""Dictionary formats, and the dictionaries that `dict install` knows."""

from clirsearch.plugin import DictionaryFormat, PublishedDictionary, hookimpl
from clirsearch_plugins.dictionaries.cedict import Cedict
from clirsearch_plugins.dictionaries.dictd import Dictd
from clirsearch_plugins.dictionaries.ding import Ding
from clirsearch_plugins.dictionaries.edict import Edict
from clirsearch_plugins.dictionaries.lists import Muse, Solr
from clirsearch_plugins.dictionaries.memories import Tmx, Xliff
from clirsearch_plugins.dictionaries.mo import Mo
from clirsearch_plugins.dictionaries.po import Po
from clirsearch_plugins.dictionaries.published import published_dictionaries
from clirsearch_plugins.dictionaries.stardict import StarDict
from clirsearch_plugins.dictionaries.tables import Csv, Tsv, Xlsx
from clirsearch_plugins.dictionaries.tbx import Tbx
from clirsearch_plugins.dictionaries.tei import Tei
from clirsearch_plugins.dictionaries.wiktextract import Wiktextract


@hookimpl
def clirsearch_dictionary_formats() -> list[type[DictionaryFormat]]:
    return [
        Cedict,
        Csv,
        Dictd,
        Ding,
        Edict,
        Mo,
        Muse,
        Po,
        Solr,
        StarDict,
        Tbx,
        Tei,
        Tmx,
        Tsv,
        Wiktextract,
        Xliff,
        Xlsx,
    ]


@hookimpl
def clirsearch_dictionaries() -> list[PublishedDictionary]:
    return published_dictionaries()
