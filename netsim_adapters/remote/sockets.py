"""What both ends of a ZeroMQ connection share: the options, and the cap on a message's size."""

import zmq

MAX_MESSAGE_BYTES = 256 * 2**20  # ten million links in one step


def open_socket(context: zmq.Context, kind: int, address: str) -> zmq.Socket:
    socket = context.socket(kind)
    socket.linger = 0
    socket.maxmsgsize = MAX_MESSAGE_BYTES
    socket.ipv6 = address.startswith("tcp://[")
    return socket


def too_large(size: int) -> str:
    return (
        f"a message of {size >> 20} MiB exceeds the limit of {MAX_MESSAGE_BYTES >> 20} MiB. "
        "Shorten exchange_step."
    )
