"""The electronic emergency brake light: hard braking is announced by DENM, over several hops."""

from apps.brake_warning.driver import WarnedDriver
from apps.brake_warning.light import BrakeLight
from apps.brake_warning.platoon import Tailgater

__all__ = ["BrakeLight", "Tailgater", "WarnedDriver"]
