"""Green light optimal speed advisory: slow down early, and arrive as the queue moves off."""

from apps.glosa.adviser import SpeedAdviser

__all__ = ["SpeedAdviser"]
