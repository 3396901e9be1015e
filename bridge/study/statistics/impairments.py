"""Which keys impair the network, and which way."""

from fnmatch import fnmatchcase

LOSS, BURST, PENETRATION = "channel.loss", "channel.burst", "equipment.connected"
OUTAGE = "channel.outages.all.duration"
"""That of every station, which a stress test adds."""
OUTAGE_START = "channel.outages.all.start"
HARSHER_UPWARDS = ("loss", "burst", "latency", "jitter", "backhaul")
"""Words in the name of a key that impairs the network more as it grows."""
HARSHER_DOWNWARDS = ("channel.range", "channel.tx_power_dbm", PENETRATION)
USUAL_BACKHAUL = 0.02


def harshness(key: str) -> int:
    """1 if a higher level is harsher, −1 if a lower one is, 0 if the key is no impairment."""
    if key in HARSHER_DOWNWARDS:
        return -1
    if key == "gnss.sigma" or is_spacing(key):
        return 1
    if key.startswith("channel.outage"):
        return int(key.endswith((".duration", ".radius")))
    of_network = key.startswith("channel.") or "backhaul" in key
    return int(of_network and any(word in key for word in HARSHER_UPWARDS))


def is_loss(key: str) -> bool:
    """Whether its levels are probabilities of loss."""
    return key == LOSS or key.startswith("channel.loss_by_")


def is_spacing(key: str) -> bool:
    return fnmatchcase(key, "rsus.*.spacing")


def is_unimpaired(key: str, level: float) -> bool:
    """True too where no level is the unimpaired one, as of a range or a spacing."""
    if key == PENETRATION:
        return level == 1
    if harshness(key) <= 0 or is_spacing(key) or key.endswith((".radius", "_db", "_db_per_m")):
        return True
    return level <= USUAL_BACKHAUL * ("backhaul" in key)
