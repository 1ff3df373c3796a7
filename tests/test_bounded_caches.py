import weakref

import numpy as np

from clirsearch.caching import array_cache
from clirsearch.query.context import Memo


def test_arrays_are_kept_by_their_bytes_and_the_used_ones_stay():
    cached = array_cache(lambda key: (np.zeros(10_000, np.uint8),), 100_000)
    favourite, others = cached("favourite"), []
    for key in range(100):
        others.append(weakref.ref(cached(key)[0]))
        assert cached("favourite") is favourite
    assert 1 < sum(each() is not None for each in others) < 10


def test_empty_results_count_too():
    cached = array_cache(lambda key: (np.zeros(0),), 10_000)
    kept = [weakref.ref(cached(key)[0]) for key in range(1_000)]
    assert sum(each() is not None for each in kept) <= 20


def test_a_memo_with_keys_made_of_input_is_bounded():
    memo = Memo()
    kept = [weakref.ref(memo.get(key, set)) for key in range(10_000)]
    assert 0 < sum(each() is not None for each in kept) <= 4_096
