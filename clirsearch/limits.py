"""Bounds on input. Past them the refusal is quick; docs/reference.md lists them."""

QUERY_CHARACTERS = 2_000
RESULT_DEPTH = 10_000
HITS_PER_REQUEST = 100
CLAUSES = 1_024  # Lucene's default
SAMPLE_DOCUMENTS = 5_000
ID_BYTES = 512
WORD_CHARACTERS = 100
TERM_CHARACTERS = 200
RECORD_CHARACTERS = 20_000_000
NESTING = 100
CRAWL_PAGES = 10_000
CRAWL_PAGE_BYTES = 10_000_000
CRAWL_QUERIES = 200  # linked query strings for one path: more are taken for a calendar or filters
CRAWL_SITEMAPS = 1_000
EXPANDED_BYTES = 50_000_000
EXPANSION = 200  # times the compressed size, past EXPANDED_BYTES
FACET_VALUES = 1_000
SORTS_AND_FACETS = 20

# A search's budget. Past it the search does less, and warns.
WORDS_IN_FULL = 80
TRANSLATED_WORDS = 50
SEARCHED_ALTERNATIVES = 400
