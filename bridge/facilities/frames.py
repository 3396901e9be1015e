"""Every frame that was sent, and what it says.

Periodic messages exist only as rows here. Their protobuf form is built if an app subscribes.
"""

import numpy as np

from bridge.clock import SECOND
from bridge.facilities.ring import Ring
from messages import Cam, Cpm, Header, Mcm, Motion, PerceivedObject, Point, SensorArea, Vam
from messages.kinds import Kind
from messages.sizes import Message
from netsim_adapters.arrays.kernels import lean
from netsim_adapters.interface import FRAME, Rows

ANYBODY = 0
ROADSIDE = -1
"""Besides a station's id, whom a frame's payload may concern."""

LIFETIME_NS = SECOND
BEST_EFFORT = 2

_MOTION = [
    ("x", np.float64),
    ("y", np.float64),
    ("speed", np.float64),
    ("z", np.float32),
    ("heading", np.float32),
    ("length", np.float32),
    ("width", np.float32),
    ("type", np.uint8),
]

CONTENT = np.dtype(
    [
        ("time_ns", np.int64),
        ("sender", np.int32),
        ("concerns", np.int32),
        ("kind", np.uint8),
        ("roadside", np.bool_),
        ("on_demand", np.bool_),  # it has a protobuf payload of its own
        ("mapped", np.bool_),  # it belongs in the receiver's map of road users
        ("extra", np.bool_),  # a CAM's or VAM's low-frequency container, a CPM's sensor container
        ("automation", np.uint8),
        ("manoeuvre", np.uint8),
        ("string_position", np.uint8),
        *_MOTION,
        ("acceleration", np.float32),
        ("sensor_range", np.float32),
        ("field_of_view", np.float32),
        ("objects_count", np.int32),
        ("objects_start", np.int64),
        ("region_start", np.int64),
        ("region_count", np.uint8),
    ],
    align=True,
)

SIGHTING = np.dtype([*_MOTION, ("id", np.int32)], align=True)
"""A road user as a sensor measured it."""

POINT = np.dtype([("x", np.float64), ("y", np.float64)])


@lean
def emit(
    frames: Rows,
    contents: Rows,
    at: int,
    row: np.void,
    kind: int,
    size: int,
    time_ns: int,
    now_ns: int,
) -> np.void:
    """Write frame number `at`: a single-hop broadcast with the sender's state at `time_ns`."""
    frame, content = frames[at & (len(frames) - 1)], contents[at & (len(contents) - 1)]
    frame["id"], frame["time_ns"], frame["lifetime_ns"] = at, time_ns, LIFETIME_NS
    frame["sender"], frame["target"], frame["sequence"] = row["id"], 0, row["sequence"][kind]
    frame["size"], frame["kind"], frame["traffic_class"] = size, kind, BEST_EFFORT
    frame["hop_limit"], frame["area_x"], frame["area_y"], frame["area_radius"] = 1, 0.0, 0.0, 0.0
    row["sequence"][kind] += 1
    ahead = row["speed"] * (time_ns - now_ns) / SECOND
    content["time_ns"], content["sender"], content["kind"] = time_ns, row["id"], kind
    content["concerns"], content["roadside"] = ANYBODY, row["roadside"]
    content["on_demand"], content["mapped"], content["extra"] = False, True, False
    content["x"] = row["x"] + row["east"] * ahead + row["error_x"]
    content["y"] = row["y"] + row["north"] * ahead + row["error_y"]
    content["z"], content["speed"], content["heading"] = row["z"], row["speed"], row["heading"]
    content["acceleration"], content["type"] = row["acceleration"], row["type"]
    content["length"], content["width"] = row["length"], row["width"]
    content["automation"], content["manoeuvre"] = row["automation"], row["manoeuvre"]
    content["string_position"], content["objects_count"] = row["string_position"], 0
    content["sensor_range"], content["field_of_view"] = row["sensor_range"], row["field_of_view"]
    content["region_count"] = 0
    return content


class FrameStore:
    """A frame's id is its index in `frames` and in `contents`."""

    def __init__(self, retention_ns: int) -> None:
        self.frames = Ring(FRAME, retention_ns)
        self.contents = Ring(CONTENT, retention_ns)
        self.sightings = Ring(SIGHTING, retention_ns)
        self.points = Ring(POINT, retention_ns)  # of the regions' outlines
        self._payloads: dict[int, Message] = {}
        self._handed_over = 0

    @property
    def head(self) -> int:
        return self.frames.head

    @head.setter
    def head(self, head: int) -> None:
        self.frames.head = self.contents.head = head

    def reserve(self, count: int, now_ns: int) -> None:
        self.frames.reserve(count, now_ns)
        self.contents.reserve(count, now_ns)

    def attach(self, frame: int, payload: Message) -> None:
        self._payloads[frame] = payload

    def take_new(self) -> Rows:
        """The frames written since the last call."""
        while self._payloads and (oldest := next(iter(self._payloads))) < self.frames.floor:
            del self._payloads[oldest]
        start, self._handed_over = self._handed_over, self.head
        return self.frames.between(start, self.head)

    def message(self, frame: int) -> Message:
        """A frame's payload, built on the first call. Callers share it, and must not change it."""
        if frame not in self._payloads:
            self._payloads[frame] = self.build(frame)
        return self._payloads[frame]

    def build(self, frame: int) -> Cam | Cpm | Mcm | Vam:
        content = self.contents[frame]
        header = Header(station=content["sender"], generated_ns=content["time_ns"])
        motion = _motion(content)
        motion.acceleration = content["acceleration"]
        if content["kind"] in (Kind.CAM, Kind.VAM):
            awareness = Cam if content["kind"] == Kind.CAM else Vam
            return awareness(header=header, motion=motion, low_frequency=bool(content["extra"]))
        if content["kind"] == Kind.MCM:
            state = {
                key: int(content[key]) for key in ("automation", "manoeuvre", "string_position")
            }
            return Mcm(header=header, motion=motion, **state)  # type: ignore[arg-type]
        start = int(content["objects_start"])
        seen = self.sightings.between(start, start + int(content["objects_count"]))
        objects = [PerceivedObject(id=one["id"], motion=_motion(one)) for one in seen]
        sensor = SensorArea(
            range=content["sensor_range"],
            field_of_view=content["field_of_view"],
            direction=content["heading"],
        )
        start = int(content["region_start"])
        corners = self.points.between(start, start + int(content["region_count"])).tolist()
        return Cpm(
            header=header,
            motion=motion,
            objects=objects,
            sensor=sensor if content["extra"] else None,
            region=[Point(x=x, y=y) for x, y in corners],
        )


def _motion(row: np.void) -> Motion:
    return Motion(**{name: row[name].item() for name, _ in _MOTION})
