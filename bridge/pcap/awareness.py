"""CAMs, VAMs and DENMs as values of their ASN.1 types. docs/reference/pcap.md has the editions."""

from typing import Any

from bridge.api.road import Map
from bridge.clock import MILLISECOND
from bridge.pcap.earth import Fix, Projection, bearing, fix, units
from messages import Cam, Denm, Motion, StationType, Vam

Value = dict[str, Any]

# The simulation has no figure for these, so each has its type's value for "unavailable".
_NO_CONFIDENCE = 127
_NO_ELLIPSE = {
    "semiMajorConfidence": 4095,
    "semiMinorConfidence": 4095,
    "semiMajorOrientation": 3601,
}
_NO_ALTITUDE = {"altitudeValue": 800001, "altitudeConfidence": "unavailable"}
_NO_TURNING = {
    "curvature": {"curvatureValue": 1023, "curvatureConfidence": "unavailable"},
    "curvatureCalculationMode": "unavailable",
    "yawRate": {"yawRateValue": 32767, "yawRateConfidence": "unavailable"},
}
_LOW_FREQUENCY = {"vehicleRole": "default", "exteriorLights": (0, 8), "pathHistory": []}
_RELEVANCE = {
    50: "lessThan50m",
    100: "lessThan100m",
    200: "lessThan200m",
    500: "lessThan500m",
    1000: "lessThan1000m",
    5000: "lessThan5km",
    10_000: "lessThan10km",
}
_TERMINATIONS = {Denm.CANCELLED: "isCancellation", Denm.NEGATED: "isNegation"}
_MOST_LANES = 13


def cam_value(cam: Cam, projection: Projection) -> Value:
    motion = cam.motion
    at = fix(projection, motion.x, motion.y)
    basic = {"stationType": motion.type, "referencePosition": _position(at)}
    parameters: Value = {"basicContainer": basic}
    if motion.type == StationType.ROADSIDE_UNIT:
        parameters["highFrequencyContainer"] = "rsuContainerHighFrequency", {}
    else:
        dynamics = _dynamics(motion, at)
        parameters["highFrequencyContainer"] = "basicVehicleContainerHighFrequency", dynamics
        if cam.low_frequency:
            parameters["lowFrequencyContainer"] = (
                "basicVehicleContainerLowFrequency",
                _LOW_FREQUENCY,
            )
    generated = cam.header.generated_ns // MILLISECOND % 2**16
    return {"generationDeltaTime": generated, "camParameters": parameters}


def vam_value(vam: Vam, projection: Projection) -> Value:
    motion = vam.motion
    at = fix(projection, motion.x, motion.y)
    dynamics, kept = _dynamics(motion, at), ("heading", "speed", "longitudinalAcceleration")
    parameters: Value = {
        "basicContainer": {"stationType": motion.type, "referencePosition": _position(at)},
        "vruHighFrequencyContainer": {name: dynamics[name] for name in kept},
    }
    if vam.low_frequency:
        cycles = motion.type == StationType.CYCLIST
        profile = ("bicyclist", "bicyclist") if cycles else ("pedestrian", "ordinary-pedestrian")
        parameters["vruLowFrequencyContainer"] = {"profileAndSubprofile": profile}
    generated = vam.header.generated_ns // MILLISECOND % 2**16
    return {"generationDeltaTime": generated, "vamParameters": parameters}


def denm_value(denm: Denm, sender_type: int, projection: Projection, network: Map) -> Value:
    management: Value = {
        "actionID": {
            "originatingStationID": denm.originator,
            "sequenceNumber": _sequence_number(denm.sequence),
        },
        "detectionTime": max(denm.detected_ns // MILLISECOND, 0),
        "referenceTime": max(denm.reference_ns // MILLISECOND, 0),
        "eventPosition": _position(fix(projection, denm.x, denm.y)),
        "stationType": sender_type,
    }
    if denm.radius:
        fitting = (name for metres, name in _RELEVANCE.items() if denm.radius <= metres)
        management["relevanceDistance"] = next(fitting, "over10km")
    if denm.validity:
        management["validityDuration"] = units(denm.validity, 1, 86_400, 1)
    if denm.termination in _TERMINATIONS:  # which has no other container (clause 7.1.1)
        return {"management": management | {"termination": _TERMINATIONS[denm.termination]}}
    event = {"causeCode": units(denm.cause, 1, 255, 0), "subCauseCode": min(denm.sub_cause, 255)}
    value = {"management": management, "situation": {"informationQuality": 0, "eventType": event}}
    if works := _road_works(denm, network):
        value["alacarte"] = {"roadWorks": works}
    return value


def _sequence_number(sequence: int) -> int:
    """Ours has the app's number above the 16 bits that ETSI has, so the two are folded."""
    return (sequence + 4096 * (sequence >> 16)) % 2**16


def _position(at: Fix) -> Value:
    return {
        "latitude": at.latitude,
        "longitude": at.longitude,
        "positionConfidenceEllipse": _NO_ELLIPSE,
        "altitude": _NO_ALTITUDE,
    }


def _dynamics(motion: Motion, at: Fix) -> Value:
    heading, speed = bearing(motion.heading, at), units(motion.speed, 0.01, 16_382, 0)
    return {
        "heading": {"headingValue": heading, "headingConfidence": _NO_CONFIDENCE},
        "speed": {"speedValue": speed, "speedConfidence": _NO_CONFIDENCE},
        "driveDirection": "forward",
        "vehicleLength": {
            "vehicleLengthValue": units(motion.length, 0.1, 1022, 1),
            "vehicleLengthConfidenceIndication": "unavailable",
        },
        "vehicleWidth": units(motion.width, 0.1, 61, 1),
        "longitudinalAcceleration": {
            "longitudinalAccelerationValue": units(motion.acceleration, 0.1, 160),
            "longitudinalAccelerationConfidence": 102,  # unavailable
        },
        **_NO_TURNING,
    }


def _road_works(denm: Denm, network: Map) -> Value:
    works: Value = {}
    if denm.speed_limit:
        works["speedLimit"] = units(3.6 * denm.speed_limit, 1, 255, 1)
    road = network.roads.get(denm.start.road)
    if denm.closed_lanes and road:
        # The first bit is the innermost lane's, so the last and lowest is that of our lane 0.
        count = min(len(road.lanes_at(denm.start.position)), _MOST_LANES)
        closed = sum(1 << lane for lane in set(denm.closed_lanes) if lane < count)
        works["closedLanes"] = {"drivingLaneStatus": (closed, count)}
    return works
