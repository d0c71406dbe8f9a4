"""What one slack unit does to a search, for lesson 10c."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.dispatch import DispatchProblem
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

BAND = "#FBE3B0"


def draw_crease(axes: Axes, problem: DispatchProblem, optimum: Floats, paths: Floats) -> None:
    """Three units' cost in the plane of the first two, under `paths` shaped (runs, steps, units)."""
    first, second = np.meshgrid(np.linspace(55, 150, 381), np.linspace(85, 150, 261))
    costs = problem.cost(np.stack([first, second, problem.demand - first - second], axis=-1))
    levels = problem.cost(optimum) + np.array([0, 0.5, 1.5, 3, 5, 8, 12, 17, 23, 30, 40, 55, 80])
    axes.contourf(first, second, costs, levels, cmap="Greys", vmax=levels[-1] + 90)
    axes.contour(first, second, costs, levels[1:], colors="#999999", linewidths=0.5)
    share = problem.demand - problem.fleet.singularities[2, 1]
    axes.plot([share - 150, share - 85], [150, 85], label="unit 3 on its valve point", **style.BOUND)
    axes.plot(paths[1:, :, 0].T, paths[1:, :, 1].T, color=style.BLUE, lw=0.7, alpha=0.3)
    axes.plot(*paths[0, :, :2].T, color=style.BLUE, lw=2, label="a run")
    axes.plot(*paths[:, 0, :2].T, "s", color=style.BLUE, ms=4, label="its start")
    axes.plot(*paths[:, -1, :2].T, "o", color=style.RED, mec="white", ms=7, zorder=7, label="its end")
    axes.plot(*optimum[:2], label="the optimum", **style.OPTIMUM)
    axes.set(xlabel="unit 1 (MW)", ylabel="unit 2 (MW)", xlim=(55, 150), ylim=(85, 152), aspect="equal")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def draw_frozen(axes: Axes, problem: DispatchProblem, optimum: Floats, parent: Floats) -> None:
    """A close view of `draw_crease`'s plane, with a parent's four nudges and the cheaper dispatches."""
    low, high = np.sort([parent[:2], optimum[:2]], axis=0)
    first, second = np.meshgrid(*np.linspace(low - 8, high + 8, 401).T)
    costs = problem.cost(np.stack([first, second, problem.demand - first - second], axis=-1))
    axes.contourf(first, second, costs, [-np.inf, problem.cost(parent)], colors=style.BETTER)
    axes.fill([], [], color=style.BETTER, label="cheaper than the parent")
    arrow = style.MOVE | {"color": style.BLUE}
    for step in 5 * np.vstack([np.eye(2), -np.eye(2)]):
        axes.annotate("", tuple(parent[:2] + step), tuple(parent[:2]), arrowprops=arrow)
    axes.plot(*parent[:2], "o", color=style.BLACK, zorder=5, label="the parent")
    axes.plot([], [], color=style.BLUE, label="its four nudges")
    axes.plot(*optimum[:2], label="the optimum", **style.OPTIMUM)
    axes.set(xlabel="unit 1 (MW)", ylabel="unit 2 (MW)", aspect="equal")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def draw_stretch(axes: Axes, dispatches: Floats) -> None:
    """Over `draw_crease`: the dispatches at which a search should freeze."""
    axes.plot(*dispatches[:, :2].T, color=style.ORANGE, lw=9, alpha=0.6, zorder=1.9, label="within the band")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def draw_corner(left: Axes, right: Axes, unit: Unit, valve_point: float, band: Sequence[float]) -> None:
    """A unit's cost beside one of its valve points, and the jump of its slope across the `band`."""
    for side in -1, 1:
        power = valve_point + side * np.linspace(1e-3, 30, 200)
        left.plot(power, unit.cost(power) - replace(unit, e=0).cost(power), color=style.BLUE)
        slopes = np.gradient(unit.cost(power), power)
        right.plot(power, slopes, color=style.BLUE)
        words = f"{'going up costs' if side > 0 else 'going down saves'} {slopes[0]:.2f}"
        place: dict[str, Any] = {
            "xytext": (6 * side, -12 * side),
            "textcoords": "offset points",
            "va": "center",
        }
        right.plot(valve_point, slopes[0], **style.SINGULARITY)
        right.annotate(words, (valve_point, slopes[0]), ha="left" if side > 0 else "right", **place)
    right.axhspan(*band, color=BAND)
    left.set(xlabel="output of the slack unit (MW)", ylabel=r"the ripple's part of the cost (\$/h)")
    right.set(xlabel="output of the slack unit (MW)", ylabel=r"incremental cost (\$/MWh)")


def draw_cross(axes: Axes, outputs: Floats, slopes: Floats, band: Sequence[float], stretch: Floats) -> None:
    """Two units' incremental costs along the crease, and the `stretch` where both are in the `band`."""
    axes.axhspan(*band, color=BAND, label="the band")
    axes.plot(outputs, slopes[:, 0], color=style.BLUE, label="unit 1")
    axes.plot(outputs, slopes[:, 1], "--", color=style.GREEN, label="unit 2")
    meeting = np.ptp(slopes, axis=1).argmin()
    axes.plot(outputs[meeting], slopes[meeting, 0], "o", color=style.BLACK, label="their common price λ")
    axes.set(xlabel="output of unit 1, along the crease (MW)", ylabel=r"incremental cost (\$/MWh)")
    axes.label_outer()
    if stretch.size:
        ends = stretch[[0, -1]]
        axes.vlines(
            ends, band[0], band[1], color=style.BLACK, ls=":", label="between these, both\nare in the band"
        )
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def draw_ends(axes: Axes, starts: Floats, ends: Floats, band: Sequence[float], price: float) -> None:
    """Each unit's first and last incremental cost, beside the slack unit's `band` and the `price`."""
    axes.axhspan(band[0], band[1], color=BAND, label="the valve point's band")
    axes.axhline(price, label="the price λ", **style.BOUND | {"lw": 0.8})
    axes.vlines(np.arange(starts.size), starts, ends, color=style.GREY, lw=0.7)
    axes.plot(starts, "o", color=style.GREY, mfc="white", ms=4, label="a unit's start")
    axes.plot(ends, "o", color=style.BLUE, ms=4, label="its end")
    axes.set(xlabel="the units, smallest first", xticks=[], ylabel=r"incremental cost (\$/MWh)")
    axes.set_ylim(starts.min() - 1, price + 3)
    axes.label_outer()
    if not axes.figure.legends:
        axes.figure.legend(loc="outside lower center", ncols=4)


def draw_progress(axes: Axes, gaps: Mapping[str, Floats]) -> None:
    """Each search's gaps, shaped (runs, generations), a line for each run."""
    colours = [style.RED, style.ORANGE, style.BLUE, style.GREEN]
    for (name, runs), colour, dashes in zip(gaps.items(), colours, style.DASHES, strict=False):
        lines = axes.plot(runs.T, color=colour, ls=dashes, lw=1.3)
        lines[0].set_label(name)
    axes.set(xlabel="generation", ylabel=r"gap (\$/h)")
    axes.legend(loc="upper right")
