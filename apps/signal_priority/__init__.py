"""Priority at traffic lights for buses and emergency vehicles, by SREM and SSEM."""

from apps.signal_priority.junction import PriorityController
from apps.signal_priority.measuring import PriorityMeter
from apps.signal_priority.vehicle import PriorityRequester

__all__ = ["PriorityController", "PriorityMeter", "PriorityRequester"]
