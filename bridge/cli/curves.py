"""What `netsim curve` measures, and how it prints and draws it."""

import json
from dataclasses import asdict
from itertools import cycle, product
from pathlib import Path
from typing import NamedTuple

from bridge.config import channel_settings, parse_settings
from bridge.config.references import require
from bridge.errors import InputError
from bridge.study.runs.values import parse_vary
from netsim_adapters.curve import Curve
from netsim_adapters.factory import available_models
from netsim_adapters.settings import ChannelSettings


class Case(NamedTuple):
    levels: dict[str, object]  # of the varied keys
    channel: ChannelSettings

    @property
    def name(self) -> str:
        words = (
            str(level) if key == "channel.model" else f"{key.removeprefix('channel.')}={level}"
            for key, level in self.levels.items()
        )
        return ",".join(words)


def cases(assignments: list[str], options: list[str]) -> list[Case]:
    """Every combination, checked before the first is measured."""
    fixed, vary = parse_settings(assignments), parse_vary(options)
    if both := fixed.keys() & vary:
        raise InputError(f"{min(both)} is given with --set and with --vary. Keep one of them.")
    combinations = [dict(zip(vary, levels, strict=True)) for levels in product(*vary.values())]
    found = [Case(levels, channel_settings({**fixed, **levels})) for levels in combinations]
    require("channel.model", [case.channel.model for case in found], available_models(), "model")
    return found


def as_json(cases: list[Case], curves: list[Curve]) -> str:
    """One object, or with `--vary` a list of them."""
    objects = [case.levels | asdict(curve) for case, curve in zip(cases, curves, strict=True)]
    return json.dumps(objects if cases[0].levels else objects[0])


def as_table(cases: list[Case], curves: list[Curve]) -> str:
    names = [f"{case.name or 'pdr':>6}" for case in cases]
    lines = [" ".join(["distance_m", *names])]
    for n, distance in enumerate(curves[0].distance_m):
        cells = (f"{c.pdr[n]:{len(name)}.3f}" for c, name in zip(curves, names, strict=True))
        lines.append(" ".join([f"{distance:10}", *cells]))
    ratios = ", ".join("-" if curve.cbr is None else f"{curve.cbr:.3f}" for curve in curves)
    seconds = sum(curve.wall_s for curve in curves)
    return "\n".join([*lines, f"Busy ratio {ratios}; advancing took {seconds:.2f} s."])


def check_picture(file: Path) -> None:
    if file.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise InputError(f"--plot {file}: end the name in .png, .svg or .pdf.")
    if not file.parent.is_dir():
        raise InputError(f"--plot {file}: there is no folder {file.parent}. Create it first.")


def draw(cases: list[Case], curves: list[Curve], title: str, file: Path) -> None:
    from bridge.report.style import COLOURS, MARKERS, legend_below, panels, styled

    with styled():
        figure, (axes,) = panels(1, 1, 4.5)
        looks, lines = product(("-", "--", ":"), zip(COLOURS, MARKERS, strict=True)), {}
        for case, curve, (dash, (colour, marker)) in zip(cases, curves, cycle(looks)):
            percent = [100 * share for share in curve.pdr]
            (line,) = axes.plot(curve.distance_m, percent, marker + dash, color=colour)
            lines[case.name or case.channel.model] = line
        axes.set(xlabel="distance, m", ylabel="packet delivery ratio, %", ylim=(0, 102))
        axes.set_title(title)
        legend_below(figure, lines)
        try:
            figure.savefig(file)
        except OSError as error:
            raise InputError(f"--plot {file}: {error.strerror}. Choose another file.") from None
