"""Learns dictionaries from corpora."""

from clirsearch.learn.articles import ArticlePair
from clirsearch.learn.comparable import Articles
from clirsearch.learn.matrix import Matrices
from clirsearch.learn.pairs import LearnedPair, write_pairs
from clirsearch.learn.parallel import learn_parallel
from clirsearch.learn.reading import read_parallel
from clirsearch.learn.sentences import align_sentences
from clirsearch.learn.unrelated import learn_unrelated

__all__ = [
    "ArticlePair",
    "Articles",
    "LearnedPair",
    "Matrices",
    "align_sentences",
    "learn_parallel",
    "learn_unrelated",
    "read_parallel",
    "write_pairs",
]
