"""The types of V2X message."""

from enum import IntEnum


class Kind(IntEnum):
    """A message type. The numbers travel in both wire protocols and never change."""

    CAM = 0
    DENM = 1
    CPM = 2
    MCM = 3
    MAPEM = 4
    SPATEM = 5
    IVIM = 6
    CUSTOM = 7
    SREM = 8
    SSEM = 9
    VAM = 10
