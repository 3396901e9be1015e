"""What can go wrong with a channel model, and the remedy for a mistyped name."""

from collections.abc import Iterable
from difflib import get_close_matches


class ChannelInputError(ValueError):
    """The settings cannot work. The message names the key and the remedy."""


class ChannelError(RuntimeError):
    """The model or its peer failed while running."""


def nearest(name: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The name that was probably meant. The table that all are in does not make them alike."""
    choices = sorted(known)
    table = name[: name.rfind(".") + 1]
    shared = len(table) if all(choice.startswith(table) for choice in choices) else 0
    folded = {choice[shared:].lower(): choice for choice in choices}
    found = get_close_matches(name[shared:].lower(), folded, n=1, cutoff=likeness)
    return folded[found[0]] if found else None


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for a mistyped name: the nearest match, or else the choices."""
    choices = sorted(known)
    if meant := nearest(name, choices):
        return f"Did you mean '{meant}'?"
    if not choices:
        return "There are none to choose from."
    return "Choose from: " + ", ".join(choices[:20]) + (", …" if len(choices) > 20 else ".")
