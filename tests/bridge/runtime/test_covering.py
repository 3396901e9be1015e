"""RSUs that cover a network."""

import math
from itertools import pairwise

import pytest
import shapely
import town
from hypothesis import given, settings
from hypothesis import strategies as st

import bridge
from bridge import Lane, Map
from bridge.runtime.covering import cover

POINTS = st.tuples(st.floats(-2000, 2000), st.floats(-2000, 2000))


def roads(*shapes):
    lanes = [
        Lane(id=f"{n}_0", edge=str(n), number=0, length=1, width=3, speed_limit=14, shape=shape)
        for n, shape in enumerate(shapes)
    ]
    return Map({lane.id: lane for lane in lanes}, {})


@pytest.mark.parametrize("end", [(4000, 0), (0, 4000), (-2400, 3200)])
def test_a_straight_road_gets_a_row_at_the_spacing(end):
    places = sorted(cover(roads(((0, 0), end)), 500, 100))
    assert len(places) == 8
    assert [math.dist(*pair) for pair in pairwise(places)][1:-1] == pytest.approx([500] * 5, abs=25)


@settings(max_examples=15)
@given(st.lists(st.lists(POINTS, min_size=2, max_size=3), min_size=1, max_size=4), st.data())
def test_no_lane_is_far_from_an_rsu_and_no_rsu_is_off_the_roads(shapes, data):
    spacing = data.draw(st.floats(200, 3000))
    places = shapely.points(cover(roads(*map(tuple, shapes)), spacing, 10_000))
    on_roads = [
        (a[0] + (b[0] - a[0]) * k / 99, a[1] + (b[1] - a[1]) * k / 99)
        for shape in shapes
        for a, b in pairwise(shape)
        for k in range(100)
    ]
    gaps = shapely.distance(shapely.points(on_roads), shapely.multipoints(places))
    assert gaps.max() <= 0.55 * spacing
    assert shapely.distance(places, shapely.multipoints(on_roads)).max() <= 30


def test_any_scenario_can_be_covered_and_too_many_rsus_are_refused(tmp_path, monkeypatch):
    config = town.write(tmp_path / "town")
    keys = town.QUICK | {"duration": 2, "rsus.cover.spacing": 150}
    names = (
        bridge.run(config, keys, out=tmp_path / "a").table("stations").filter(kind="rsu")["name"]
    )
    assert names.to_list() == [f"cover-{n + 1}" for n in range(len(names))]
    monkeypatch.setattr("bridge.limits.RSUS", len(names) - 1)
    with pytest.raises(bridge.InputError, match=r"rsus.cover.spacing = 150: .* wider spacing"):
        bridge.run(config, keys, out=tmp_path / "b")
