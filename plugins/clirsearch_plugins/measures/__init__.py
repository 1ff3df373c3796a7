"""Association and similarity measures."""

from clirsearch.plugin import Association, Similarity, hookimpl
from clirsearch_plugins.measures import association, similarity


@hookimpl
def clirsearch_associations() -> list[type[Association]]:
    return [
        association.MutualInformation,
        association.LogLikelihood,
        association.PhiSquared,
        association.Dice,
        association.Count,
        association.Ratio,
        association.SquaredRatio,
    ]


@hookimpl
def clirsearch_similarities() -> list[type[Similarity]]:
    return [
        similarity.Cosine,
        similarity.CityBlock,
        similarity.Euclid,
        similarity.Jaccard,
        similarity.Dice,
    ]
