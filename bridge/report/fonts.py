"""Fonts for the labels of a PDF. A browser finds its own for an SVG."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from matplotlib import font_manager, rc_context
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text


@contextmanager
def lending_fonts(figure: Figure) -> Iterator[str]:
    """Adds installed fonts for the characters that ours lacks. Yields those that none has."""
    labels = figure.findobj(Text)
    lacking = {char for label in labels for char in label.get_text() if char.isprintable()}
    lacking -= _characters(font_manager.findfont("DejaVu Sans"))
    lent: list[str] = []
    for file in _installed() if lacking else ():
        if found := lacking & _characters(file):
            lacking -= found
            lent.append(file)
        if not lacking:
            break
    for file in lent:
        font_manager.fontManager.addfont(file)  # Matplotlib's list may be older than the font
    names = [FT2Font(file).family_name for file in lent]
    for label in labels if lent else ():
        label.set_fontfamily(["DejaVu Sans", *names])
    # Matplotlib embeds only TrueType outlines as TrueType.
    with rc_context({} if all(map(_is_truetype, lent)) else {"pdf.fonttype": 3}):
        yield "".join(sorted(lacking))


def _installed() -> list[str]:
    """Plain sans-serif fonts first."""
    return sorted(
        font_manager.findSystemFonts(),
        key=lambda file: ("bold" in file.lower(), "serif" in file.lower(), file),
    )


@cache
def _characters(file: str) -> frozenset[str]:
    with suppress(OSError, RuntimeError):
        font = FT2Font(file)
        # A font of last resort has a box for every character, and one of emoji only pictures.
        if font.scalable and "lastresort" not in font.family_name.lower().replace(" ", ""):
            return frozenset(map(chr, font.get_charmap()))
    return frozenset()


def _is_truetype(file: str) -> bool:
    with open(file, "rb") as font:
        return b"glyf" in font.read(1024)  # in the directory of its tables
