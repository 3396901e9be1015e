"""One look for every figure."""

import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's palette, which stays distinct to colour-blind readers.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK, SKY, GREY, INK = "#cc79a7", "#56b4e9", "#8a9099", "#1d2430"
COLOURS = [BLUE, RED, GREEN, PINK, ORANGE, SKY]
MARKERS = "osD^vP"
WIDTH_INCH = 9.6

SETTINGS: dict[str, Any] = {
    "font.size": 9.5,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "text.parse_math": False,  # A user's name with dollar signs is no formula.
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": GREY,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e8eaee",
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "lines.linewidth": 1.7,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "savefig.dpi": 160,
    "svg.fonttype": "none",
    "svg.hashsalt": "v2x-bridge",
    "pdf.fonttype": 42,  # TrueType: publishers refuse Type 3.
}


@contextmanager
def styled() -> Iterator[None]:
    """Leaves the caller's own Matplotlib settings as they were."""
    with matplotlib.style.context(["default", SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The browser has its own fonts.
        yield


def panels(rows: int, columns: int, height_inch: float, **shared: Any) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(WIDTH_INCH, height_inch), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def legend_below(figure: Figure, entries: dict[str, Any]) -> None:
    if entries:
        names = shorten_all(entries, 100)
        columns = max(1, min(len(names), 120 // (max(map(len, names)) + 8)))
        figure.legend(entries.values(), names, loc="outside lower center", ncols=columns)


def shorten(text: str, most: int) -> str:
    """Text for a figure, without the control characters that SVG cannot hold."""
    text = "".join(char if char.isprintable() else " " for char in text)
    return text if len(text) <= most else text[: most // 2] + "…" + text[1 - most // 2 :]


def shorten_all(texts: Collection[str], most: int) -> list[str]:
    """Longer than `most` only as far as it takes to tell them apart."""
    while most < max(map(len, texts), default=0):
        if len({shorten(text, most) for text in texts}) == len(set(texts)):
            break
        most += 2
    return [shorten(text, most) for text in texts]
