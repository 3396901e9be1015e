"""A picture of a map: its shapes and legend, its frame, and the names of its roads."""

import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Polygon
from PIL import Image

from bridge import Road
from bridge.report.style import legend_below

WIDTH_INCH, FLATTEST, TALLEST = 8.6, 0.15, 0.6
ROAD_NAMES = 8


class Canvas:
    def __init__(self) -> None:
        self.figure = Figure(layout="constrained", dpi=110)
        self.ax: Axes = self.figure.subplots()
        self.legend: dict[str, Any] = {}

    def area(self, name: str, shape: Any, colour: str, **style: Any) -> None:
        for part in shapely.get_parts(shape):
            if not part.is_empty:
                self.ax.add_patch(Polygon(part.exterior.coords, facecolor=colour, **style))
        if name:
            self.legend[name] = Patch(facecolor=colour, alpha=style.get("alpha"))

    def symbol(self, name: str, place: Any, marker: str, colour: str, size: float = 7) -> None:
        style = {"color": colour, "ms": size, "mec": "white", "mew": 0.5, "zorder": 6}
        self.legend[name] = self.ax.plot(*place, marker, **style)[0]

    def frame(self, window: list[float] | None) -> None:
        """Sets the view. At true scale a motorway is a hairline, so a flat map is stretched."""
        box = self.ax.dataLim
        left, right, bottom, top = box.x0, box.x1, box.y0, box.y1
        if window:
            left, right, bottom, top = [*window, bottom, top][:4]
        width, height = 1.03 * (right - left), 1.2 * (top - bottom) + 8
        stretch = max(1, round((FLATTEST if height < 60 else 2 * FLATTEST) * width / height))
        shape = stretch * height / width
        if max(height / TALLEST, width / stretch) > 700:  # White lines would hide the lanes.
            for lane in self.ax.findobj(lambda artist: artist.get_gid() == "lane"):
                lane.set_edgecolor(lane.get_facecolor())
        self.ax.set_xlim((left + right - width) / 2, (left + right + width) / 2)
        self.ax.set_ylim((bottom + top - height) / 2, (bottom + top + height) / 2)
        self.ax.set(aspect=stretch, ylabel="y (m)")
        self.ax.set_xlabel("x (m)" + f"; y is stretched {stretch} times" * (stretch > 1))
        self.ax.grid(False)
        self.figure.set_size_inches(WIDTH_INCH, (WIDTH_INCH - 0.7) * min(shape, TALLEST) + 1.3)
        legend_below(self.figure, self.legend)

    def road_names(self, roads: Iterable[Road]) -> None:
        """Each near its road's start, with an arrow, at the first place where it covers none."""
        self.figure.draw_without_rendering()
        taken: list[Any] = []
        for road in list(roads)[:ROAD_NAMES]:
            for position in road.length * np.arange(0.04, 0.9, 0.08):
                side = len(road.lanes_at(position)) - 0.3
                here, ahead = road.point(position, side), road.point(position + 1, side)
                dx, dy = np.diff(self.ax.transData.transform([here, ahead]), axis=0)[0]
                turn = np.degrees(np.arctan2(dy, dx))
                words = f"{road.name} →" if dx >= 0 else f"← {road.name}"
                text = self.ax.text(*here, words, size=8, rotation=turn + 180 * (dx < 0), zorder=7)
                text.set(rotation_mode="anchor", ha="left" if dx >= 0 else "right")
                text.set(va="bottom" if dx >= 0 else "top", in_layout=False)
                box = text.get_window_extent()
                if (
                    not box.count_overlaps(taken)
                    and self.ax.bbox.count_contains(box.corners()) == 4
                ):
                    taken.append(box)
                    break
                text.remove()

    def save(self, path: Path) -> None:
        buffer = io.BytesIO()
        self.figure.savefig(buffer, format="png", dpi="figure", bbox_inches="tight")
        path.parent.mkdir(parents=True, exist_ok=True)
        image = Image.open(buffer).convert("RGB")
        image.quantize(96, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)
