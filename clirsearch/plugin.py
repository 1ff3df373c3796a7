"""Everything that a plugin may import. The built-in plugins use nothing else."""

from clirsearch import limits
from clirsearch.caching import array_cache, method_cache
from clirsearch.errors import (
    ClirsearchError,
    ConfigError,
    InputError,
    MissingError,
    QueryError,
    StorageError,
    WebError,
    import_extra,
    unknown,
)
from clirsearch.files.arrays import load_arrays, save_arrays
from clirsearch.files.documents import looks_like_table
from clirsearch.files.encodings import decoded
from clirsearch.files.home import data_home
from clirsearch.files.markup import html_text, page_document
from clirsearch.files.output import replacing
from clirsearch.files.records import Columns, json_records, table_records, topic_records
from clirsearch.files.robots import Robots
from clirsearch.files.sqlite import read_only_database
from clirsearch.files.streams import checked_archive
from clirsearch.files.tables import read_tables, table_lines
from clirsearch.files.text import InputFile, composed
from clirsearch.files.web import Reply, WebClient, in_background, origin
from clirsearch.files.xml import root_name, text_of, xml_records
from clirsearch.folder.scanning import Scanner
from clirsearch.hooks.specs import hookimpl
from clirsearch.kinds import weights
from clirsearch.kinds.backend import (
    Backend,
    Filters,
    IndexReader,
    IndexWriter,
    Keys,
    Ranking,
    Scores,
    Selected,
    document_from_json,
    document_to_json,
    filter_term,
    filter_terms,
    id_key,
    idf,
    positioned_terms,
)
from clirsearch.kinds.component import option
from clirsearch.kinds.dictionary import DictionaryFormat, Entry, PublishedDictionary, Rule, Skipped
from clirsearch.kinds.documents import DocumentFormat, RecordFormat
from clirsearch.kinds.language import Language, Pattern, Tagged, Token, language_code
from clirsearch.kinds.measures import Association, Floats, Similarity, Sparse
from clirsearch.kinds.places import Located, Numbers, in_sentences, ranges
from clirsearch.kinds.renderer import Renderer, boosts_by_field
from clirsearch.kinds.selection import Filter, Order, Selection, field_values, label, quantities
from clirsearch.kinds.stages import Generator, Pruner, Reranker, ResultRanker, Weighter
from clirsearch.kinds.web import Found, WebSource
from clirsearch.lexicon.compiled import compiled_words
from clirsearch.lexicon.lookup import Lexicon
from clirsearch.lexicon.store import Sense
from clirsearch.lexicon.words import Listing, Words
from clirsearch.query.context import Context
from clirsearch.search.balancing import Rarity, balance
from clirsearch.statistics.counts import Counts, Statistics
from clirsearch.strategy import Strategy
from clirsearch.text.scripts import RUN, is_word, word_pattern
from clirsearch.tree import Alternative, Boolean, Group
from clirsearch.values import (
    AS_TYPED,
    Candidate,
    Clue,
    Document,
    Evidence,
    Hit,
    Result,
    Translation,
    Word,
)

__all__ = [
    "AS_TYPED",
    "RUN",
    "Alternative",
    "Association",
    "Backend",
    "Boolean",
    "Candidate",
    "ClirsearchError",
    "Clue",
    "Columns",
    "ConfigError",
    "Context",
    "Counts",
    "DictionaryFormat",
    "Document",
    "DocumentFormat",
    "Entry",
    "Evidence",
    "Filter",
    "Filters",
    "Floats",
    "Found",
    "Generator",
    "Group",
    "Hit",
    "IndexReader",
    "IndexWriter",
    "InputError",
    "InputFile",
    "Keys",
    "Language",
    "Lexicon",
    "Listing",
    "Located",
    "MissingError",
    "Numbers",
    "Order",
    "Pattern",
    "Pruner",
    "PublishedDictionary",
    "QueryError",
    "Ranking",
    "Rarity",
    "RecordFormat",
    "Renderer",
    "Reply",
    "Reranker",
    "Result",
    "ResultRanker",
    "Robots",
    "Rule",
    "Scanner",
    "Scores",
    "Selected",
    "Selection",
    "Sense",
    "Similarity",
    "Skipped",
    "Sparse",
    "Statistics",
    "StorageError",
    "Strategy",
    "Tagged",
    "Token",
    "Translation",
    "WebClient",
    "WebError",
    "WebSource",
    "Weighter",
    "Word",
    "Words",
    "array_cache",
    "balance",
    "boosts_by_field",
    "checked_archive",
    "compiled_words",
    "composed",
    "data_home",
    "decoded",
    "document_from_json",
    "document_to_json",
    "field_values",
    "filter_term",
    "filter_terms",
    "hookimpl",
    "html_text",
    "id_key",
    "idf",
    "import_extra",
    "in_background",
    "in_sentences",
    "is_word",
    "json_records",
    "label",
    "language_code",
    "limits",
    "load_arrays",
    "looks_like_table",
    "method_cache",
    "option",
    "origin",
    "page_document",
    "positioned_terms",
    "quantities",
    "ranges",
    "read_only_database",
    "read_tables",
    "replacing",
    "root_name",
    "save_arrays",
    "table_lines",
    "table_records",
    "text_of",
    "topic_records",
    "unknown",
    "weights",
    "word_pattern",
    "xml_records",
]
