"""A message in ASN.1's unaligned packed encoding, by pycrate."""

from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from bridge.api.road import Map
from bridge.pcap.awareness import cam_value, denm_value, vam_value
from bridge.pcap.earth import Projection
from bridge.pcap.junctions import mapem_value, spatem_value
from bridge.pcap.priority import srem_value, ssem_value
from messages import Cam, Denm, Mapem, Spatem, Srem, Ssem, Vam
from messages.kinds import Kind
from messages.sizes import KINDS, Message


class Standard(NamedTuple):
    port: int  # of BTP, from TS 103 248
    message_id: int
    body: str
    module: str  # pycrate's
    version: int = 2  # of the protocol


EXPORTED = {
    Kind.CAM: Standard(2001, 2, "cam", "ITS_CAM_2"),
    Kind.DENM: Standard(2002, 1, "denm", "ITS_DENM_3"),
    Kind.MAPEM: Standard(2003, 5, "map", "ITS_IS"),
    Kind.SPATEM: Standard(2004, 4, "spat", "ITS_IS"),
    Kind.SREM: Standard(2007, 9, "srm", "ITS_IS"),
    Kind.SSEM: Standard(2008, 10, "ssm", "ITS_IS"),
    Kind.VAM: Standard(2018, 14, "vam", "ITS_VAM_3", version=1),
}


def encode(message: Message, sender_type: int, projection: Projection, network: Map) -> bytes:
    match message:
        case Cam():
            body = cam_value(message, projection)
        case Vam():
            body = vam_value(message, projection)
        case Denm():
            body = denm_value(message, sender_type, projection, network)
        case Mapem():
            body = mapem_value(message, projection, network)
        case Spatem():
            body = spatem_value(message)
        case Srem():
            body = srem_value(message)
        case Ssem():
            body = ssem_value(message)
        case _:
            raise TypeError(f"A {type(message).__name__} has no ETSI encoding here.")
    kind = KINDS[type(message)]
    header = {
        "protocolVersion": EXPORTED[kind].version,
        "messageID": EXPORTED[kind].message_id,
        "stationID": message.header.station,
    }
    return bytes(_asn1_type(kind).to_uper({"header": header, EXPORTED[kind].body: body}))


@cache
def _asn1_type(kind: Kind) -> Any:
    module = import_module(f"pycrate_asn1dir.{EXPORTED[kind].module}")
    return getattr(getattr(module, f"{kind.name}_PDU_Descriptions"), kind.name)
