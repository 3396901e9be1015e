from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class StationType(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    UNKNOWN_TYPE: _ClassVar[StationType]
    PEDESTRIAN: _ClassVar[StationType]
    CYCLIST: _ClassVar[StationType]
    MOPED: _ClassVar[StationType]
    MOTORCYCLE: _ClassVar[StationType]
    CAR: _ClassVar[StationType]
    BUS: _ClassVar[StationType]
    LIGHT_TRUCK: _ClassVar[StationType]
    HEAVY_TRUCK: _ClassVar[StationType]
    SPECIAL_VEHICLE: _ClassVar[StationType]
    TRAM: _ClassVar[StationType]
    ROADSIDE_UNIT: _ClassVar[StationType]

class Automation(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    UNKNOWN_AUTOMATION: _ClassVar[Automation]
    MANUAL: _ClassVar[Automation]
    AUTOMATED: _ClassVar[Automation]
    PREPARING: _ClassVar[Automation]
    MRM: _ClassVar[Automation]
    RECOVERING: _ClassVar[Automation]

class Manoeuvre(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    KEEP_LANE: _ClassVar[Manoeuvre]
    CHANGE_LEFT: _ClassVar[Manoeuvre]
    CHANGE_RIGHT: _ClassVar[Manoeuvre]
    MERGE: _ClassVar[Manoeuvre]
    EXIT: _ClassVar[Manoeuvre]
    STOP: _ClassVar[Manoeuvre]
UNKNOWN_TYPE: StationType
PEDESTRIAN: StationType
CYCLIST: StationType
MOPED: StationType
MOTORCYCLE: StationType
CAR: StationType
BUS: StationType
LIGHT_TRUCK: StationType
HEAVY_TRUCK: StationType
SPECIAL_VEHICLE: StationType
TRAM: StationType
ROADSIDE_UNIT: StationType
UNKNOWN_AUTOMATION: Automation
MANUAL: Automation
AUTOMATED: Automation
PREPARING: Automation
MRM: Automation
RECOVERING: Automation
KEEP_LANE: Manoeuvre
CHANGE_LEFT: Manoeuvre
CHANGE_RIGHT: Manoeuvre
MERGE: Manoeuvre
EXIT: Manoeuvre
STOP: Manoeuvre

class Header(_message.Message):
    __slots__ = ("station", "generated_ns")
    STATION_FIELD_NUMBER: _ClassVar[int]
    GENERATED_NS_FIELD_NUMBER: _ClassVar[int]
    station: int
    generated_ns: int
    def __init__(self, station: _Optional[int] = ..., generated_ns: _Optional[int] = ...) -> None: ...

class Point(_message.Message):
    __slots__ = ("x", "y")
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    x: float
    y: float
    def __init__(self, x: _Optional[float] = ..., y: _Optional[float] = ...) -> None: ...

class Place(_message.Message):
    __slots__ = ("road", "position")
    ROAD_FIELD_NUMBER: _ClassVar[int]
    POSITION_FIELD_NUMBER: _ClassVar[int]
    road: str
    position: float
    def __init__(self, road: _Optional[str] = ..., position: _Optional[float] = ...) -> None: ...

class Motion(_message.Message):
    __slots__ = ("x", "y", "speed", "heading", "acceleration", "length", "width", "type", "z")
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    HEADING_FIELD_NUMBER: _ClassVar[int]
    ACCELERATION_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    WIDTH_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    Z_FIELD_NUMBER: _ClassVar[int]
    x: float
    y: float
    speed: float
    heading: float
    acceleration: float
    length: float
    width: float
    type: StationType
    z: float
    def __init__(self, x: _Optional[float] = ..., y: _Optional[float] = ..., speed: _Optional[float] = ..., heading: _Optional[float] = ..., acceleration: _Optional[float] = ..., length: _Optional[float] = ..., width: _Optional[float] = ..., type: _Optional[_Union[StationType, str]] = ..., z: _Optional[float] = ...) -> None: ...

class Cam(_message.Message):
    __slots__ = ("header", "motion", "low_frequency")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    MOTION_FIELD_NUMBER: _ClassVar[int]
    LOW_FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    header: Header
    motion: Motion
    low_frequency: bool
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., motion: _Optional[_Union[Motion, _Mapping]] = ..., low_frequency: _Optional[bool] = ...) -> None: ...

class Vam(_message.Message):
    __slots__ = ("header", "motion", "low_frequency")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    MOTION_FIELD_NUMBER: _ClassVar[int]
    LOW_FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    header: Header
    motion: Motion
    low_frequency: bool
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., motion: _Optional[_Union[Motion, _Mapping]] = ..., low_frequency: _Optional[bool] = ...) -> None: ...

class Denm(_message.Message):
    __slots__ = ("header", "originator", "sequence", "detected_ns", "reference_ns", "termination", "cause", "sub_cause", "x", "y", "radius", "validity", "start", "length", "closed_lanes", "speed_limit", "no_automation")
    class Cause(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        UNAVAILABLE: _ClassVar[Denm.Cause]
        TRAFFIC_CONDITION: _ClassVar[Denm.Cause]
        ACCIDENT: _ClassVar[Denm.Cause]
        ROADWORKS: _ClassVar[Denm.Cause]
        END_OF_QUEUE: _ClassVar[Denm.Cause]
        STATIONARY_VEHICLE: _ClassVar[Denm.Cause]
        DANGEROUS_SITUATION: _ClassVar[Denm.Cause]
    UNAVAILABLE: Denm.Cause
    TRAFFIC_CONDITION: Denm.Cause
    ACCIDENT: Denm.Cause
    ROADWORKS: Denm.Cause
    END_OF_QUEUE: Denm.Cause
    STATIONARY_VEHICLE: Denm.Cause
    DANGEROUS_SITUATION: Denm.Cause
    class Termination(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        ACTIVE: _ClassVar[Denm.Termination]
        CANCELLED: _ClassVar[Denm.Termination]
        NEGATED: _ClassVar[Denm.Termination]
    ACTIVE: Denm.Termination
    CANCELLED: Denm.Termination
    NEGATED: Denm.Termination
    HEADER_FIELD_NUMBER: _ClassVar[int]
    ORIGINATOR_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    DETECTED_NS_FIELD_NUMBER: _ClassVar[int]
    REFERENCE_NS_FIELD_NUMBER: _ClassVar[int]
    TERMINATION_FIELD_NUMBER: _ClassVar[int]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    SUB_CAUSE_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    RADIUS_FIELD_NUMBER: _ClassVar[int]
    VALIDITY_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    CLOSED_LANES_FIELD_NUMBER: _ClassVar[int]
    SPEED_LIMIT_FIELD_NUMBER: _ClassVar[int]
    NO_AUTOMATION_FIELD_NUMBER: _ClassVar[int]
    header: Header
    originator: int
    sequence: int
    detected_ns: int
    reference_ns: int
    termination: Denm.Termination
    cause: Denm.Cause
    sub_cause: int
    x: float
    y: float
    radius: float
    validity: float
    start: Place
    length: float
    closed_lanes: _containers.RepeatedScalarFieldContainer[int]
    speed_limit: float
    no_automation: bool
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., originator: _Optional[int] = ..., sequence: _Optional[int] = ..., detected_ns: _Optional[int] = ..., reference_ns: _Optional[int] = ..., termination: _Optional[_Union[Denm.Termination, str]] = ..., cause: _Optional[_Union[Denm.Cause, str]] = ..., sub_cause: _Optional[int] = ..., x: _Optional[float] = ..., y: _Optional[float] = ..., radius: _Optional[float] = ..., validity: _Optional[float] = ..., start: _Optional[_Union[Place, _Mapping]] = ..., length: _Optional[float] = ..., closed_lanes: _Optional[_Iterable[int]] = ..., speed_limit: _Optional[float] = ..., no_automation: _Optional[bool] = ...) -> None: ...

class PerceivedObject(_message.Message):
    __slots__ = ("id", "motion")
    ID_FIELD_NUMBER: _ClassVar[int]
    MOTION_FIELD_NUMBER: _ClassVar[int]
    id: int
    motion: Motion
    def __init__(self, id: _Optional[int] = ..., motion: _Optional[_Union[Motion, _Mapping]] = ...) -> None: ...

class SensorArea(_message.Message):
    __slots__ = ("range", "field_of_view", "direction")
    RANGE_FIELD_NUMBER: _ClassVar[int]
    FIELD_OF_VIEW_FIELD_NUMBER: _ClassVar[int]
    DIRECTION_FIELD_NUMBER: _ClassVar[int]
    range: float
    field_of_view: float
    direction: float
    def __init__(self, range: _Optional[float] = ..., field_of_view: _Optional[float] = ..., direction: _Optional[float] = ...) -> None: ...

class Cpm(_message.Message):
    __slots__ = ("header", "motion", "objects", "sensor", "region")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    MOTION_FIELD_NUMBER: _ClassVar[int]
    OBJECTS_FIELD_NUMBER: _ClassVar[int]
    SENSOR_FIELD_NUMBER: _ClassVar[int]
    REGION_FIELD_NUMBER: _ClassVar[int]
    header: Header
    motion: Motion
    objects: _containers.RepeatedCompositeFieldContainer[PerceivedObject]
    sensor: SensorArea
    region: _containers.RepeatedCompositeFieldContainer[Point]
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., motion: _Optional[_Union[Motion, _Mapping]] = ..., objects: _Optional[_Iterable[_Union[PerceivedObject, _Mapping]]] = ..., sensor: _Optional[_Union[SensorArea, _Mapping]] = ..., region: _Optional[_Iterable[_Union[Point, _Mapping]]] = ...) -> None: ...

class TakeoverAdvice(_message.Message):
    __slots__ = ("at", "lead_time")
    AT_FIELD_NUMBER: _ClassVar[int]
    LEAD_TIME_FIELD_NUMBER: _ClassVar[int]
    at: Place
    lead_time: float
    def __init__(self, at: _Optional[_Union[Place, _Mapping]] = ..., lead_time: _Optional[float] = ...) -> None: ...

class LaneAdvice(_message.Message):
    __slots__ = ("lane", "start", "end", "duration", "keep", "take_over_if_missed", "leader", "follower")
    LANE_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    DURATION_FIELD_NUMBER: _ClassVar[int]
    KEEP_FIELD_NUMBER: _ClassVar[int]
    TAKE_OVER_IF_MISSED_FIELD_NUMBER: _ClassVar[int]
    LEADER_FIELD_NUMBER: _ClassVar[int]
    FOLLOWER_FIELD_NUMBER: _ClassVar[int]
    lane: int
    start: Place
    end: Place
    duration: float
    keep: bool
    take_over_if_missed: bool
    leader: int
    follower: int
    def __init__(self, lane: _Optional[int] = ..., start: _Optional[_Union[Place, _Mapping]] = ..., end: _Optional[_Union[Place, _Mapping]] = ..., duration: _Optional[float] = ..., keep: _Optional[bool] = ..., take_over_if_missed: _Optional[bool] = ..., leader: _Optional[int] = ..., follower: _Optional[int] = ...) -> None: ...

class SpeedAdvice(_message.Message):
    __slots__ = ("speed", "duration", "end")
    SPEED_FIELD_NUMBER: _ClassVar[int]
    DURATION_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    speed: float
    duration: float
    end: Place
    def __init__(self, speed: _Optional[float] = ..., duration: _Optional[float] = ..., end: _Optional[_Union[Place, _Mapping]] = ...) -> None: ...

class GapAdvice(_message.Message):
    __slots__ = ("time_headway", "space_headway", "duration", "change_rate", "max_deceleration", "leader")
    TIME_HEADWAY_FIELD_NUMBER: _ClassVar[int]
    SPACE_HEADWAY_FIELD_NUMBER: _ClassVar[int]
    DURATION_FIELD_NUMBER: _ClassVar[int]
    CHANGE_RATE_FIELD_NUMBER: _ClassVar[int]
    MAX_DECELERATION_FIELD_NUMBER: _ClassVar[int]
    LEADER_FIELD_NUMBER: _ClassVar[int]
    time_headway: float
    space_headway: float
    duration: float
    change_rate: float
    max_deceleration: float
    leader: int
    def __init__(self, time_headway: _Optional[float] = ..., space_headway: _Optional[float] = ..., duration: _Optional[float] = ..., change_rate: _Optional[float] = ..., max_deceleration: _Optional[float] = ..., leader: _Optional[int] = ...) -> None: ...

class SafeSpot(_message.Message):
    __slots__ = ("id", "start", "length", "lane", "parking_area", "occupied")
    ID_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    LANE_FIELD_NUMBER: _ClassVar[int]
    PARKING_AREA_FIELD_NUMBER: _ClassVar[int]
    OCCUPIED_FIELD_NUMBER: _ClassVar[int]
    id: str
    start: Place
    length: float
    lane: int
    parking_area: str
    occupied: bool
    def __init__(self, id: _Optional[str] = ..., start: _Optional[_Union[Place, _Mapping]] = ..., length: _Optional[float] = ..., lane: _Optional[int] = ..., parking_area: _Optional[str] = ..., occupied: _Optional[bool] = ...) -> None: ...

class SafeSpotAdvice(_message.Message):
    __slots__ = ("spot", "start_mrm")
    SPOT_FIELD_NUMBER: _ClassVar[int]
    START_MRM_FIELD_NUMBER: _ClassVar[int]
    spot: SafeSpot
    start_mrm: Place
    def __init__(self, spot: _Optional[_Union[SafeSpot, _Mapping]] = ..., start_mrm: _Optional[_Union[Place, _Mapping]] = ...) -> None: ...

class Advice(_message.Message):
    __slots__ = ("id", "target", "expires_ns", "takeover", "lane", "speed", "gap", "safe_spot")
    ID_FIELD_NUMBER: _ClassVar[int]
    TARGET_FIELD_NUMBER: _ClassVar[int]
    EXPIRES_NS_FIELD_NUMBER: _ClassVar[int]
    TAKEOVER_FIELD_NUMBER: _ClassVar[int]
    LANE_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    GAP_FIELD_NUMBER: _ClassVar[int]
    SAFE_SPOT_FIELD_NUMBER: _ClassVar[int]
    id: int
    target: int
    expires_ns: int
    takeover: TakeoverAdvice
    lane: LaneAdvice
    speed: SpeedAdvice
    gap: GapAdvice
    safe_spot: SafeSpotAdvice
    def __init__(self, id: _Optional[int] = ..., target: _Optional[int] = ..., expires_ns: _Optional[int] = ..., takeover: _Optional[_Union[TakeoverAdvice, _Mapping]] = ..., lane: _Optional[_Union[LaneAdvice, _Mapping]] = ..., speed: _Optional[_Union[SpeedAdvice, _Mapping]] = ..., gap: _Optional[_Union[GapAdvice, _Mapping]] = ..., safe_spot: _Optional[_Union[SafeSpotAdvice, _Mapping]] = ...) -> None: ...

class Response(_message.Message):
    __slots__ = ("advice", "status")
    class Status(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        RECEIVED: _ClassVar[Response.Status]
        FOLLOWED: _ClassVar[Response.Status]
        DECLINED: _ClassVar[Response.Status]
    RECEIVED: Response.Status
    FOLLOWED: Response.Status
    DECLINED: Response.Status
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    STATUS_FIELD_NUMBER: _ClassVar[int]
    advice: int
    status: Response.Status
    def __init__(self, advice: _Optional[int] = ..., status: _Optional[_Union[Response.Status, str]] = ...) -> None: ...

class Mcm(_message.Message):
    __slots__ = ("header", "motion", "automation", "manoeuvre", "string_position", "advice", "responses")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    MOTION_FIELD_NUMBER: _ClassVar[int]
    AUTOMATION_FIELD_NUMBER: _ClassVar[int]
    MANOEUVRE_FIELD_NUMBER: _ClassVar[int]
    STRING_POSITION_FIELD_NUMBER: _ClassVar[int]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    RESPONSES_FIELD_NUMBER: _ClassVar[int]
    header: Header
    motion: Motion
    automation: Automation
    manoeuvre: Manoeuvre
    string_position: int
    advice: _containers.RepeatedCompositeFieldContainer[Advice]
    responses: _containers.RepeatedCompositeFieldContainer[Response]
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., motion: _Optional[_Union[Motion, _Mapping]] = ..., automation: _Optional[_Union[Automation, str]] = ..., manoeuvre: _Optional[_Union[Manoeuvre, str]] = ..., string_position: _Optional[int] = ..., advice: _Optional[_Iterable[_Union[Advice, _Mapping]]] = ..., responses: _Optional[_Iterable[_Union[Response, _Mapping]]] = ...) -> None: ...

class MapLane(_message.Message):
    __slots__ = ("id", "index", "start", "length", "closed", "opened", "no_automation", "speed_limit", "shape", "connections")
    ID_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    CLOSED_FIELD_NUMBER: _ClassVar[int]
    OPENED_FIELD_NUMBER: _ClassVar[int]
    NO_AUTOMATION_FIELD_NUMBER: _ClassVar[int]
    SPEED_LIMIT_FIELD_NUMBER: _ClassVar[int]
    SHAPE_FIELD_NUMBER: _ClassVar[int]
    CONNECTIONS_FIELD_NUMBER: _ClassVar[int]
    id: str
    index: int
    start: Place
    length: float
    closed: bool
    opened: bool
    no_automation: bool
    speed_limit: float
    shape: _containers.RepeatedCompositeFieldContainer[Point]
    connections: _containers.RepeatedCompositeFieldContainer[MapConnection]
    def __init__(self, id: _Optional[str] = ..., index: _Optional[int] = ..., start: _Optional[_Union[Place, _Mapping]] = ..., length: _Optional[float] = ..., closed: _Optional[bool] = ..., opened: _Optional[bool] = ..., no_automation: _Optional[bool] = ..., speed_limit: _Optional[float] = ..., shape: _Optional[_Iterable[_Union[Point, _Mapping]]] = ..., connections: _Optional[_Iterable[_Union[MapConnection, _Mapping]]] = ...) -> None: ...

class MapConnection(_message.Message):
    __slots__ = ("to_lane", "signal_group")
    TO_LANE_FIELD_NUMBER: _ClassVar[int]
    SIGNAL_GROUP_FIELD_NUMBER: _ClassVar[int]
    to_lane: str
    signal_group: int
    def __init__(self, to_lane: _Optional[str] = ..., signal_group: _Optional[int] = ...) -> None: ...

class Mapem(_message.Message):
    __slots__ = ("header", "id", "revision", "validity", "lanes", "safe_spots", "reference")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    VALIDITY_FIELD_NUMBER: _ClassVar[int]
    LANES_FIELD_NUMBER: _ClassVar[int]
    SAFE_SPOTS_FIELD_NUMBER: _ClassVar[int]
    REFERENCE_FIELD_NUMBER: _ClassVar[int]
    header: Header
    id: int
    revision: int
    validity: float
    lanes: _containers.RepeatedCompositeFieldContainer[MapLane]
    safe_spots: _containers.RepeatedCompositeFieldContainer[SafeSpot]
    reference: Point
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., id: _Optional[int] = ..., revision: _Optional[int] = ..., validity: _Optional[float] = ..., lanes: _Optional[_Iterable[_Union[MapLane, _Mapping]]] = ..., safe_spots: _Optional[_Iterable[_Union[SafeSpot, _Mapping]]] = ..., reference: _Optional[_Union[Point, _Mapping]] = ...) -> None: ...

class SignalPhase(_message.Message):
    __slots__ = ("light", "end_ns", "min_end_ns", "max_end_ns")
    class Light(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        DARK: _ClassVar[SignalPhase.Light]
        RED: _ClassVar[SignalPhase.Light]
        RED_AMBER: _ClassVar[SignalPhase.Light]
        GREEN_YIELD: _ClassVar[SignalPhase.Light]
        GREEN: _ClassVar[SignalPhase.Light]
        AMBER: _ClassVar[SignalPhase.Light]
    DARK: SignalPhase.Light
    RED: SignalPhase.Light
    RED_AMBER: SignalPhase.Light
    GREEN_YIELD: SignalPhase.Light
    GREEN: SignalPhase.Light
    AMBER: SignalPhase.Light
    LIGHT_FIELD_NUMBER: _ClassVar[int]
    END_NS_FIELD_NUMBER: _ClassVar[int]
    MIN_END_NS_FIELD_NUMBER: _ClassVar[int]
    MAX_END_NS_FIELD_NUMBER: _ClassVar[int]
    light: SignalPhase.Light
    end_ns: int
    min_end_ns: int
    max_end_ns: int
    def __init__(self, light: _Optional[_Union[SignalPhase.Light, str]] = ..., end_ns: _Optional[int] = ..., min_end_ns: _Optional[int] = ..., max_end_ns: _Optional[int] = ...) -> None: ...

class SignalGroup(_message.Message):
    __slots__ = ("id", "phases", "queue_length")
    ID_FIELD_NUMBER: _ClassVar[int]
    PHASES_FIELD_NUMBER: _ClassVar[int]
    QUEUE_LENGTH_FIELD_NUMBER: _ClassVar[int]
    id: int
    phases: _containers.RepeatedCompositeFieldContainer[SignalPhase]
    queue_length: int
    def __init__(self, id: _Optional[int] = ..., phases: _Optional[_Iterable[_Union[SignalPhase, _Mapping]]] = ..., queue_length: _Optional[int] = ...) -> None: ...

class Spatem(_message.Message):
    __slots__ = ("header", "id", "revision", "validity", "groups")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    VALIDITY_FIELD_NUMBER: _ClassVar[int]
    GROUPS_FIELD_NUMBER: _ClassVar[int]
    header: Header
    id: int
    revision: int
    validity: float
    groups: _containers.RepeatedCompositeFieldContainer[SignalGroup]
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., id: _Optional[int] = ..., revision: _Optional[int] = ..., validity: _Optional[float] = ..., groups: _Optional[_Iterable[_Union[SignalGroup, _Mapping]]] = ...) -> None: ...

class Srem(_message.Message):
    __slots__ = ("header", "junction", "request", "sequence", "type", "role", "from_lane", "to_lane", "arrival_ns")
    class Type(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        UNKNOWN_TYPE: _ClassVar[Srem.Type]
        REQUEST: _ClassVar[Srem.Type]
        UPDATE: _ClassVar[Srem.Type]
        CANCELLATION: _ClassVar[Srem.Type]
    UNKNOWN_TYPE: Srem.Type
    REQUEST: Srem.Type
    UPDATE: Srem.Type
    CANCELLATION: Srem.Type
    class Role(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        BASIC_VEHICLE: _ClassVar[Srem.Role]
        PUBLIC_TRANSPORT: _ClassVar[Srem.Role]
        EMERGENCY: _ClassVar[Srem.Role]
    BASIC_VEHICLE: Srem.Role
    PUBLIC_TRANSPORT: Srem.Role
    EMERGENCY: Srem.Role
    HEADER_FIELD_NUMBER: _ClassVar[int]
    JUNCTION_FIELD_NUMBER: _ClassVar[int]
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    ROLE_FIELD_NUMBER: _ClassVar[int]
    FROM_LANE_FIELD_NUMBER: _ClassVar[int]
    TO_LANE_FIELD_NUMBER: _ClassVar[int]
    ARRIVAL_NS_FIELD_NUMBER: _ClassVar[int]
    header: Header
    junction: int
    request: int
    sequence: int
    type: Srem.Type
    role: Srem.Role
    from_lane: int
    to_lane: int
    arrival_ns: int
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., junction: _Optional[int] = ..., request: _Optional[int] = ..., sequence: _Optional[int] = ..., type: _Optional[_Union[Srem.Type, str]] = ..., role: _Optional[_Union[Srem.Role, str]] = ..., from_lane: _Optional[int] = ..., to_lane: _Optional[int] = ..., arrival_ns: _Optional[int] = ...) -> None: ...

class Ssem(_message.Message):
    __slots__ = ("header", "junction", "sequence", "answers")
    class Status(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        UNKNOWN_STATUS: _ClassVar[Ssem.Status]
        REQUESTED: _ClassVar[Ssem.Status]
        PROCESSING: _ClassVar[Ssem.Status]
        WATCH_OTHER_TRAFFIC: _ClassVar[Ssem.Status]
        GRANTED: _ClassVar[Ssem.Status]
        REJECTED: _ClassVar[Ssem.Status]
        MAX_PRESENCE: _ClassVar[Ssem.Status]
        RESERVICE_LOCKED: _ClassVar[Ssem.Status]
    UNKNOWN_STATUS: Ssem.Status
    REQUESTED: Ssem.Status
    PROCESSING: Ssem.Status
    WATCH_OTHER_TRAFFIC: Ssem.Status
    GRANTED: Ssem.Status
    REJECTED: Ssem.Status
    MAX_PRESENCE: Ssem.Status
    RESERVICE_LOCKED: Ssem.Status
    class Answer(_message.Message):
        __slots__ = ("station", "request", "sequence", "from_lane", "status")
        STATION_FIELD_NUMBER: _ClassVar[int]
        REQUEST_FIELD_NUMBER: _ClassVar[int]
        SEQUENCE_FIELD_NUMBER: _ClassVar[int]
        FROM_LANE_FIELD_NUMBER: _ClassVar[int]
        STATUS_FIELD_NUMBER: _ClassVar[int]
        station: int
        request: int
        sequence: int
        from_lane: int
        status: Ssem.Status
        def __init__(self, station: _Optional[int] = ..., request: _Optional[int] = ..., sequence: _Optional[int] = ..., from_lane: _Optional[int] = ..., status: _Optional[_Union[Ssem.Status, str]] = ...) -> None: ...
    HEADER_FIELD_NUMBER: _ClassVar[int]
    JUNCTION_FIELD_NUMBER: _ClassVar[int]
    SEQUENCE_FIELD_NUMBER: _ClassVar[int]
    ANSWERS_FIELD_NUMBER: _ClassVar[int]
    header: Header
    junction: int
    sequence: int
    answers: _containers.RepeatedCompositeFieldContainer[Ssem.Answer]
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., junction: _Optional[int] = ..., sequence: _Optional[int] = ..., answers: _Optional[_Iterable[_Union[Ssem.Answer, _Mapping]]] = ...) -> None: ...

class Sign(_message.Message):
    __slots__ = ("id", "start", "length", "lanes", "speed_limit", "lane_open", "lane_closed", "text")
    ID_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    LANES_FIELD_NUMBER: _ClassVar[int]
    SPEED_LIMIT_FIELD_NUMBER: _ClassVar[int]
    LANE_OPEN_FIELD_NUMBER: _ClassVar[int]
    LANE_CLOSED_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    id: str
    start: Place
    length: float
    lanes: _containers.RepeatedScalarFieldContainer[int]
    speed_limit: float
    lane_open: bool
    lane_closed: bool
    text: str
    def __init__(self, id: _Optional[str] = ..., start: _Optional[_Union[Place, _Mapping]] = ..., length: _Optional[float] = ..., lanes: _Optional[_Iterable[int]] = ..., speed_limit: _Optional[float] = ..., lane_open: _Optional[bool] = ..., lane_closed: _Optional[bool] = ..., text: _Optional[str] = ...) -> None: ...

class Ivim(_message.Message):
    __slots__ = ("header", "id", "revision", "validity", "signs")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    VALIDITY_FIELD_NUMBER: _ClassVar[int]
    SIGNS_FIELD_NUMBER: _ClassVar[int]
    header: Header
    id: int
    revision: int
    validity: float
    signs: _containers.RepeatedCompositeFieldContainer[Sign]
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., id: _Optional[int] = ..., revision: _Optional[int] = ..., validity: _Optional[float] = ..., signs: _Optional[_Iterable[_Union[Sign, _Mapping]]] = ...) -> None: ...

class Custom(_message.Message):
    __slots__ = ("header", "topic", "data")
    HEADER_FIELD_NUMBER: _ClassVar[int]
    TOPIC_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    header: Header
    topic: str
    data: bytes
    def __init__(self, header: _Optional[_Union[Header, _Mapping]] = ..., topic: _Optional[str] = ..., data: _Optional[bytes] = ...) -> None: ...
