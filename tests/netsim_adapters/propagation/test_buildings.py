"""No shortcut of the search may change a link."""

import numpy as np
import pytest
import shapely
from channel_bench import stations
from loss_meter import measure, winner_db


def crooked_house(random, middle):
    """Concave, with 4 to 60 corners, in either sense of rotation."""
    corners = random.choice([4, 7, 12, 60])
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False) + random.uniform(0, 7)
    outline = np.column_stack([np.cos(angles), np.sin(angles)]) * random.uniform(
        5, 20, (corners, 1)
    )
    return middle + outline[:: random.choice([-1, 1])]


@pytest.mark.parametrize("far_away", [[], [[9000, -7000]]], ids=["town", "and a farm"])
def test_each_loss_in_a_crooked_town_is_what_shapely_finds(far_away):
    random, origin = np.random.default_rng(1), np.array([650_000, 4_900_000])
    plots = np.mgrid[0:700:45, 0:700:45].reshape(2, -1).T[random.random(256) < 0.4]
    houses = [crooked_house(random, origin + plot) for plot in [*plots, *far_away]]
    town = shapely.MultiPolygon(list(map(shapely.Polygon, houses)))
    places = origin + random.uniform(-150, 850, (120, 2))
    places = places[~shapely.contains_xy(town, *places.T)]
    for sender in range(4):
        lines = [shapely.LineString([places[sender], to]) for to in np.delete(places, sender, 0)]
        indoors = shapely.intersection(lines, town)
        walls = 2 * shapely.get_num_geometries(indoors) * ~shapely.is_empty(indoors)
        expected = [winner_db(line.length) for line in lines] + 9 * walls
        expected += 0.4 * shapely.length(indoors)
        assert 0 < (expected > 183).sum() < (walls > 0).sum() < len(lines)
        expected[expected > 183] = np.nan  # under the floor
        found, _ = measure(stations(*places.T), sender=sender + 1, buildings=houses)
        assert found[0] == pytest.approx(expected, abs=0.02, nan_ok=True)
