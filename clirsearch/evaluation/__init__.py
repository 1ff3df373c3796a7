"""Compares strategies on a deployment's own data."""

from clirsearch.evaluation.mixing import MixedSentence, mix_sentences, read_mixed_sentences
from clirsearch.evaluation.retrieval import RetrievalScores, evaluate_retrieval, read_qrels
from clirsearch.evaluation.translation import Accuracy, draw_accuracy, evaluate_translation

__all__ = [
    "Accuracy",
    "MixedSentence",
    "RetrievalScores",
    "draw_accuracy",
    "evaluate_retrieval",
    "evaluate_translation",
    "mix_sentences",
    "read_mixed_sentences",
    "read_qrels",
]
