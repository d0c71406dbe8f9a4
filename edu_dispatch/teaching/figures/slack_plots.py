"""What one slack unit does to a search, for lesson 10c."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

BAND = "#FBE3B0"


def draw_arches(axes: Axes, problem: NetworkProblem, dispatch: Floats) -> None:
    """Every unit's place on its own ripple, for a fleet whose ripples all have as many arches."""
    fleet, slack = problem.fleet, problem.network.slack_unit
    span = problem.upper - problem.lower
    curve, places = np.linspace(0, 1, 401), (dispatch - problem.lower) / span
    heights = np.abs(np.sin(fleet.f * (dispatch - problem.lower)))
    axes.plot(100 * curve, np.abs(np.sin(fleet.f[slack] * span[slack] * curve)), color=style.GREY, lw=1)
    others, low = np.arange(places.size) != slack, heights < 0.1
    for shown, colour, where in (
        (others & ~low, style.ORANGE, "stranded"),
        (others & low, style.BLUE, "at a foot"),
    ):
        label = f"{shown.sum()} {where}"
        axes.plot(100 * places[shown], heights[shown], "o", color=colour, mec="white", ms=7, label=label)
    axes.plot(100 * places[slack], heights[slack], "D", color=style.BLACK, ms=7, label="the slack unit")
    axes.set(xlabel="output (% of the unit's range)", ylabel="ripple, as a fraction of e")
    axes.set(ylim=(-0.07, 1.35), yticks=[0, 0.5, 1])
    axes.label_outer()
    axes.legend(loc="upper center", ncols=3)


def label_twins(left: Axes, right: Axes, feet: Floats) -> None:
    """Finish a plot of two searches' gaps, and one of their slack units' outputs among the arches' `feet`."""
    left.set(xlabel="generation", ylabel=r"gap (\$/h)", ylim=(0, None))
    left.yaxis.set_major_formatter("{x:,g}")
    left.legend()
    right.hlines(feet, *right.get_xlim(), color=style.GREY, ls=":", lw=1, label="the feet of its arches")
    right.set(xlabel="generation", ylabel="output of the slack unit (MW)", yticks=feet)
    right.legend(loc="upper right", bbox_to_anchor=(1, 0.95))


def draw_choices(axes: Axes, alone: Floats, partnered: Floats, named: Mapping[str, int]) -> None:
    """The gaps of two searches for every choice of slack unit, from the best choice to the worst."""
    ranks = alone.argsort().argsort() + 1
    axes.vlines(ranks, partnered, alone, color="#DDDDDD", lw=0.8, zorder=1)
    axes.plot(ranks, alone, "s", color=style.RED, ms=5, label="the slack unit alone")
    axes.plot(ranks, partnered, "o", color=style.BLACK, ms=3.5, label="with partners")
    for name, unit in named.items():
        axes.annotate(name, (ranks[unit], alone[unit]), (0, 12), textcoords="offset points", ha="center")
    axes.set(xlabel=f"the {alone.size} choices of slack unit, from the best to the worst", yscale="log")
    axes.set_ylabel(r"gap (\$/h)")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:,g}")
    axes.legend(loc="upper left")


def draw_percent_gaps(
    axes: Axes, problem: NetworkProblem, endings: Mapping[str, Floats], bound: float
) -> None:
    """A row for each search, with a mark for each dispatch that it ended on, in percent above `bound`."""
    for row, dispatches in enumerate(endings.values()):
        gaps, feasible = 100 * (problem.cost(dispatches) / bound - 1), problem.is_feasible(dispatches)
        heights = row + np.linspace(-0.25, 0.25, gaps.size)
        axes.plot(gaps[feasible], heights[feasible], "o", color=style.BLUE, ms=5, alpha=0.7)
        if not feasible.all():
            label = f"{np.sum(~feasible)} infeasible"
            axes.plot(gaps[~feasible], heights[~feasible], "x", color=style.RED, ms=6, label=label)
            axes.legend(loc="lower right")
        axes.plot([np.median(gaps)] * 2, [row - 0.35, row + 0.35], color=style.BLACK, lw=1.5)
    axes.set_yticks(range(len(endings)), list(endings))
    axes.set_ylim(len(endings) - 0.5, -0.5)
    axes.set(xlabel="cost above the lower bound (%)", xscale="log")
    axes.xaxis.set_major_formatter("{x:g}")


def draw_crease(axes: Axes, problem: NetworkProblem, optimum: Floats, paths: Floats) -> None:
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


def draw_frozen(axes: Axes, problem: NetworkProblem, optimum: Floats, parent: Floats) -> None:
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
        left.plot(power, _ripple(unit, power), color=style.BLUE)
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


def draw_move(axes: Axes, name: str, unit: Unit, before: float, after: float) -> None:
    """A unit's ripple, with an arrow from one of its outputs to another."""
    power = np.linspace(unit.p_min, unit.p_max, 561)
    axes.plot(power, _ripple(unit, power), color=style.BLUE)
    start, end = (before, _ripple(unit, before)), (after, _ripple(unit, after))
    axes.plot(*start, "o", color=style.BLACK, label="before")
    axes.plot(*end, "s", color=style.RED, label="after")
    axes.annotate("", end, start, arrowprops={"arrowstyle": "->", "shrinkB": 5})
    axes.set_title(rf"{name}: {end[1] - start[1]:+z.0f} \$/h".replace("-", "−"))
    axes.set(xlabel="output (MW)", ylabel=r"the ripple's part of the cost (\$/h)")
    axes.label_outer()
    axes.set_ylim(-8, max(axes.get_ylim()[1], 1.25 * unit.e))
    axes.legend(loc="upper center", ncols=2)


def _ripple(unit: Unit, power: Floats | float) -> Any:
    return unit.cost(power) - unit.a * power**2 - unit.b * power - unit.c
