import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from netsim_adapters.arrays.rows import find
from netsim_adapters.interface import STATION


@given(st.sets(st.integers(1, 40)))
def test_find_agrees_with_a_search_from_the_start(ids):
    rows, listed = np.zeros(len(ids), STATION), sorted(ids)
    rows["id"] = listed
    for wanted in range(-1, 43):
        assert find(rows, wanted) == (listed.index(wanted) if wanted in ids else -1)
