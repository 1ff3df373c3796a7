import numpy as np
import pytest
from scipy import sparse, stats
from scipy.spatial.distance import cdist

from clirsearch import Strategy
from clirsearch.plugin import Association, Similarity
from helpers import choices

TABLE = np.array([[30, 20], [10, 940]])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mi", np.log(30 * 1000 / (50 * 40))),
        ("phi2", stats.chi2_contingency(TABLE, False).statistic / 1000),
        ("log-likelihood", stats.chi2_contingency(TABLE, False, "log-likelihood").statistic / 2),
        ("dice", 60 / 90),
        ("squared-ratio", 900 / 2000),
        ("count", 30),
        ("ratio", 30 / 2000),
    ],
)
def test_association_formulas(registry, name, expected):
    counts = (np.array([float(n)]) for n in (30, 50, 40))
    assert registry.create(Association, name).score(*counts, 1000) == pytest.approx([expected])


def test_similarities_agree_with_scipy(registry):
    dense = np.random.default_rng(0).random((9, 12))
    dense[dense < 0.5] = 0
    a, b = dense[:4], dense[4:]
    expected = {
        "cosine": 1 - cdist(a, b, "cosine"),
        "city-block": 1 / (1 + cdist(a, b, "cityblock")),
        "euclid": 1 / (1 + cdist(a, b)),
        "jaccard": 1 - cdist(a > 0, b > 0, "jaccard"),
        "dice": 2 * a @ b.T / np.add.outer((a**2).sum(1), (b**2).sum(1)),
    }
    assert sorted(expected) == registry.names(Similarity)
    for name, values in expected.items():
        found = registry.create(Similarity, name).between(sparse.csr_array(a), sparse.csr_array(b))
        assert found == pytest.approx(values), name


def test_query_weighting_takes_any_measure(make_engine):
    engine = make_engine({"a": "The film won a prize.", "b": "A movie night.", "c": "Rain fell."})
    strategy = Strategy(extends="voting", weighter={"name": "mi", "association": "dice"})
    assert choices(engine.translate("电影 prize", strategy=strategy), "电影") == ["film"]
