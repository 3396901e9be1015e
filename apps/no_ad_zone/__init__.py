"""Takeovers spread out ahead of a zone without automated driving (TransAID D4.2, 3.1.5)."""

from apps.no_ad_zone.balanced import BalancedScheduler
from apps.no_ad_zone.scheduler import TakeoverScheduler
from apps.no_ad_zone.vehicle import SelfSpread, ZoneGuard

__all__ = ["BalancedScheduler", "SelfSpread", "TakeoverScheduler", "ZoneGuard"]
