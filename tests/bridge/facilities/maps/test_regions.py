"""Real runs. A wall stands across the road at x = 300, and the RSU's camera looks behind it."""

import math

import lab
import pytest
import shapely

from bridge import CentreApp, VehicleApp
from bridge.facilities.maps.regions import PER_FRAME
from messages import StationType, sizes

WALL = '<poly id="wall" type="building" shape="300,-99 302,-99 302,99 300,99"/>'
BICYCLE = '<vType id="bicycle" vClass="bicycle"/>'
NEAR, BEHIND, FAR = (280, -4.8), (340, -1.6), (900, -4.8)
SETTINGS = {
    "duration": 3,
    "groups.av": {"types": ["car"], "sensors": True},
    "groups.others": {"connected": False},
    "rsus.r0": {"x": 320, "y": -10, "camera": {"range": 100}},
    "messages.region_interval": 0.2,
}


def walker(name, position):
    walk = '<walk edges="road" arrivalPos="1000"/>'
    return f'<person id="{name}" depart="0" departPos="{position}">{walk}</person>'


def watch(folder, others="", building=WALL, base=VehicleApp, places=(NEAR, BEHIND, FAR), **more):
    """What a car at x = 250 knows in each step from 1 s on, and the CPMs it gets."""
    known, cpms = [], []

    class Watcher(base):
        period = 0.1

        def step(self):
            if self.now >= 1 and self.name != "other":
                ages = self.ldm.unseen_for(*zip(*places, strict=True))
                known.append((ages.tolist(), list(self.ldm.objects())))

        def on_cpm(self, message):
            cpms.append(message.content)

    vehicles = BICYCLE + lab.car("ego", 250) + others
    settings = SETTINGS | {key.replace("__", "."): value for key, value in more.items()}
    run = lab.run(folder, vehicles, Watcher, settings=settings, additional=building)
    return known, cpms, run


def test_a_building_hides_a_pedestrian_and_a_cyclist_whom_cpms_reveal(tmp_path):
    others = walker("hidden", 330) + lab.car("bike", 350, type="bicycle") + walker("seen", 230)
    known, _, _ = watch(tmp_path, others)
    found = sorted((user.type, user.sensed) for user in known[-1][1])
    person, cyclist = StationType.PEDESTRIAN, StationType.CYCLIST
    assert found == [(person, False), (person, True), (cyclist, False)]
    known, _, _ = watch(tmp_path, others, channel__loss=1)
    assert [(user.type, user.sensed) for user in known[-1][1]] == [(person, True)]
    assert known[-1][0] == [0, math.inf, math.inf]
    known, _, _ = watch(tmp_path, others, building="", channel__loss=1)
    assert [user.sensed for user in known[-1][1]] == [True] * 3


def test_a_building_blocks_the_radio(tmp_path):
    """Two walls and 150 m indoors take 78 dB."""
    block = '<poly id="block" type="building" shape="260,-50 410,-50 410,50 260,50"/>'
    radio = {"channel__model": "80211p", "rsus__r0__x": 420}
    assert len(watch(tmp_path, building="", **radio)[1]) >= 13
    assert watch(tmp_path, building=block, **radio)[1] == []


@pytest.mark.parametrize(("latency", "ages"), [(0, {0.1, 0.2}), (0.5, {0.6, 0.7})])
def test_a_place_is_as_old_as_the_newest_region_with_it(tmp_path, latency, ages):
    known, _, _ = watch(tmp_path, channel__latency=latency)
    near, behind, far = map(set, zip(*(row for row, _ in known), strict=True))
    assert (near, behind, far) == ({0}, ages, {math.inf})


def test_a_centre_sees_through_its_cameras_after_the_backhaul(tmp_path):
    known, _, _ = watch(tmp_path, base=CentreApp, apps__Watcher__backhaul=0.3, channel__loss=1)
    assert known[-1][0] == [math.inf, 0.3, math.inf]


def test_the_region_is_in_the_payload_and_in_the_frames_size(tmp_path, monkeypatch):
    from bridge.facilities.frames import FrameStore

    size_of, take_new = {}, FrameStore.take_new

    def noting(store):
        frames = take_new(store)
        size_of.update(zip(frames["time_ns"].tolist(), frames["size"].tolist(), strict=True))
        return frames

    monkeypatch.setattr(FrameStore, "take_new", noting)
    _, cpms, _ = watch(tmp_path, walker("hidden", 330))
    assert len(cpms) >= 13
    for cpm in cpms:
        shape = shapely.Polygon([(point.x, point.y) for point in cpm.region])
        assert shape.contains(shapely.Point(BEHIND)) and not shape.contains(shapely.Point(NEAR))
        saved = 0 if cpm.HasField("sensor") else sizes.CERTIFICATE - sizes.DIGEST
        assert size_of[cpm.header.generated_ns] == sizes.on_air_size(cpm) - saved


def test_without_the_key_cpms_have_no_region(tmp_path):
    known, cpms, _ = watch(tmp_path, messages__region_interval=0)
    assert cpms and not any(cpm.region for cpm in cpms)
    assert known[-1][0] == [0, math.inf, math.inf]


def test_under_loss_no_place_counts_as_seen_without_its_occupant(tmp_path):
    """More cars stand in the camera's view than one frame holds."""
    places = [(310 + 8 * k, y) for k in range(13) for y in (-4.8, -1.6)]
    cars = "".join(
        lab.car(f"c{k}", x, lane=int(y > -3), type="driven") for k, (x, y) in enumerate(places)
    )
    known, _, _ = watch(tmp_path, cars, places=places, channel__loss=0.8, duration=15)
    counts = set()
    for ages, users in known:
        covered = [place for place, age in zip(places, ages, strict=True) if age < math.inf]
        assert all(any(math.dist(p, (u.x, u.y)) < 0.1 for u in users) for p in covered)
        counts.add(len(covered))
    assert len(places) > PER_FRAME >= max(counts) >= PER_FRAME - 2


def test_a_vehicle_is_known_from_its_region_unless_vehicles_send_none(tmp_path):
    alone = {"messages__cam": False, "rsus__r0__radio": False, "places": [BEHIND]}
    known, _, _ = watch(tmp_path, lab.car("other", 350), **alone)
    assert known[-1][0][0] < 1 and [round(user.x) for user in known[-1][1]] == [350]
    known, _, _ = watch(tmp_path, lab.car("other", 350), messages__cpm="roadside", **alone)
    assert known[-1] == ([math.inf], [])
