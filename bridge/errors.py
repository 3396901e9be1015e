"""The two ways in which a command fails, each with a message meant for the user."""

from netsim_adapters.errors import suggest

__all__ = ["InputError", "RunError", "suggest"]


class InputError(ValueError):
    """Bad input: exit status 2. The message names the file, the key and the remedy."""


class RunError(RuntimeError):
    """A failure while running: exit status 1."""
