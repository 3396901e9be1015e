"""The conformance kit: what `v2xbridge netsim check` asks of a network simulator."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from netsim_adapters.conformance import behaviour, manners
from netsim_adapters.conformance.trial import NotApplicable, Violation
from netsim_adapters.errors import ChannelInputError
from netsim_adapters.remote.errors import (
    PeerDiedError,
    PeerError,
    PeerTimeoutError,
    PeerUnreachableError,
)
from netsim_adapters.settings.remote import RemoteSettings

__all__ = ["Finding", "check_adapter"]

_CHECKS = {
    "handshake": manners.handshake,
    "causality": behaviour.causality,
    "step boundary": behaviour.step_boundary,
    "joining and leaving": behaviour.joining_and_leaving,
    "movement": behaviour.movement,
    "unicast": behaviour.unicast,
    "overload": behaviour.overload,
    "busy ratio": behaviour.busy_ratio,
    "repeatability": behaviour.repeatability,
    "sessions": manners.sessions,
    "bad requests": manners.bad_requests,
}


@dataclass(frozen=True)
class Finding:
    """The result of one check."""

    check: str
    status: Literal["passed", "failed", "skipped"]
    detail: str = ""


def check_adapter(remote: RemoteSettings) -> Iterator[Finding]:
    """Run every check against the simulator at `remote.address`, each in a session of its own."""
    gone = False
    for name, check in _CHECKS.items():
        try:
            if gone:
                raise NotApplicable("there is no working connection")
            check(remote)
        except NotApplicable as reason:
            yield Finding(name, "skipped", str(reason))
        except (Violation, PeerError) as error:
            lost = isinstance(error, PeerDiedError | PeerTimeoutError | PeerUnreachableError)
            gone = lost or name == "handshake"
            yield Finding(name, "failed", str(error))
        except ChannelInputError as error:
            if name == "handshake":  # a bad address or bad keys
                raise
            yield Finding(name, "failed", str(error))
        else:
            yield Finding(name, "passed")
