"""SUMO's numbers for how a vehicle drives."""

STANDING = 0.1  # m/s


class LaneChanges:
    """Modes for `set_lane_change_mode`, by what a commanded change respects."""

    USUAL = 0b01_10_01_01_01_01
    UNHURRIED = 0b01_11_01_01_01_01  # it waits for a gap, and does not adapt its speed to one
    ANY_GAP = 0b01_01_01_01_01_01  # it waits only while it would collide
    COMMANDED_ONLY = 0b00_01_00_00_00_00  # likewise, and SUMO makes no changes of its own
