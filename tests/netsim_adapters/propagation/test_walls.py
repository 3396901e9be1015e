import numpy as np
import pytest
import shapely

from netsim_adapters.propagation.walls import blocked, build_walls, crossings


def test_walls_and_metres_indoors_agree_with_shapely():
    random, outlines = np.random.default_rng(1), []
    for centre in np.mgrid[-300:300:100, -300:300:100].reshape(2, -1).T:
        angles = np.linspace(0, 2 * np.pi, 7, endpoint=False) * random.choice([-1, 1])
        radii = random.uniform(10, 48, (7, 1))
        outlines.append(centre + radii * np.c_[np.cos(angles), np.sin(angles)])
    walls, town = build_walls(outlines), shapely.MultiPolygon(list(map(shapely.Polygon, outlines)))
    for ends in random.uniform(-450, 350, (500, 2, 2)):
        line = shapely.LineString(ends)
        met = line.intersection(town.boundary)
        expected = 0 if met.is_empty else shapely.get_num_geometries(met)
        count, indoors = crossings(walls, *ends.ravel(), 1000)[:2]
        assert count == expected
        assert blocked(walls, *ends.ravel()) == (expected > 0)
        assert indoors == pytest.approx(line.intersection(town).length if expected else 0)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ((-10, 25, 200, 25), (2, 100)),
        ((50, 90, 50, -10), (2, 50)),
        ((-25, -12.5, 125, 62.5), (2, np.hypot(100, 50))),  # through two corners
        ((-5, 0, -5, 100), (0, 0)),
        ((7, 7, 7, 7), (0, 0)),
    ],
)
def test_lines_along_the_axes_and_through_corners(line, expected):
    closed = np.array([[0.0, 0], [100, 0], [100, 50], [0, 50], [0, 0]])
    assert crossings(build_walls([closed]), *map(float, line), 9)[:2] == pytest.approx(expected)


def test_no_buildings_block_nothing():
    assert not blocked(build_walls([]), -5.0, -5.0, 30.0, 30.0)
