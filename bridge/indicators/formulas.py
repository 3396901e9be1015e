"""The indicators that follow from a time to collision (Pauwels et al. 2022, section 3)."""

from netsim_adapters.arrays.kernels import kernel

CRITICAL_TTC = 1.25  # table 6
EVASIVE_BRAKING = 2.0  # m/s², section 5.2
# The paper gives neither of these.
BRAKING = 3.0  # m/s²
REACTION_TIME = 1.0


@kernel()
def tit(ttc: float, seconds: float) -> float:
    """What these seconds add to the time-integrated TTC."""
    return max(CRITICAL_TTC - ttc, 0.0) * seconds


@kernel()
def drac(closing_speed: float, ttc: float) -> float:
    """The deceleration rate to avoid the crash: Δv² / (2 gap), with gap = Δv TTC."""
    return closing_speed / (2 * ttc)


@kernel()
def psd(speed: float, ttc: float) -> float:
    """The proportion of stopping distance: the way to the point of collision over v² / 2b."""
    return 2 * BRAKING * ttc / speed


@kernel()
def crf(speed: float, ttc: float) -> float:
    """The criticality index function."""
    return speed**2 / ttc


@kernel()
def ci(speed: float, other_speed: float, mttc: float) -> float:
    """The crash index, from the speeds at the moment of the collision."""
    return (speed**2 - other_speed**2) / (2 * mttc)


@kernel()
def pri(speed: float, ttz: float, seconds: float) -> float:
    """What these seconds add to the pedestrian risk index: v_impact² (t_stop - TTZ)."""
    impact_squared = speed**2 - 2 * BRAKING * speed * max(ttz - REACTION_TIME, 0.0)
    late = REACTION_TIME + speed / BRAKING - ttz
    return max(impact_squared, 0.0) * max(late, 0.0) * seconds
