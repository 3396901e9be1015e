from messages import v2x_pb2 as _v2x_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Kind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CAM: _ClassVar[Kind]
    DENM: _ClassVar[Kind]
    CPM: _ClassVar[Kind]
    MCM: _ClassVar[Kind]
    MAPEM: _ClassVar[Kind]
    SPATEM: _ClassVar[Kind]
    IVIM: _ClassVar[Kind]
    CUSTOM: _ClassVar[Kind]
    SREM: _ClassVar[Kind]
    SSEM: _ClassVar[Kind]
    VAM: _ClassVar[Kind]
CAM: Kind
DENM: Kind
CPM: Kind
MCM: Kind
MAPEM: Kind
SPATEM: Kind
IVIM: Kind
CUSTOM: Kind
SREM: Kind
SSEM: Kind
VAM: Kind

class Request(_message.Message):
    __slots__ = ("version", "session", "hello", "wake", "answer", "stop", "step_fleet", "bye")
    VERSION_FIELD_NUMBER: _ClassVar[int]
    SESSION_FIELD_NUMBER: _ClassVar[int]
    HELLO_FIELD_NUMBER: _ClassVar[int]
    WAKE_FIELD_NUMBER: _ClassVar[int]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    STOP_FIELD_NUMBER: _ClassVar[int]
    STEP_FLEET_FIELD_NUMBER: _ClassVar[int]
    BYE_FIELD_NUMBER: _ClassVar[int]
    version: int
    session: int
    hello: Hello
    wake: Wake
    answer: Answer
    stop: Stop
    step_fleet: StepFleet
    bye: Nothing
    def __init__(self, version: _Optional[int] = ..., session: _Optional[int] = ..., hello: _Optional[_Union[Hello, _Mapping]] = ..., wake: _Optional[_Union[Wake, _Mapping]] = ..., answer: _Optional[_Union[Answer, _Mapping]] = ..., stop: _Optional[_Union[Stop, _Mapping]] = ..., step_fleet: _Optional[_Union[StepFleet, _Mapping]] = ..., bye: _Optional[_Union[Nothing, _Mapping]] = ...) -> None: ...

class Reply(_message.Message):
    __slots__ = ("version", "failure", "welcome", "turn", "bye")
    VERSION_FIELD_NUMBER: _ClassVar[int]
    FAILURE_FIELD_NUMBER: _ClassVar[int]
    WELCOME_FIELD_NUMBER: _ClassVar[int]
    TURN_FIELD_NUMBER: _ClassVar[int]
    BYE_FIELD_NUMBER: _ClassVar[int]
    version: int
    failure: Failure
    welcome: Welcome
    turn: Turn
    bye: Nothing
    def __init__(self, version: _Optional[int] = ..., failure: _Optional[_Union[Failure, _Mapping]] = ..., welcome: _Optional[_Union[Welcome, _Mapping]] = ..., turn: _Optional[_Union[Turn, _Mapping]] = ..., bye: _Optional[_Union[Nothing, _Mapping]] = ...) -> None: ...

class Nothing(_message.Message):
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

class Hello(_message.Message):
    __slots__ = ("app", "form", "params", "lanes", "roads", "traffic_step_ns", "position_error", "left_hand", "heights", "classes")
    APP_FIELD_NUMBER: _ClassVar[int]
    FORM_FIELD_NUMBER: _ClassVar[int]
    PARAMS_FIELD_NUMBER: _ClassVar[int]
    LANES_FIELD_NUMBER: _ClassVar[int]
    ROADS_FIELD_NUMBER: _ClassVar[int]
    TRAFFIC_STEP_NS_FIELD_NUMBER: _ClassVar[int]
    POSITION_ERROR_FIELD_NUMBER: _ClassVar[int]
    LEFT_HAND_FIELD_NUMBER: _ClassVar[int]
    HEIGHTS_FIELD_NUMBER: _ClassVar[int]
    CLASSES_FIELD_NUMBER: _ClassVar[int]
    app: str
    form: str
    params: str
    lanes: _containers.RepeatedCompositeFieldContainer[Lane]
    roads: _containers.RepeatedCompositeFieldContainer[Road]
    traffic_step_ns: int
    position_error: float
    left_hand: bool
    heights: _containers.RepeatedCompositeFieldContainer[Heights]
    classes: _containers.RepeatedCompositeFieldContainer[Classes]
    def __init__(self, app: _Optional[str] = ..., form: _Optional[str] = ..., params: _Optional[str] = ..., lanes: _Optional[_Iterable[_Union[Lane, _Mapping]]] = ..., roads: _Optional[_Iterable[_Union[Road, _Mapping]]] = ..., traffic_step_ns: _Optional[int] = ..., position_error: _Optional[float] = ..., left_hand: _Optional[bool] = ..., heights: _Optional[_Iterable[_Union[Heights, _Mapping]]] = ..., classes: _Optional[_Iterable[_Union[Classes, _Mapping]]] = ...) -> None: ...

class Classes(_message.Message):
    __slots__ = ("allowed", "lanes")
    ALLOWED_FIELD_NUMBER: _ClassVar[int]
    LANES_FIELD_NUMBER: _ClassVar[int]
    allowed: _containers.RepeatedScalarFieldContainer[str]
    lanes: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, allowed: _Optional[_Iterable[str]] = ..., lanes: _Optional[_Iterable[str]] = ...) -> None: ...

class Heights(_message.Message):
    __slots__ = ("lane", "z")
    LANE_FIELD_NUMBER: _ClassVar[int]
    Z_FIELD_NUMBER: _ClassVar[int]
    lane: str
    z: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, lane: _Optional[str] = ..., z: _Optional[_Iterable[float]] = ...) -> None: ...

class Lane(_message.Message):
    __slots__ = ("id", "edge", "number", "length", "width", "speed_limit", "shape", "successors", "yields_to")
    class Point(_message.Message):
        __slots__ = ("x", "y")
        X_FIELD_NUMBER: _ClassVar[int]
        Y_FIELD_NUMBER: _ClassVar[int]
        x: float
        y: float
        def __init__(self, x: _Optional[float] = ..., y: _Optional[float] = ...) -> None: ...
    ID_FIELD_NUMBER: _ClassVar[int]
    EDGE_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    WIDTH_FIELD_NUMBER: _ClassVar[int]
    SPEED_LIMIT_FIELD_NUMBER: _ClassVar[int]
    SHAPE_FIELD_NUMBER: _ClassVar[int]
    SUCCESSORS_FIELD_NUMBER: _ClassVar[int]
    YIELDS_TO_FIELD_NUMBER: _ClassVar[int]
    id: str
    edge: str
    number: int
    length: float
    width: float
    speed_limit: float
    shape: _containers.RepeatedCompositeFieldContainer[Lane.Point]
    successors: _containers.RepeatedScalarFieldContainer[str]
    yields_to: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, id: _Optional[str] = ..., edge: _Optional[str] = ..., number: _Optional[int] = ..., length: _Optional[float] = ..., width: _Optional[float] = ..., speed_limit: _Optional[float] = ..., shape: _Optional[_Iterable[_Union[Lane.Point, _Mapping]]] = ..., successors: _Optional[_Iterable[str]] = ..., yields_to: _Optional[_Iterable[str]] = ...) -> None: ...

class Road(_message.Message):
    __slots__ = ("name", "edges")
    NAME_FIELD_NUMBER: _ClassVar[int]
    EDGES_FIELD_NUMBER: _ClassVar[int]
    name: str
    edges: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, name: _Optional[str] = ..., edges: _Optional[_Iterable[str]] = ...) -> None: ...

class Welcome(_message.Message):
    __slots__ = ("app", "subscriptions")
    APP_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIPTIONS_FIELD_NUMBER: _ClassVar[int]
    app: str
    subscriptions: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, app: _Optional[str] = ..., subscriptions: _Optional[_Iterable[str]] = ...) -> None: ...

class Wake(_message.Message):
    __slots__ = ("now_ns", "station", "identity", "deliveries")
    NOW_NS_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    IDENTITY_FIELD_NUMBER: _ClassVar[int]
    DELIVERIES_FIELD_NUMBER: _ClassVar[int]
    now_ns: int
    station: int
    identity: Identity
    deliveries: _containers.RepeatedCompositeFieldContainer[Delivery]
    def __init__(self, now_ns: _Optional[int] = ..., station: _Optional[int] = ..., identity: _Optional[_Union[Identity, _Mapping]] = ..., deliveries: _Optional[_Iterable[_Union[Delivery, _Mapping]]] = ...) -> None: ...

class Stop(_message.Message):
    __slots__ = ("now_ns", "station")
    NOW_NS_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    now_ns: int
    station: int
    def __init__(self, now_ns: _Optional[int] = ..., station: _Optional[int] = ...) -> None: ...

class StepFleet(_message.Message):
    __slots__ = ("now_ns",)
    NOW_NS_FIELD_NUMBER: _ClassVar[int]
    now_ns: int
    def __init__(self, now_ns: _Optional[int] = ...) -> None: ...

class Identity(_message.Message):
    __slots__ = ("app", "index", "station", "name", "seed", "group", "rsus", "detectors", "signals", "vehicle_class")
    class Rsu(_message.Message):
        __slots__ = ("name", "x", "y")
        NAME_FIELD_NUMBER: _ClassVar[int]
        X_FIELD_NUMBER: _ClassVar[int]
        Y_FIELD_NUMBER: _ClassVar[int]
        name: str
        x: float
        y: float
        def __init__(self, name: _Optional[str] = ..., x: _Optional[float] = ..., y: _Optional[float] = ...) -> None: ...
    APP_FIELD_NUMBER: _ClassVar[int]
    INDEX_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    RSUS_FIELD_NUMBER: _ClassVar[int]
    DETECTORS_FIELD_NUMBER: _ClassVar[int]
    SIGNALS_FIELD_NUMBER: _ClassVar[int]
    VEHICLE_CLASS_FIELD_NUMBER: _ClassVar[int]
    app: str
    index: int
    station: int
    name: str
    seed: int
    group: str
    rsus: _containers.RepeatedCompositeFieldContainer[Identity.Rsu]
    detectors: _containers.RepeatedScalarFieldContainer[str]
    signals: _containers.RepeatedScalarFieldContainer[str]
    vehicle_class: str
    def __init__(self, app: _Optional[str] = ..., index: _Optional[int] = ..., station: _Optional[int] = ..., name: _Optional[str] = ..., seed: _Optional[int] = ..., group: _Optional[str] = ..., rsus: _Optional[_Iterable[_Union[Identity.Rsu, _Mapping]]] = ..., detectors: _Optional[_Iterable[str]] = ..., signals: _Optional[_Iterable[str]] = ..., vehicle_class: _Optional[str] = ...) -> None: ...

class Delivery(_message.Message):
    __slots__ = ("content", "sender", "sent_ns", "received_ns", "power_dbm")
    CONTENT_FIELD_NUMBER: _ClassVar[int]
    SENDER_FIELD_NUMBER: _ClassVar[int]
    SENT_NS_FIELD_NUMBER: _ClassVar[int]
    RECEIVED_NS_FIELD_NUMBER: _ClassVar[int]
    POWER_DBM_FIELD_NUMBER: _ClassVar[int]
    content: Content
    sender: int
    sent_ns: int
    received_ns: int
    power_dbm: float
    def __init__(self, content: _Optional[_Union[Content, _Mapping]] = ..., sender: _Optional[int] = ..., sent_ns: _Optional[int] = ..., received_ns: _Optional[int] = ..., power_dbm: _Optional[float] = ...) -> None: ...

class Content(_message.Message):
    __slots__ = ("cam", "denm", "cpm", "mcm", "mapem", "spatem", "ivim", "custom", "advice", "response", "srem", "ssem", "vam")
    CAM_FIELD_NUMBER: _ClassVar[int]
    DENM_FIELD_NUMBER: _ClassVar[int]
    CPM_FIELD_NUMBER: _ClassVar[int]
    MCM_FIELD_NUMBER: _ClassVar[int]
    MAPEM_FIELD_NUMBER: _ClassVar[int]
    SPATEM_FIELD_NUMBER: _ClassVar[int]
    IVIM_FIELD_NUMBER: _ClassVar[int]
    CUSTOM_FIELD_NUMBER: _ClassVar[int]
    ADVICE_FIELD_NUMBER: _ClassVar[int]
    RESPONSE_FIELD_NUMBER: _ClassVar[int]
    SREM_FIELD_NUMBER: _ClassVar[int]
    SSEM_FIELD_NUMBER: _ClassVar[int]
    VAM_FIELD_NUMBER: _ClassVar[int]
    cam: _v2x_pb2.Cam
    denm: _v2x_pb2.Denm
    cpm: _v2x_pb2.Cpm
    mcm: _v2x_pb2.Mcm
    mapem: _v2x_pb2.Mapem
    spatem: _v2x_pb2.Spatem
    ivim: _v2x_pb2.Ivim
    custom: _v2x_pb2.Custom
    advice: _v2x_pb2.Advice
    response: _v2x_pb2.Response
    srem: _v2x_pb2.Srem
    ssem: _v2x_pb2.Ssem
    vam: _v2x_pb2.Vam
    def __init__(self, cam: _Optional[_Union[_v2x_pb2.Cam, _Mapping]] = ..., denm: _Optional[_Union[_v2x_pb2.Denm, _Mapping]] = ..., cpm: _Optional[_Union[_v2x_pb2.Cpm, _Mapping]] = ..., mcm: _Optional[_Union[_v2x_pb2.Mcm, _Mapping]] = ..., mapem: _Optional[_Union[_v2x_pb2.Mapem, _Mapping]] = ..., spatem: _Optional[_Union[_v2x_pb2.Spatem, _Mapping]] = ..., ivim: _Optional[_Union[_v2x_pb2.Ivim, _Mapping]] = ..., custom: _Optional[_Union[_v2x_pb2.Custom, _Mapping]] = ..., advice: _Optional[_Union[_v2x_pb2.Advice, _Mapping]] = ..., response: _Optional[_Union[_v2x_pb2.Response, _Mapping]] = ..., srem: _Optional[_Union[_v2x_pb2.Srem, _Mapping]] = ..., ssem: _Optional[_Union[_v2x_pb2.Ssem, _Mapping]] = ..., vam: _Optional[_Union[_v2x_pb2.Vam, _Mapping]] = ...) -> None: ...

class Turn(_message.Message):
    __slots__ = ("actions", "question", "due_ns", "wake")
    ACTIONS_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    DUE_NS_FIELD_NUMBER: _ClassVar[int]
    WAKE_FIELD_NUMBER: _ClassVar[int]
    actions: _containers.RepeatedCompositeFieldContainer[Action]
    question: Question
    due_ns: int
    wake: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, actions: _Optional[_Iterable[_Union[Action, _Mapping]]] = ..., question: _Optional[_Union[Question, _Mapping]] = ..., due_ns: _Optional[int] = ..., wake: _Optional[_Iterable[int]] = ...) -> None: ...

class Question(_message.Message):
    __slots__ = ("ego", "route", "signs", "detector", "signal", "objects", "held", "unseen_for", "own", "neighbours", "station")
    class Detector(_message.Message):
        __slots__ = ("name", "window")
        NAME_FIELD_NUMBER: _ClassVar[int]
        WINDOW_FIELD_NUMBER: _ClassVar[int]
        name: str
        window: float
        def __init__(self, name: _Optional[str] = ..., window: _Optional[float] = ...) -> None: ...
    class Signal(_message.Message):
        __slots__ = ("name",)
        NAME_FIELD_NUMBER: _ClassVar[int]
        name: str
        def __init__(self, name: _Optional[str] = ...) -> None: ...
    class Objects(_message.Message):
        __slots__ = ("sensed_only",)
        SENSED_ONLY_FIELD_NUMBER: _ClassVar[int]
        sensed_only: bool
        def __init__(self, sensed_only: _Optional[bool] = ...) -> None: ...
    class Held(_message.Message):
        __slots__ = ("kind",)
        KIND_FIELD_NUMBER: _ClassVar[int]
        kind: Kind
        def __init__(self, kind: _Optional[_Union[Kind, str]] = ...) -> None: ...
    class UnseenFor(_message.Message):
        __slots__ = ("x", "y")
        X_FIELD_NUMBER: _ClassVar[int]
        Y_FIELD_NUMBER: _ClassVar[int]
        x: _containers.RepeatedScalarFieldContainer[float]
        y: _containers.RepeatedScalarFieldContainer[float]
        def __init__(self, x: _Optional[_Iterable[float]] = ..., y: _Optional[_Iterable[float]] = ...) -> None: ...
    class Own(_message.Message):
        __slots__ = ("stations", "field")
        STATIONS_FIELD_NUMBER: _ClassVar[int]
        FIELD_FIELD_NUMBER: _ClassVar[int]
        stations: _containers.RepeatedScalarFieldContainer[int]
        field: str
        def __init__(self, stations: _Optional[_Iterable[int]] = ..., field: _Optional[str] = ...) -> None: ...
    class Neighbours(_message.Message):
        __slots__ = ("stations", "ahead", "side")
        STATIONS_FIELD_NUMBER: _ClassVar[int]
        AHEAD_FIELD_NUMBER: _ClassVar[int]
        SIDE_FIELD_NUMBER: _ClassVar[int]
        stations: _containers.RepeatedScalarFieldContainer[int]
        ahead: bool
        side: int
        def __init__(self, stations: _Optional[_Iterable[int]] = ..., ahead: _Optional[bool] = ..., side: _Optional[int] = ...) -> None: ...
    EGO_FIELD_NUMBER: _ClassVar[int]
    ROUTE_FIELD_NUMBER: _ClassVar[int]
    SIGNS_FIELD_NUMBER: _ClassVar[int]
    DETECTOR_FIELD_NUMBER: _ClassVar[int]
    SIGNAL_FIELD_NUMBER: _ClassVar[int]
    OBJECTS_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    UNSEEN_FOR_FIELD_NUMBER: _ClassVar[int]
    OWN_FIELD_NUMBER: _ClassVar[int]
    NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    ego: Nothing
    route: Nothing
    signs: Nothing
    detector: Question.Detector
    signal: Question.Signal
    objects: Question.Objects
    held: Question.Held
    unseen_for: Question.UnseenFor
    own: Question.Own
    neighbours: Question.Neighbours
    station: int
    def __init__(self, ego: _Optional[_Union[Nothing, _Mapping]] = ..., route: _Optional[_Union[Nothing, _Mapping]] = ..., signs: _Optional[_Union[Nothing, _Mapping]] = ..., detector: _Optional[_Union[Question.Detector, _Mapping]] = ..., signal: _Optional[_Union[Question.Signal, _Mapping]] = ..., objects: _Optional[_Union[Question.Objects, _Mapping]] = ..., held: _Optional[_Union[Question.Held, _Mapping]] = ..., unseen_for: _Optional[_Union[Question.UnseenFor, _Mapping]] = ..., own: _Optional[_Union[Question.Own, _Mapping]] = ..., neighbours: _Optional[_Union[Question.Neighbours, _Mapping]] = ..., station: _Optional[int] = ...) -> None: ...

class Answer(_message.Message):
    __slots__ = ("refusal", "ego", "route", "signs", "detector", "signal", "objects", "held", "unseen_for", "own", "neighbours")
    REFUSAL_FIELD_NUMBER: _ClassVar[int]
    EGO_FIELD_NUMBER: _ClassVar[int]
    ROUTE_FIELD_NUMBER: _ClassVar[int]
    SIGNS_FIELD_NUMBER: _ClassVar[int]
    DETECTOR_FIELD_NUMBER: _ClassVar[int]
    SIGNAL_FIELD_NUMBER: _ClassVar[int]
    OBJECTS_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    UNSEEN_FOR_FIELD_NUMBER: _ClassVar[int]
    OWN_FIELD_NUMBER: _ClassVar[int]
    NEIGHBOURS_FIELD_NUMBER: _ClassVar[int]
    refusal: str
    ego: Ego
    route: _containers.RepeatedScalarFieldContainer[str]
    signs: _containers.RepeatedCompositeFieldContainer[_v2x_pb2.Sign]
    detector: Detector
    signal: Signal
    objects: Objects
    held: _containers.RepeatedCompositeFieldContainer[Content]
    unseen_for: _containers.RepeatedScalarFieldContainer[float]
    own: Column
    neighbours: Neighbours
    def __init__(self, refusal: _Optional[str] = ..., ego: _Optional[_Union[Ego, _Mapping]] = ..., route: _Optional[_Iterable[str]] = ..., signs: _Optional[_Iterable[_Union[_v2x_pb2.Sign, _Mapping]]] = ..., detector: _Optional[_Union[Detector, _Mapping]] = ..., signal: _Optional[_Union[Signal, _Mapping]] = ..., objects: _Optional[_Union[Objects, _Mapping]] = ..., held: _Optional[_Iterable[_Union[Content, _Mapping]]] = ..., unseen_for: _Optional[_Iterable[float]] = ..., own: _Optional[_Union[Column, _Mapping]] = ..., neighbours: _Optional[_Union[Neighbours, _Mapping]] = ...) -> None: ...

class Ego(_message.Message):
    __slots__ = ("x", "y", "speed", "heading", "acceleration", "length", "automation", "edge", "lane", "lane_position", "desired_speed", "parked")
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    HEADING_FIELD_NUMBER: _ClassVar[int]
    ACCELERATION_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    AUTOMATION_FIELD_NUMBER: _ClassVar[int]
    EDGE_FIELD_NUMBER: _ClassVar[int]
    LANE_FIELD_NUMBER: _ClassVar[int]
    LANE_POSITION_FIELD_NUMBER: _ClassVar[int]
    DESIRED_SPEED_FIELD_NUMBER: _ClassVar[int]
    PARKED_FIELD_NUMBER: _ClassVar[int]
    x: float
    y: float
    speed: float
    heading: float
    acceleration: float
    length: float
    automation: _v2x_pb2.Automation
    edge: str
    lane: int
    lane_position: float
    desired_speed: float
    parked: bool
    def __init__(self, x: _Optional[float] = ..., y: _Optional[float] = ..., speed: _Optional[float] = ..., heading: _Optional[float] = ..., acceleration: _Optional[float] = ..., length: _Optional[float] = ..., automation: _Optional[_Union[_v2x_pb2.Automation, str]] = ..., edge: _Optional[str] = ..., lane: _Optional[int] = ..., lane_position: _Optional[float] = ..., desired_speed: _Optional[float] = ..., parked: _Optional[bool] = ...) -> None: ...

class Detector(_message.Message):
    __slots__ = ("passed", "flow_vph", "occupancy", "speed", "present", "since_detection", "queue_length", "lane", "lane_position")
    PASSED_FIELD_NUMBER: _ClassVar[int]
    FLOW_VPH_FIELD_NUMBER: _ClassVar[int]
    OCCUPANCY_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    PRESENT_FIELD_NUMBER: _ClassVar[int]
    SINCE_DETECTION_FIELD_NUMBER: _ClassVar[int]
    QUEUE_LENGTH_FIELD_NUMBER: _ClassVar[int]
    LANE_FIELD_NUMBER: _ClassVar[int]
    LANE_POSITION_FIELD_NUMBER: _ClassVar[int]
    passed: int
    flow_vph: float
    occupancy: float
    speed: float
    present: int
    since_detection: float
    queue_length: float
    lane: str
    lane_position: float
    def __init__(self, passed: _Optional[int] = ..., flow_vph: _Optional[float] = ..., occupancy: _Optional[float] = ..., speed: _Optional[float] = ..., present: _Optional[int] = ..., since_detection: _Optional[float] = ..., queue_length: _Optional[float] = ..., lane: _Optional[str] = ..., lane_position: _Optional[float] = ...) -> None: ...

class Signal(_message.Message):
    __slots__ = ("state", "phase", "remaining", "phases", "links", "elapsed", "lights", "limits", "takes_calls")
    class Phase(_message.Message):
        __slots__ = ("duration", "state")
        DURATION_FIELD_NUMBER: _ClassVar[int]
        STATE_FIELD_NUMBER: _ClassVar[int]
        duration: float
        state: str
        def __init__(self, duration: _Optional[float] = ..., state: _Optional[str] = ...) -> None: ...
    class Link(_message.Message):
        __slots__ = ("index", "from_lane", "to_lane")
        INDEX_FIELD_NUMBER: _ClassVar[int]
        FROM_LANE_FIELD_NUMBER: _ClassVar[int]
        TO_LANE_FIELD_NUMBER: _ClassVar[int]
        index: int
        from_lane: str
        to_lane: str
        def __init__(self, index: _Optional[int] = ..., from_lane: _Optional[str] = ..., to_lane: _Optional[str] = ...) -> None: ...
    class Light(_message.Message):
        __slots__ = ("letter", "likely", "earliest", "latest")
        LETTER_FIELD_NUMBER: _ClassVar[int]
        LIKELY_FIELD_NUMBER: _ClassVar[int]
        EARLIEST_FIELD_NUMBER: _ClassVar[int]
        LATEST_FIELD_NUMBER: _ClassVar[int]
        letter: str
        likely: float
        earliest: float
        latest: float
        def __init__(self, letter: _Optional[str] = ..., likely: _Optional[float] = ..., earliest: _Optional[float] = ..., latest: _Optional[float] = ...) -> None: ...
    class Limits(_message.Message):
        __slots__ = ("shortest", "longest")
        SHORTEST_FIELD_NUMBER: _ClassVar[int]
        LONGEST_FIELD_NUMBER: _ClassVar[int]
        shortest: float
        longest: float
        def __init__(self, shortest: _Optional[float] = ..., longest: _Optional[float] = ...) -> None: ...
    class Lights(_message.Message):
        __slots__ = ("lights",)
        LIGHTS_FIELD_NUMBER: _ClassVar[int]
        lights: _containers.RepeatedCompositeFieldContainer[Signal.Light]
        def __init__(self, lights: _Optional[_Iterable[_Union[Signal.Light, _Mapping]]] = ...) -> None: ...
    STATE_FIELD_NUMBER: _ClassVar[int]
    PHASE_FIELD_NUMBER: _ClassVar[int]
    REMAINING_FIELD_NUMBER: _ClassVar[int]
    PHASES_FIELD_NUMBER: _ClassVar[int]
    LINKS_FIELD_NUMBER: _ClassVar[int]
    ELAPSED_FIELD_NUMBER: _ClassVar[int]
    LIGHTS_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    TAKES_CALLS_FIELD_NUMBER: _ClassVar[int]
    state: str
    phase: int
    remaining: float
    phases: _containers.RepeatedCompositeFieldContainer[Signal.Phase]
    links: _containers.RepeatedCompositeFieldContainer[Signal.Link]
    elapsed: float
    lights: _containers.RepeatedCompositeFieldContainer[Signal.Lights]
    limits: _containers.RepeatedCompositeFieldContainer[Signal.Limits]
    takes_calls: bool
    def __init__(self, state: _Optional[str] = ..., phase: _Optional[int] = ..., remaining: _Optional[float] = ..., phases: _Optional[_Iterable[_Union[Signal.Phase, _Mapping]]] = ..., links: _Optional[_Iterable[_Union[Signal.Link, _Mapping]]] = ..., elapsed: _Optional[float] = ..., lights: _Optional[_Iterable[_Union[Signal.Lights, _Mapping]]] = ..., limits: _Optional[_Iterable[_Union[Signal.Limits, _Mapping]]] = ..., takes_calls: _Optional[bool] = ...) -> None: ...

class Objects(_message.Message):
    __slots__ = ("station", "track", "x", "y", "speed", "heading", "acceleration", "length", "width", "type", "automation", "manoeuvre", "string_position", "age", "sensed", "z")
    STATION_FIELD_NUMBER: _ClassVar[int]
    TRACK_FIELD_NUMBER: _ClassVar[int]
    X_FIELD_NUMBER: _ClassVar[int]
    Y_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    HEADING_FIELD_NUMBER: _ClassVar[int]
    ACCELERATION_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    WIDTH_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    AUTOMATION_FIELD_NUMBER: _ClassVar[int]
    MANOEUVRE_FIELD_NUMBER: _ClassVar[int]
    STRING_POSITION_FIELD_NUMBER: _ClassVar[int]
    AGE_FIELD_NUMBER: _ClassVar[int]
    SENSED_FIELD_NUMBER: _ClassVar[int]
    Z_FIELD_NUMBER: _ClassVar[int]
    station: _containers.RepeatedScalarFieldContainer[int]
    track: _containers.RepeatedScalarFieldContainer[int]
    x: _containers.RepeatedScalarFieldContainer[float]
    y: _containers.RepeatedScalarFieldContainer[float]
    speed: _containers.RepeatedScalarFieldContainer[float]
    heading: _containers.RepeatedScalarFieldContainer[float]
    acceleration: _containers.RepeatedScalarFieldContainer[float]
    length: _containers.RepeatedScalarFieldContainer[float]
    width: _containers.RepeatedScalarFieldContainer[float]
    type: _containers.RepeatedScalarFieldContainer[_v2x_pb2.StationType]
    automation: _containers.RepeatedScalarFieldContainer[_v2x_pb2.Automation]
    manoeuvre: _containers.RepeatedScalarFieldContainer[_v2x_pb2.Manoeuvre]
    string_position: _containers.RepeatedScalarFieldContainer[int]
    age: _containers.RepeatedScalarFieldContainer[float]
    sensed: _containers.RepeatedScalarFieldContainer[bool]
    z: _containers.RepeatedScalarFieldContainer[float]
    def __init__(self, station: _Optional[_Iterable[int]] = ..., track: _Optional[_Iterable[int]] = ..., x: _Optional[_Iterable[float]] = ..., y: _Optional[_Iterable[float]] = ..., speed: _Optional[_Iterable[float]] = ..., heading: _Optional[_Iterable[float]] = ..., acceleration: _Optional[_Iterable[float]] = ..., length: _Optional[_Iterable[float]] = ..., width: _Optional[_Iterable[float]] = ..., type: _Optional[_Iterable[_Union[_v2x_pb2.StationType, str]]] = ..., automation: _Optional[_Iterable[_Union[_v2x_pb2.Automation, str]]] = ..., manoeuvre: _Optional[_Iterable[_Union[_v2x_pb2.Manoeuvre, str]]] = ..., string_position: _Optional[_Iterable[int]] = ..., age: _Optional[_Iterable[float]] = ..., sensed: _Optional[_Iterable[bool]] = ..., z: _Optional[_Iterable[float]] = ...) -> None: ...

class Column(_message.Message):
    __slots__ = ("numbers", "texts")
    NUMBERS_FIELD_NUMBER: _ClassVar[int]
    TEXTS_FIELD_NUMBER: _ClassVar[int]
    numbers: _containers.RepeatedScalarFieldContainer[float]
    texts: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, numbers: _Optional[_Iterable[float]] = ..., texts: _Optional[_Iterable[str]] = ...) -> None: ...

class Neighbours(_message.Message):
    __slots__ = ("gap", "speed", "length", "type", "track", "station", "age", "reported_speed", "reported_acceleration", "mcm_age", "automation", "manoeuvre", "string_position")
    GAP_FIELD_NUMBER: _ClassVar[int]
    SPEED_FIELD_NUMBER: _ClassVar[int]
    LENGTH_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    TRACK_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    AGE_FIELD_NUMBER: _ClassVar[int]
    REPORTED_SPEED_FIELD_NUMBER: _ClassVar[int]
    REPORTED_ACCELERATION_FIELD_NUMBER: _ClassVar[int]
    MCM_AGE_FIELD_NUMBER: _ClassVar[int]
    AUTOMATION_FIELD_NUMBER: _ClassVar[int]
    MANOEUVRE_FIELD_NUMBER: _ClassVar[int]
    STRING_POSITION_FIELD_NUMBER: _ClassVar[int]
    gap: _containers.RepeatedScalarFieldContainer[float]
    speed: _containers.RepeatedScalarFieldContainer[float]
    length: _containers.RepeatedScalarFieldContainer[float]
    type: _containers.RepeatedScalarFieldContainer[_v2x_pb2.StationType]
    track: _containers.RepeatedScalarFieldContainer[int]
    station: _containers.RepeatedScalarFieldContainer[int]
    age: _containers.RepeatedScalarFieldContainer[float]
    reported_speed: _containers.RepeatedScalarFieldContainer[float]
    reported_acceleration: _containers.RepeatedScalarFieldContainer[float]
    mcm_age: _containers.RepeatedScalarFieldContainer[float]
    automation: _containers.RepeatedScalarFieldContainer[_v2x_pb2.Automation]
    manoeuvre: _containers.RepeatedScalarFieldContainer[_v2x_pb2.Manoeuvre]
    string_position: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, gap: _Optional[_Iterable[float]] = ..., speed: _Optional[_Iterable[float]] = ..., length: _Optional[_Iterable[float]] = ..., type: _Optional[_Iterable[_Union[_v2x_pb2.StationType, str]]] = ..., track: _Optional[_Iterable[int]] = ..., station: _Optional[_Iterable[int]] = ..., age: _Optional[_Iterable[float]] = ..., reported_speed: _Optional[_Iterable[float]] = ..., reported_acceleration: _Optional[_Iterable[float]] = ..., mcm_age: _Optional[_Iterable[float]] = ..., automation: _Optional[_Iterable[_Union[_v2x_pb2.Automation, str]]] = ..., manoeuvre: _Optional[_Iterable[_Union[_v2x_pb2.Manoeuvre, str]]] = ..., string_position: _Optional[_Iterable[int]] = ...) -> None: ...

class Action(_message.Message):
    __slots__ = ("send", "warn", "publish", "withdraw", "advise", "respond", "announce", "show", "command", "record", "set_speeds", "announce_each", "station")
    class Send(_message.Message):
        __slots__ = ("message", "target", "radius", "hops")
        MESSAGE_FIELD_NUMBER: _ClassVar[int]
        TARGET_FIELD_NUMBER: _ClassVar[int]
        RADIUS_FIELD_NUMBER: _ClassVar[int]
        HOPS_FIELD_NUMBER: _ClassVar[int]
        message: Content
        target: int
        radius: float
        hops: int
        def __init__(self, message: _Optional[_Union[Content, _Mapping]] = ..., target: _Optional[int] = ..., radius: _Optional[float] = ..., hops: _Optional[int] = ...) -> None: ...
    class Warn(_message.Message):
        __slots__ = ("denm", "interval", "duration", "hops")
        DENM_FIELD_NUMBER: _ClassVar[int]
        INTERVAL_FIELD_NUMBER: _ClassVar[int]
        DURATION_FIELD_NUMBER: _ClassVar[int]
        HOPS_FIELD_NUMBER: _ClassVar[int]
        denm: _v2x_pb2.Denm
        interval: float
        duration: float
        hops: int
        def __init__(self, denm: _Optional[_Union[_v2x_pb2.Denm, _Mapping]] = ..., interval: _Optional[float] = ..., duration: _Optional[float] = ..., hops: _Optional[int] = ...) -> None: ...
    class Publish(_message.Message):
        __slots__ = ("bulletin", "interval")
        BULLETIN_FIELD_NUMBER: _ClassVar[int]
        INTERVAL_FIELD_NUMBER: _ClassVar[int]
        bulletin: Content
        interval: float
        def __init__(self, bulletin: _Optional[_Union[Content, _Mapping]] = ..., interval: _Optional[float] = ...) -> None: ...
    class Withdraw(_message.Message):
        __slots__ = ("kind", "bulletin_id")
        KIND_FIELD_NUMBER: _ClassVar[int]
        BULLETIN_ID_FIELD_NUMBER: _ClassVar[int]
        kind: Kind
        bulletin_id: int
        def __init__(self, kind: _Optional[_Union[Kind, str]] = ..., bulletin_id: _Optional[int] = ...) -> None: ...
    class Advise(_message.Message):
        __slots__ = ("advice",)
        ADVICE_FIELD_NUMBER: _ClassVar[int]
        advice: _v2x_pb2.Advice
        def __init__(self, advice: _Optional[_Union[_v2x_pb2.Advice, _Mapping]] = ...) -> None: ...
    class Respond(_message.Message):
        __slots__ = ("response",)
        RESPONSE_FIELD_NUMBER: _ClassVar[int]
        response: _v2x_pb2.Response
        def __init__(self, response: _Optional[_Union[_v2x_pb2.Response, _Mapping]] = ...) -> None: ...
    class Announce(_message.Message):
        __slots__ = ("manoeuvre", "string_position")
        MANOEUVRE_FIELD_NUMBER: _ClassVar[int]
        STRING_POSITION_FIELD_NUMBER: _ClassVar[int]
        manoeuvre: _v2x_pb2.Manoeuvre
        string_position: int
        def __init__(self, manoeuvre: _Optional[_Union[_v2x_pb2.Manoeuvre, str]] = ..., string_position: _Optional[int] = ...) -> None: ...
    class Show(_message.Message):
        __slots__ = ("sign",)
        SIGN_FIELD_NUMBER: _ClassVar[int]
        sign: _v2x_pb2.Sign
        def __init__(self, sign: _Optional[_Union[_v2x_pb2.Sign, _Mapping]] = ...) -> None: ...
    class Command(_message.Message):
        __slots__ = ("name", "arguments")
        NAME_FIELD_NUMBER: _ClassVar[int]
        ARGUMENTS_FIELD_NUMBER: _ClassVar[int]
        name: str
        arguments: _containers.RepeatedCompositeFieldContainer[Argument]
        def __init__(self, name: _Optional[str] = ..., arguments: _Optional[_Iterable[_Union[Argument, _Mapping]]] = ...) -> None: ...
    class Record(_message.Message):
        __slots__ = ("name", "value", "summed")
        NAME_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        SUMMED_FIELD_NUMBER: _ClassVar[int]
        name: str
        value: float
        summed: bool
        def __init__(self, name: _Optional[str] = ..., value: _Optional[float] = ..., summed: _Optional[bool] = ...) -> None: ...
    class SetSpeeds(_message.Message):
        __slots__ = ("stations", "speeds")
        STATIONS_FIELD_NUMBER: _ClassVar[int]
        SPEEDS_FIELD_NUMBER: _ClassVar[int]
        stations: _containers.RepeatedScalarFieldContainer[int]
        speeds: _containers.RepeatedScalarFieldContainer[float]
        def __init__(self, stations: _Optional[_Iterable[int]] = ..., speeds: _Optional[_Iterable[float]] = ...) -> None: ...
    class AnnounceEach(_message.Message):
        __slots__ = ("stations", "manoeuvres", "string_positions")
        STATIONS_FIELD_NUMBER: _ClassVar[int]
        MANOEUVRES_FIELD_NUMBER: _ClassVar[int]
        STRING_POSITIONS_FIELD_NUMBER: _ClassVar[int]
        stations: _containers.RepeatedScalarFieldContainer[int]
        manoeuvres: _containers.RepeatedScalarFieldContainer[_v2x_pb2.Manoeuvre]
        string_positions: _containers.RepeatedScalarFieldContainer[int]
        def __init__(self, stations: _Optional[_Iterable[int]] = ..., manoeuvres: _Optional[_Iterable[_Union[_v2x_pb2.Manoeuvre, str]]] = ..., string_positions: _Optional[_Iterable[int]] = ...) -> None: ...
    SEND_FIELD_NUMBER: _ClassVar[int]
    WARN_FIELD_NUMBER: _ClassVar[int]
    PUBLISH_FIELD_NUMBER: _ClassVar[int]
    WITHDRAW_FIELD_NUMBER: _ClassVar[int]
    ADVISE_FIELD_NUMBER: _ClassVar[int]
    RESPOND_FIELD_NUMBER: _ClassVar[int]
    ANNOUNCE_FIELD_NUMBER: _ClassVar[int]
    SHOW_FIELD_NUMBER: _ClassVar[int]
    COMMAND_FIELD_NUMBER: _ClassVar[int]
    RECORD_FIELD_NUMBER: _ClassVar[int]
    SET_SPEEDS_FIELD_NUMBER: _ClassVar[int]
    ANNOUNCE_EACH_FIELD_NUMBER: _ClassVar[int]
    STATION_FIELD_NUMBER: _ClassVar[int]
    send: Action.Send
    warn: Action.Warn
    publish: Action.Publish
    withdraw: Action.Withdraw
    advise: Action.Advise
    respond: Action.Respond
    announce: Action.Announce
    show: Action.Show
    command: Action.Command
    record: Action.Record
    set_speeds: Action.SetSpeeds
    announce_each: Action.AnnounceEach
    station: int
    def __init__(self, send: _Optional[_Union[Action.Send, _Mapping]] = ..., warn: _Optional[_Union[Action.Warn, _Mapping]] = ..., publish: _Optional[_Union[Action.Publish, _Mapping]] = ..., withdraw: _Optional[_Union[Action.Withdraw, _Mapping]] = ..., advise: _Optional[_Union[Action.Advise, _Mapping]] = ..., respond: _Optional[_Union[Action.Respond, _Mapping]] = ..., announce: _Optional[_Union[Action.Announce, _Mapping]] = ..., show: _Optional[_Union[Action.Show, _Mapping]] = ..., command: _Optional[_Union[Action.Command, _Mapping]] = ..., record: _Optional[_Union[Action.Record, _Mapping]] = ..., set_speeds: _Optional[_Union[Action.SetSpeeds, _Mapping]] = ..., announce_each: _Optional[_Union[Action.AnnounceEach, _Mapping]] = ..., station: _Optional[int] = ...) -> None: ...

class Argument(_message.Message):
    __slots__ = ("number", "text")
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    TEXT_FIELD_NUMBER: _ClassVar[int]
    number: float
    text: str
    def __init__(self, number: _Optional[float] = ..., text: _Optional[str] = ...) -> None: ...
