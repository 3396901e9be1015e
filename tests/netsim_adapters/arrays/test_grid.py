import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from netsim_adapters.arrays.grid import build_grid, neighbours

POINT = st.tuples(st.integers(-3000, 3000), st.integers(-3000, 3000))


@settings(derandomize=True, deadline=None)
@given(st.lists(POINT, max_size=60), POINT, st.integers(0, 4000), st.sampled_from([1.0, 300.0]))
def test_neighbours_are_those_that_brute_force_finds(points, centre, radius, cell):
    x, y = np.array(points, float).reshape(-1, 2).T.copy()
    found, squared = np.empty(len(x), np.int32), np.empty(len(x))
    count = neighbours(build_grid(x, y, cell), *map(float, (*centre, radius)), found, squared)
    expected = (x - centre[0]) ** 2 + (y - centre[1]) ** 2
    assert sorted(found[:count]) == np.flatnonzero(expected <= radius**2).tolist()
    assert squared[:count].tolist() == expected[found[:count]].tolist()
