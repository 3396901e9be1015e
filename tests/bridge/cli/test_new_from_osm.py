import gzip
import math
import re

import pytest

import bridge

NORTH, EAST = 1 / 111_250, 1 / (111_320 * math.cos(math.radians(52)))  # degrees a metre


def extract(highway="secondary", building=True):
    """Two streets of 800 m that cross at a signal, and a house of 30 m by 20 m."""
    places = [(0, 0), (-400, 0), (400, 0), (0, -400), (0, 400)]
    places += [(20, 20), (50, 20), (50, 40), (20, 40)]
    signal = '<tag k="highway" v="traffic_signals"/>'
    nodes = (
        f'<node id="{n}" lat="{52 + y * NORTH}" lon="{13 + x * EAST}">{signal * (n == 1)}</node>'
        for n, (x, y) in enumerate(places, 1)
    )
    ways = {"213": ("highway", highway), "415": ("highway", highway)}
    ways["67896"] = ("building", "yes") if building else ("leisure", "park")
    lines = (
        f'<way id="{refs}">{"".join(f"<nd ref={n!r}/>" for n in refs)}<tag k="{k}" v="{v}"/></way>'
        for refs, (k, v) in ways.items()
    )
    return f'<osm version="0.6">{"".join(nodes)}{"".join(lines)}</osm>'


def test_a_scenario_with_signals_buildings_and_traffic(command, tmp_path):
    (tmp_path / "a, b.osm.gz").write_bytes(gzip.compress(extract().encode()))
    status, printed = command("new", "my town", "--osm", "a, b.osm.gz")
    assert status == 0 and re.search(r"3\.[12] km of lanes, 1 signal, 1 building ", printed)
    (tmp_path / "my town").rename("moved")
    run = bridge.run("moved", {"channel.model": "ideal", "duration": 300})
    assert run.kpi["arrived"] > 2 and run.summary["warnings"] == []
    ((x, y),) = run.table("buildings").rows()
    assert (max(x) - min(x), max(y) - min(y)) == pytest.approx((30, 20), abs=1)
    assert command("new", "moved", "--osm", "a, b.osm.gz")[0] == 2


def test_the_left_hand_and_no_buildings(command, tmp_path, caplog):
    (tmp_path / "a.osm").write_text(extract(building=False))
    assert command("new", "leeds", "--osm", "a.osm", "--left-hand")[0] == 0
    assert "has no buildings" in caplog.text
    assert 'lefthand="true"' in (tmp_path / "leeds/map.net.xml").read_text()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.osm", "<osm/>", "has no roads for cars"),
        ("a.osm", extract("footway"), "has no roads for cars"),
        ("a.osm", "<net/>", "is no OpenStreetMap extract"),
        ("a.osm", extract()[:300], "cannot be read as XML"),
        ("a.osm.pbf", "", "osmium cat"),
        ("a.osm", None, "there is no such file"),
    ],
    ids=range(6),
)
def test_a_bad_extract_leaves_nothing(command, tmp_path, name, content, words):
    if content is not None:
        (tmp_path / name).write_text(content)
    status, printed = command("new", "town", "--osm", name)
    assert (status, printed.count("\n")) == (2, 1) and f"{name}: " in printed and words in printed
    assert not (tmp_path / "town").exists()
