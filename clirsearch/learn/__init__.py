"""Learns dictionaries from corpora."""

from clirsearch.learn.comparable.articles import ArticlePair
from clirsearch.learn.comparable.learning import Articles
from clirsearch.learn.indexed import IndexedCorpus
from clirsearch.learn.pairs import LearnedPair, write_pairs
from clirsearch.learn.parallel.catalogues import read_catalogues
from clirsearch.learn.parallel.learning import learn_parallel
from clirsearch.learn.parallel.reading import read_parallel
from clirsearch.learn.parallel.sentences import align_sentences
from clirsearch.learn.unrelated.learning import learn_unrelated
from clirsearch.learn.unrelated.matrix import Matrices

__all__ = [
    "ArticlePair",
    "Articles",
    "IndexedCorpus",
    "LearnedPair",
    "Matrices",
    "align_sentences",
    "learn_parallel",
    "learn_unrelated",
    "read_catalogues",
    "read_parallel",
    "write_pairs",
]
