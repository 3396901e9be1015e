"""Ethernet, GeoNetworking (EN 302 636-4-1, clause 9) and BTP-B (EN 302 636-5-1), unsigned."""

import struct

import numpy as np

from bridge.clock import MILLISECOND
from bridge.pcap.earth import Projection, bearing, fix, units
from bridge.pcap.uper import EXPORTED
from messages import Denm
from messages.sizes import KINDS, Message
from netsim_adapters.interface import BROADCAST

_ETHER_TYPE = 0x8947
_VERSION_1_THEN_COMMON, _THEN_BTP_B = 0x11, 0x20
_SINGLE_HOP, _GEOBROADCAST_CIRCLE = 0x50, 0x40
_MOBILE = 0x80
_LIFETIME_UNIT_NS = 50 * MILLISECOND


def packet(
    frame: np.void, content: np.void, message: Message, payload: bytes, projection: Projection
) -> bytes:
    """`frame` is a row of FRAME, and `content` its row of CONTENT."""
    hops, target = int(frame["hop_limit"]), int(frame["target"])
    circle = _circle(frame, message)
    to = b"\xff" * 6 if target == BROADCAST else _mac(target)
    ethernet = to + _mac(int(frame["sender"])) + struct.pack(">H", _ETHER_TYPE)
    lifetime = units(int(frame["lifetime_ns"]), _LIFETIME_UNIT_NS, 63, 1) << 2
    basic = struct.pack(">BxBB", _VERSION_1_THEN_COMMON, lifetime, hops)
    transport = struct.pack(">H2x", EXPORTED[KINDS[type(message)]].port) + payload
    common = struct.pack(
        ">BBBBHBx",
        _THEN_BTP_B,
        _GEOBROADCAST_CIRCLE if circle else _SINGLE_HOP,
        frame["traffic_class"],
        0 if content["roadside"] else _MOBILE,
        len(transport),
        hops,
    )
    source = _position_vector(content, projection)
    if circle:
        centre, radius = fix(projection, *circle[:2]), units(circle[2], 1, 2**16 - 1, 1)
        area = struct.pack(">iiH6x", centre.latitude, centre.longitude, radius)
        extended = struct.pack(">H2x", int(frame["sequence"]) % 2**16) + source + area
    else:
        extended = source + bytes(4)
    return ethernet + basic + common + extended + transport


def _circle(frame: np.void, message: Message) -> tuple[float, float, float] | None:
    """The area of a geobroadcast, which a DENM is even if nobody relays it."""
    if frame["area_radius"] > 0:
        return float(frame["area_x"]), float(frame["area_y"]), float(frame["area_radius"])
    if isinstance(message, Denm):
        return message.x, message.y, message.radius or np.inf
    return None


def _mac(station: int) -> bytes:
    """A locally administered address that ends in the station's id."""
    return struct.pack(">BxI", 2, station)


def _position_vector(content: np.void, projection: Projection) -> bytes:
    at = fix(projection, float(content["x"]), float(content["y"]))
    return struct.pack(
        ">H6sIiiHH",
        int(content["type"]) << 10,
        _mac(int(content["sender"])),
        int(content["time_ns"]) // MILLISECOND % 2**32,
        at.latitude,
        at.longitude,
        units(float(content["speed"]), 0.01, 2**14 - 1, 0),
        bearing(float(content["heading"]), at),
    )
