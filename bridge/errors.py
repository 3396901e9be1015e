"""The two ways in which a command fails, each with a message meant for the user."""

from netsim_adapters.errors import nearest, suggest
from netsim_adapters.notices import warn

__all__ = ["InputError", "RunError", "nearest", "suggest", "warn"]


class InputError(ValueError):
    """Bad input: exit status 2. The message names the file, the key and the remedy."""


class RunError(RuntimeError):
    """A failure while running: exit status 1."""
