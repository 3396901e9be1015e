"""SREMs and SSEMs (ETSI TS 103 301, ISO/TS 19091) as values of their ASN.1 types."""

from bridge.pcap.awareness import Value
from bridge.pcap.junctions import instant, junction_id
from messages import Srem, Ssem

_TYPES = {
    Srem.REQUEST: "priorityRequest",
    Srem.UPDATE: "priorityRequestUpdate",
    Srem.CANCELLATION: "priorityCancellation",
}
_ROLES = {Srem.PUBLIC_TRANSPORT: "publicTransport", Srem.EMERGENCY: "emergency"}
_STATUSES = {
    Ssem.REQUESTED: "requested",
    Ssem.PROCESSING: "processing",
    Ssem.WATCH_OTHER_TRAFFIC: "watchOtherTraffic",
    Ssem.GRANTED: "granted",
    Ssem.REJECTED: "rejected",
    Ssem.MAX_PRESENCE: "maxPresence",
    Ssem.RESERVICE_LOCKED: "reserviceLocked",
}
_MOST_ANSWERS = 32


def srem_value(srem: Srem) -> Value:
    request = {
        "id": junction_id(srem.junction),
        "requestID": srem.request % 256,
        "requestType": _TYPES.get(srem.type, "priorityRequestTypeReserved"),
        "inBoundLane": _lane(srem.from_lane),
        "outBoundLane": _lane(srem.to_lane),
    }
    arrival = instant(srem.arrival_ns, "minute", "second") if srem.arrival_ns else {}
    return {
        **instant(srem.header.generated_ns, "timeStamp", "second"),
        "sequenceNumber": srem.sequence % 128,
        "requests": [{"request": request, **arrival}],
        "requestor": {
            "id": ("stationID", srem.header.station),
            "type": {"role": _ROLES.get(srem.role, "basicVehicle")},
        },
    }


def ssem_value(ssem: Ssem) -> Value:
    answers = [
        {
            "requester": {
                "id": ("stationID", answer.station),
                "request": answer.request % 256,
                "sequenceNumber": answer.sequence % 128,
            },
            "inboundOn": _lane(answer.from_lane),
            "status": _STATUSES.get(answer.status, "unknown"),
        }
        for answer in ssem.answers[:_MOST_ANSWERS] or [Ssem.Answer()]
    ]
    status = {"sequenceNumber": ssem.sequence % 128, "id": junction_id(ssem.junction)}
    sent = instant(ssem.header.generated_ns, "timeStamp", "second")
    return {**sent, "status": [status | {"sigStatus": answers}]}


def _lane(number: int) -> tuple[str, int]:
    return "lane", number if number < 255 else 0  # 0 is "unknown"
