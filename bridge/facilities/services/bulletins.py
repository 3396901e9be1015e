"""MAPEMs, SPATEMs and IVIMs: messages that are repeated unchanged, and carry a revision."""

from bridge.api.port import Bulletin
from bridge.clock import to_ns
from messages import Ivim, Mapem, Spatem

_DEFAULT_VALIDITY = {Mapem: 600.0, Spatem: 3.0, Ivim: 60.0}


def revise(bulletin: Bulletin, previous: Bulletin | None) -> bool:
    """Give it the revision that follows from the previous one. Returns whether it differs."""
    bulletin.ClearField("header")
    bulletin.revision = previous.revision if previous else 0
    changed = bulletin != previous
    bulletin.revision += changed
    return changed


class BulletinBoard:
    """The newest revision of each that a receiver holds. An `id` stands for one thing in a run."""

    def __init__(self) -> None:
        self._held: dict[tuple[type, int], tuple[Bulletin, int]] = {}

    def accept(self, bulletin: Bulletin, now_ns: int) -> bool:
        """Whether this is news. A repeat is not, but it renews the validity."""
        validity = bulletin.validity or _DEFAULT_VALIDITY[type(bulletin)]
        until_ns = bulletin.header.generated_ns + to_ns(validity)
        key = type(bulletin), bulletin.id
        held, held_until_ns = self._held.get(key, (bulletin, 0))
        known = held_until_ns > now_ns
        if until_ns <= now_ns or (known and bulletin.revision < held.revision):
            return False
        repeat = known and bulletin.revision == held.revision
        self._held[key] = (held, max(until_ns, held_until_ns)) if repeat else (bulletin, until_ns)
        return not repeat

    def current(self, kind: type, now_ns: int) -> list[Bulletin]:
        return [b for b, until_ns in self._held.values() if type(b) is kind and until_ns > now_ns]
