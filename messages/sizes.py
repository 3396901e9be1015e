"""How many bytes a message takes on the air: the ETSI encoding, not the protobuf one.

Headers follow EN 302 636 as Vanetza implements it. The security overhead and the bare CAM were
counted in signed CAMs of a production car. CPM and MCM sizes are those of TransAID's iCS.
"""

from messages.kinds import Kind
from messages.v2x_pb2 import Cam, Cpm, Custom, Denm, Ivim, Mapem, Mcm, Spatem, Srem, Ssem, Vam

Message = Cam | Denm | Cpm | Mcm | Mapem | Spatem | Ivim | Custom | Srem | Ssem | Vam

KINDS: dict[type, Kind] = {
    Cam: Kind.CAM,
    Denm: Kind.DENM,
    Cpm: Kind.CPM,
    Mcm: Kind.MCM,
    Mapem: Kind.MAPEM,
    Spatem: Kind.SPATEM,
    Ivim: Kind.IVIM,
    Custom: Kind.CUSTOM,
    Srem: Kind.SREM,
    Ssem: Kind.SSEM,
    Vam: Kind.VAM,
}

LINK_LAYER = 26 + 8 + 4  # MAC header, LLC/SNAP, checksum
SINGLE_HOP = 4 + 8 + 28 + 4  # GeoNetworking's basic, common and extended headers, and BTP
GEOBROADCAST = 4 + 8 + 44 + 4
DIGEST = 93
CERTIFICATE = 235
MAX_PAYLOAD = 1398 - 4  # GeoNetworking's largest SDU, less BTP

CAM = 46
CAM_LOW_FREQUENCY = 100  # the step between the two smallest sizes measured on Volkswagen cars
CPM = 121
CPM_OBJECT = 35
CPM_SENSOR = 35
CPM_FRAME = LINK_LAYER + SINGLE_HOP + DIGEST + CPM  # without objects
CPM_EACH_SECOND = CPM_SENSOR + CERTIFICATE - DIGEST  # what one frame a second has more
CPM_ROOM = MAX_PAYLOAD - CPM - CPM_SENSOR - CERTIFICATE  # for objects and a region
MCM = 190
DENM = 190
VAM, VAM_LOW_FREQUENCY = 34, 1  # of its ASN.1 encoding, without the optional fields

# No public figure exists for these: they are estimates from the ASN.1 field widths.
_BULLETIN = 30
_ENTRY = 16  # a lane, safe spot or sign, without its points
POINT = 5
_SIGNAL_PHASE = 6  # with its earliest and latest end
_LIKELY_END = 2
_QUEUE = 4
_SREM = 35
_SSEM, _ANSWER = 18, 10


def payload_size(message: Message) -> int:
    """The size of a message in its ETSI encoding."""
    match message:
        case Cam():
            return CAM + CAM_LOW_FREQUENCY * message.low_frequency
        case Vam():
            return VAM + VAM_LOW_FREQUENCY * message.low_frequency
        case Cpm():
            fixed = CPM + CPM_SENSOR * message.HasField("sensor")
            return fixed + CPM_OBJECT * len(message.objects) + POINT * len(message.region)
        case Mcm():
            return MCM
        case Denm():
            return DENM
        case Mapem():
            points = sum(len(lane.shape) + len(lane.connections) for lane in message.lanes)
            entries = len(message.lanes) + len(message.safe_spots)
            return _BULLETIN + _ENTRY * entries + POINT * points
        case Spatem():
            phases = [phase for group in message.groups for phase in group.phases]
            open_ended = sum(phase.min_end_ns != phase.max_end_ns for phase in phases)
            fixed = _BULLETIN + sum(2 + _QUEUE * (g.queue_length > 0) for g in message.groups)
            return fixed + _SIGNAL_PHASE * len(phases) + _LIKELY_END * open_ended
        case Ivim():
            return _BULLETIN + sum(_ENTRY + len(sign.text.encode()) for sign in message.signs)
        case Srem():
            return _SREM
        case Ssem():
            return _SSEM + _ANSWER * len(message.answers)
        case Custom():
            return len(message.topic.encode()) + len(message.data)


def fits_frame(message: Message) -> bool:
    """Whether a message fits into a GeoNetworking packet."""
    return payload_size(message) <= MAX_PAYLOAD


def on_air_size(message: Message, *, geobroadcast: bool = False) -> int:
    """The size of a frame with this message. All but MCMs and custom ones carry a certificate."""
    security = DIGEST if isinstance(message, Mcm | Custom) else CERTIFICATE
    network = GEOBROADCAST if geobroadcast or isinstance(message, Denm) else SINGLE_HOP
    return LINK_LAYER + network + security + payload_size(message)
