from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Outcome(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    RECEIVED: _ClassVar[Outcome]
    RANGE: _ClassVar[Outcome]
    NOISE: _ClassVar[Outcome]
    COLLISION: _ClassVar[Outcome]
    BUSY: _ClassVar[Outcome]
    HALF_DUPLEX: _ClassVar[Outcome]
    QUEUE: _ClassVar[Outcome]
    EXPIRED: _ClassVar[Outcome]
    DCC: _ClassVar[Outcome]
    INJECTED: _ClassVar[Outcome]
    OUTAGE: _ClassVar[Outcome]
    LEFT: _ClassVar[Outcome]
    UNKNOWN: _ClassVar[Outcome]
    BUILDING: _ClassVar[Outcome]
    VEHICLE: _ClassVar[Outcome]
RECEIVED: Outcome
RANGE: Outcome
NOISE: Outcome
COLLISION: Outcome
BUSY: Outcome
HALF_DUPLEX: Outcome
QUEUE: Outcome
EXPIRED: Outcome
DCC: Outcome
INJECTED: Outcome
OUTAGE: Outcome
LEFT: Outcome
UNKNOWN: Outcome
BUILDING: Outcome
VEHICLE: Outcome

class Request(_message.Message):
    __slots__ = ("version", "session", "hello", "advance", "bye")
    VERSION_FIELD_NUMBER: _ClassVar[int]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    HELLO_FIELD_NUMBER: _ClassVar[int]
    ADVANCE_FIELD_NUMBER: _ClassVar[int]
    BYE_FIELD_NUMBER: _ClassVar[int]
    version: int
    session: int
    hello: Hello
    advance: Advance
    bye: Bye
    def __init__(self, version: _Optional[int] = ..., session: _Optional[int] = ..., hello: _Optional[_Union[Hello, _Mapping]] = ..., advance: _Optional[_Union[Advance, _Mapping]] = ..., bye: _Optional[_Union[Bye, _Mapping]] = ...) -> None: ...

class Reply(_message.Message):
    __slots__ = ("version", "failure", "welcome", "report", "bye")
    VERSION_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    WELCOME_FIELD_NUMBER: _ClassVar[int]
    REPORT_FIELD_NUMBER: _ClassVar[int]
    BYE_FIELD_NUMBER: _ClassVar[int]
    version: int
    failure: Failure
    welcome: Welcome
    report: Report
    bye: Bye
    def __init__(self, version: _Optional[int] = ..., failure: _Optional[_Union[Failure, _Mapping]] = ..., welcome: _Optional[_Union[Welcome, _Mapping]] = ..., report: _Optional[_Union[Report, _Mapping]] = ..., bye: _Optional[_Union[Bye, _Mapping]] = ...) -> None: ...

class Hello(_message.Message):
    __slots__ = ("seed", "settings", "buildings", "rsus", "last_outcome")
    class RsusEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    SEED_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    BUILDINGS_FIELD_NUMBER: _ClassVar[int]
    RSUS_FIELD_NUMBER: _ClassVar[int]
    LAST_OUTCOME_FIELD_NUMBER: _ClassVar[int]
    seed: int
    settings: _containers.RepeatedCompositeFieldContainer[Setting]
    buildings: _containers.RepeatedCompositeFieldContainer[Building]
    rsus: _containers.ScalarMap[str, int]
    last_outcome: int
    def __init__(self, seed: _Optional[int] = ..., settings: _Optional[_Iterable[_Union[Setting, _Mapping]]] = ..., buildings: _Optional[_Iterable[_Union[Building, _Mapping]]] = ..., rsus: _Optional[_Mapping[str, int]] = ..., last_outcome: _Optional[int] = ...) -> None: ...

class Setting(_message.Message):
    __slots__ = ("key", "changed", "number", "flag", "text", "json")
    KEY_FIELD_NUMBER: _ClassVar[int]
    CHANGED_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    FLAG_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    JSON_FIELD_NUMBER: _ClassVar[int]
    key: str
    changed: bool
    number: float
    flag: bool
    text: str
    json: str
    def __init__(self, key: _Optional[str] = ..., changed: _Optional[bool] = ..., number: _Optional[float] = ..., flag: _Optional[bool] = ..., text: _Optional[str] = ..., json: _Optional[str] = ...) -> None: ...

class Building(_message.Message):
    __slots__ = ("x", "y")
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    x: bytes
    y: bytes
    def __init__(self, x: _Optional[bytes] = ..., y: _Optional[bytes] = ...) -> None: ...

class Welcome(_message.Message):
    __slots__ = ("simulator", "honoured", "capabilities")
    SIMULATOR_FIELD_NUMBER: _ClassVar[int]
    HONOURED_FIELD_NUMBER: _ClassVar[int]
    CAPABILITIES_FIELD_NUMBER: _ClassVar[int]
    simulator: str
    honoured: _containers.RepeatedScalarFieldContainer[str]
    capabilities: Capabilities
    def __init__(self, simulator: _Optional[str] = ..., honoured: _Optional[_Iterable[str]] = ..., capabilities: _Optional[_Union[Capabilities, _Mapping]] = ...) -> None: ...

class Capabilities(_message.Message):
    __slots__ = ("losses", "unicast", "buildings", "station_power")
    LOSSES_FIELD_NUMBER: _ClassVar[int]
    UNICAST_FIELD_NUMBER: _ClassVar[int]
    BUILDINGS_FIELD_NUMBER: _ClassVar[int]
    STATION_POWER_FIELD_NUMBER: _ClassVar[int]
    losses: bool
    unicast: bool
    buildings: bool
    station_power: bool
    def __init__(self, losses: _Optional[bool] = ..., unicast: _Optional[bool] = ..., buildings: _Optional[bool] = ..., station_power: _Optional[bool] = ...) -> None: ...

class Advance(_message.Message):
    __slots__ = ("start_ns", "end_ns", "stations", "added", "removed", "frames", "tx_power_dbm", "bodies")
    START_NS_FIELD_NUMBER: _ClassVar[int]
    END_NS_FIELD_NUMBER: _ClassVar[int]
    STATIONS_FIELD_NUMBER: _ClassVar[int]
    ADDED_FIELD_NUMBER: _ClassVar[int]
    REMOVED_FIELD_NUMBER: _ClassVar[int]
    FRAMES_FIELD_NUMBER: _ClassVar[int]
    TX_POWER_DBM_FIELD_NUMBER: _ClassVar[int]
    BODIES_FIELD_NUMBER: _ClassVar[int]
    start_ns: int
    end_ns: int
    stations: Stations
    added: bytes
    removed: bytes
    frames: Frames
    tx_power_dbm: bytes
    bodies: Bodies
    def __init__(self, start_ns: _Optional[int] = ..., end_ns: _Optional[int] = ..., stations: _Optional[_Union[Stations, _Mapping]] = ..., added: _Optional[bytes] = ..., removed: _Optional[bytes] = ..., frames: _Optional[_Union[Frames, _Mapping]] = ..., tx_power_dbm: _Optional[bytes] = ..., bodies: _Optional[_Union[Bodies, _Mapping]] = ...) -> None: ...

class Bodies(_message.Message):
    __slots__ = ("id", "x", "y", "heading", "length", "width", "height")
    ID_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    HEADING_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    WIDTH_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_FIELD_NUMBER: _ClassVar[int]
    id: bytes
    x: bytes
    y: bytes
    heading: bytes
    length: bytes
    width: bytes
    height: bytes
    def __init__(self, id: _Optional[bytes] = ..., x: _Optional[bytes] = ..., y: _Optional[bytes] = ..., heading: _Optional[bytes] = ..., length: _Optional[bytes] = ..., width: _Optional[bytes] = ..., height: _Optional[bytes] = ...) -> None: ...

class Stations(_message.Message):
    __slots__ = ("id", "roadside", "x", "y", "height", "speed", "heading")
    ID_FIELD_NUMBER: _ClassVar[int]
    ROADSIDE_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    HEADING_FIELD_NUMBER: _ClassVar[int]
    id: bytes
    roadside: bytes
    x: bytes
    y: bytes
    height: bytes
    speed: bytes
    heading: bytes
    def __init__(self, id: _Optional[bytes] = ..., roadside: _Optional[bytes] = ..., x: _Optional[bytes] = ..., y: _Optional[bytes] = ..., height: _Optional[bytes] = ..., speed: _Optional[bytes] = ..., heading: _Optional[bytes] = ...) -> None: ...

class Frames(_message.Message):
    __slots__ = ("id", "time_ns", "lifetime_ns", "sender", "target", "sequence", "size", "kind", "traffic_class", "hop_limit", "area_x", "area_y", "area_radius")
    ID_FIELD_NUMBER: _ClassVar[int]
    TIME_NS_FIELD_NUMBER: _ClassVar[int]
    LIFETIME_NS_FIELD_NUMBER: _ClassVar[int]
    SENDER_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    SIZE_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    TRAFFIC_CLASS_FIELD_NUMBER: _ClassVar[int]
    HOP_LIMIT_FIELD_NUMBER: _ClassVar[int]
    AREA_X_FIELD_NUMBER: _ClassVar[int]
    AREA_Y_FIELD_NUMBER: _ClassVar[int]
    AREA_RADIUS_FIELD_NUMBER: _ClassVar[int]
    id: bytes
    time_ns: bytes
    lifetime_ns: bytes
    sender: bytes
    target: bytes
    sequence: bytes
    size: bytes
    kind: bytes
    traffic_class: bytes
    hop_limit: bytes
    area_x: bytes
    area_y: bytes
    area_radius: bytes
    def __init__(self, id: _Optional[bytes] = ..., time_ns: _Optional[bytes] = ..., lifetime_ns: _Optional[bytes] = ..., sender: _Optional[bytes] = ..., target: _Optional[bytes] = ..., sequence: _Optional[bytes] = ..., size: _Optional[bytes] = ..., kind: _Optional[bytes] = ..., traffic_class: _Optional[bytes] = ..., hop_limit: _Optional[bytes] = ..., area_x: _Optional[bytes] = ..., area_y: _Optional[bytes] = ..., area_radius: _Optional[bytes] = ...) -> None: ...

class Report(_message.Message):
    __slots__ = ("end_ns", "links", "busy_ratio", "min_interval_ns", "finished", "power_dbm")
    END_NS_FIELD_NUMBER: _ClassVar[int]
    LINKS_FIELD_NUMBER: _ClassVar[int]
    BUSY_RATIO_FIELD_NUMBER: _ClassVar[int]
    MIN_INTERVAL_NS_FIELD_NUMBER: _ClassVar[int]
    FINISHED_FIELD_NUMBER: _ClassVar[int]
    POWER_DBM_FIELD_NUMBER: _ClassVar[int]
    end_ns: int
    links: Links
    busy_ratio: bytes
    min_interval_ns: bytes
    finished: bytes
    power_dbm: bytes
    def __init__(self, end_ns: _Optional[int] = ..., links: _Optional[_Union[Links, _Mapping]] = ..., busy_ratio: _Optional[bytes] = ..., min_interval_ns: _Optional[bytes] = ..., finished: _Optional[bytes] = ..., power_dbm: _Optional[bytes] = ...) -> None: ...

class Links(_message.Message):
    __slots__ = ("frame", "time_ns", "receiver", "distance", "outcome")
    FRAME_FIELD_NUMBER: _ClassVar[int]
    TIME_NS_FIELD_NUMBER: _ClassVar[int]
    RECEIVER_FIELD_NUMBER: _ClassVar[int]
    DISTANCE_FIELD_NUMBER: _ClassVar[int]
    OUTCOME_FIELD_NUMBER: _ClassVar[int]
    frame: bytes
    time_ns: bytes
    receiver: bytes
    distance: bytes
    outcome: bytes
    def __init__(self, frame: _Optional[bytes] = ..., time_ns: _Optional[bytes] = ..., receiver: _Optional[bytes] = ..., distance: _Optional[bytes] = ..., outcome: _Optional[bytes] = ...) -> None: ...

class Bye(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class Failure(_message.Message):
    __slots__ = ("cause", "message")
    class Cause(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        INTERNAL: _ClassVar[Failure.Cause]
        VERSION: _ClassVar[Failure.Cause]
        BAD_REQUEST: _ClassVar[Failure.Cause]
        SETTINGS: _ClassVar[Failure.Cause]
    INTERNAL: Failure.Cause
    VERSION: Failure.Cause
    BAD_REQUEST: Failure.Cause
    SETTINGS: Failure.Cause
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    cause: Failure.Cause
    message: str
    def __init__(self, cause: _Optional[_Union[Failure.Cause, str]] = ..., message: _Optional[str] = ...) -> None: ...
