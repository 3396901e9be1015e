"""A centre detects blocked roads and announces them by DENM, and drivers take another route."""

from apps.hazard_rerouting.centre import HazardCentre
from apps.hazard_rerouting.driver import Rerouter

__all__ = ["HazardCentre", "Rerouter"]
