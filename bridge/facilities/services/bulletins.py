"""MAPEMs, SPATEMs and IVIMs: messages that are repeated unchanged, and carry a revision."""

from bridge.api.port import Bulletin
from bridge.clock import to_ns
from messages import Ivim, Mapem, Spatem

_DEFAULT_VALIDITY = {Mapem: 600.0, Spatem: 3.0, Ivim: 60.0}

Key = tuple[type, int]


def revise(bulletin: Bulletin, previous: Bulletin | None) -> bool:
    """Give it the revision that follows from the previous one. Returns whether it differs."""
    bulletin.ClearField("header")
    bulletin.revision = previous.revision if previous else 0
    changed = bulletin != previous
    bulletin.revision += changed
    return changed


def identify(bulletin: Bulletin) -> tuple[Key, int, int]:
    """What it is about, its revision, and until when it is valid."""
    validity = bulletin.validity or _DEFAULT_VALIDITY[type(bulletin)]
    until_ns = bulletin.header.generated_ns + to_ns(validity)
    return (type(bulletin), bulletin.id), bulletin.revision, until_ns


class BulletinBoard:
    """The newest revision of each that a receiver holds. An `id` stands for one thing in a run."""

    def __init__(self) -> None:
        self._held: dict[Key, tuple[Bulletin, int, int]] = {}

    def knows(self, key: Key, revision: int, until_ns: int, now_ns: int) -> bool:
        """Whether such a bulletin is outdated or a repeat. A repeat renews the validity."""
        if key not in self._held:
            return False
        held, held_revision, held_until_ns = self._held[key]
        if held_until_ns <= now_ns or revision > held_revision:
            return False
        if revision == held_revision and until_ns > held_until_ns:
            self._held[key] = held, revision, until_ns
        return True

    def accept(self, bulletin: Bulletin, now_ns: int) -> bool:
        """Whether this is news."""
        key, revision, until_ns = identify(bulletin)
        if until_ns <= now_ns or self.knows(key, revision, until_ns, now_ns):
            return False
        self._held[key] = bulletin, revision, until_ns
        return True

    def current(self, kind: type, now_ns: int) -> list[Bulletin]:
        held = self._held.values()
        return [b for b, _, until_ns in held if type(b) is kind and until_ns > now_ns]
