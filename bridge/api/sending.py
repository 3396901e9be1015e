"""What an app may ask its radio to do. A remote app's requests pass the same checks."""

import math

from google.protobuf.message import Message as Protobuf

from bridge import limits
from bridge.clock import SECOND
from bridge.errors import InputError
from messages.sizes import Message, payload_size

MAX_HOPS = 255  # GeoNetworking's field has eight bits


class SendLimit:
    def __init__(self) -> None:
        self._second = self._count = 0

    def count(self, now_ns: int) -> None:
        self._count = self._count + 1 if now_ns // SECOND == self._second else 1
        self._second = now_ns // SECOND
        if self._count > limits.MESSAGES_PER_SECOND:
            raise InputError(
                f"it sent over {limits.MESSAGES_PER_SECOND:,} messages in a simulated second. "
                "Look for a loop that sends without waiting."
            )


def check_message(message: Message) -> None:
    size, name = payload_size(message), type(message).__name__
    if size > limits.PAYLOAD_BYTES or message.ByteSize() > limits.PROTOBUF_BYTES:
        raise InputError(
            f"its {name} is too large for one frame: {size:,} bytes on the air and "
            f"{message.ByteSize():,} as protobuf. The limits are {limits.PAYLOAD_BYTES:,} and "
            f"{limits.PROTOBUF_BYTES:,}. Split it."
        )
    check_numbers(message)


def check_numbers(message: Protobuf) -> None:
    """NaN would pass every comparison at the receiver without a sound."""
    for field, value in message.ListFields():
        if isinstance(value, float) and math.isnan(value):
            raise InputError(f"{field.full_name} is NaN. Give a number.")
        if field.message_type:
            for part in [value] if isinstance(value, Protobuf) else value:
                check_numbers(part)


def check_address(target: int, radius: float, hops: int) -> None:
    if not 0 <= target < 2**31:
        raise InputError(f"to = {target}: it should be a station's id, or 0 for all in range.")
    if not 1 <= hops <= MAX_HOPS:
        raise InputError(f"hops = {hops}: it should be from 1 to {MAX_HOPS}.")
    if not radius >= 0:
        raise InputError(f"radius = {radius}: it should be 0 or more metres.")
    if target and hops > 1:
        raise InputError("a message to one station takes one hop. Leave out `to` or `hops`.")


def check_repetition(interval: float, duration: float = 0.0) -> None:
    if not (interval == 0 or interval >= limits.SHORTEST_INTERVAL):
        raise InputError(
            f"every = {interval}: use at least {limits.SHORTEST_INTERVAL} s, or 0 for once."
        )
    if not duration >= 0:
        raise InputError(f"during = {duration}: it should be 0 or more seconds.")
