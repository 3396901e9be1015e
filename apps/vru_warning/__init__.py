"""A driver is warned of a pedestrian or a cyclist who is out of sight, by VAMs and CPMs."""

from apps.vru_warning.driver import Eyes, VruWarning

__all__ = ["Eyes", "VruWarning"]
