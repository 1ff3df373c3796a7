"""Bounds on input. Past them the refusal is quick; docs/reference.md lists them."""

QUERY_CHARACTERS = 2_000
RESULT_DEPTH = 10_000
HITS_PER_REQUEST = 100
CLAUSES = 1_024  # Lucene's default
SAMPLE_DOCUMENTS = 5_000
ID_BYTES = 512
WORD_CHARACTERS = 100
