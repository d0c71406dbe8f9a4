"""Penalties beside repairs, for lesson 10b."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.networks.network import Network
from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching import style

PLANE = [2, 1]  # of coal, oil and gas: gas goes across, and oil up
OVERLOADED = "#E4E4E4"


def draw_plane(axes: Axes, grid: NetworkProblem, optimum: Floats, beat: Floats | None = None) -> None:
    """The four-bus grid's dispatches, with contours of cost. Feasible ones cheaper than `beat` are green."""
    gas, oil = np.meshgrid(np.linspace(0, 64, 161), np.linspace(0, 14, 141 if beat is None else 701))
    dispatches = np.stack([grid.demand - gas - oil, oil, gas], axis=-1)
    costs = grid.cost(dispatches)
    overloads = (np.abs(grid.power_flow(dispatches).flows) - grid.network.limits).max(axis=-1)
    axes.contourf(gas, oil, overloads, [0, np.inf], colors=OVERLOADED)
    axes.contour(gas, oil, overloads, [0], colors=style.BLACK, linewidths=1)
    axes.fill([], [], color=OVERLOADED, label="line 1–3 is overloaded")
    if beat is None:
        levels = np.arange(6600, 7100, 100)
        contours = axes.contour(gas, oil, costs, levels, colors="#999999", linewidths=0.6)
        axes.clabel(contours, fmt=lambda level: rf"{level:,.0f} \$/h", fontsize=8)
    else:
        worse = np.maximum(costs - grid.cost(beat), 30 * overloads)  # in like units, for a clean edge
        axes.contourf(gas, oil, worse, [-np.inf, 0], colors=style.BETTER)
        axes.fill([], [], color=style.BETTER, label="feasible, and cheaper than the parent")
    axes.plot(*optimum[PLANE], label="the optimum", **style.OPTIMUM)
    axes.set(xlabel="gas (MW)", ylabel="oil (MW)")
    axes.axis((-1, 64, -0.2, 14) if beat is None else (14, 58, 0, 9))


def draw_path(axes: Axes, path: Floats, others: Sequence[Floats] = ()) -> None:
    """Over `draw_plane`: one run's parents in turn, and the ends of other runs."""
    axes.plot(*path[:, PLANE].T, ".-", color=style.BLUE, lw=1, label="the parents of one run")
    ends = np.array([run[-1, PLANE] for run in (path, *others)])
    label = f"the ends of {len(ends)} runs" if others else "the latest parent"
    axes.plot(*ends.T, "o", color=style.RED, mec="white", ms=7, zorder=7, label=label)
    axes.legend(loc="upper right", frameon=True, framealpha=1)


def draw_trades(axes: Axes, parent: Floats, trades: Iterable[Floats]) -> None:
    """Over `draw_plane`: an arrow from `parent` in the direction of each trade."""
    for trade in trades:
        _draw_arrow(axes, parent, parent + trade * (2.2 if trade[1] else 10), style.BLUE)
    axes.plot(*parent[PLANE], "o", color=style.BLACK, zorder=5, label="the parent")
    axes.plot([], [], color=style.BLUE, label="its six trades")
    axes.legend(loc="upper right")


def draw_repair(axes: Axes, parent: Floats, child: Floats, repaired: Floats) -> None:
    """Over `draw_plane`: the trade that made a child, and then its repair."""
    _draw_arrow(axes, parent, child, style.BLUE)
    _draw_arrow(axes, child, repaired, style.RED)
    axes.plot(*parent[PLANE], "o", color=style.BLACK, zorder=5)
    (gas, oil), parent_gas = child[PLANE], parent[PLANE[0]]
    axes.text((gas + parent_gas) / 2, oil - 0.3, "trade", color=style.BLUE, ha="center", va="top")
    axes.text(gas - 1, oil + 0.7, "repair", color=style.RED, ha="right")
    axes.legend(loc="upper right")


def draw_overloads(axes: Axes, network: Network, predicted: Floats, found: Floats) -> None:
    """Two bars for each branch that either overloads."""
    shown = np.flatnonzero((predicted > 0) | (found > 0))
    shown = shown[np.argsort(-predicted[shown])]
    places = np.arange(shown.size)
    for side, overloads, colour, label in [
        (-0.2, predicted, style.GREY, r"predicted from the toll, $\pi / 2\mu$"),
        (0.2, found, style.RED, "at the end of the search"),
    ]:
        bars = axes.bar(places + side, np.maximum(overloads[shown], 0), 0.4, color=colour, label=label)
        axes.bar_label(bars, fmt="%.2f")
    ends = network.ends.T[shown]
    axes.set_xticks(places, [f"{network.buses[start]}–{network.buses[end]}" for start, end in ends])
    axes.set(xlabel="branch, by its two buses", ylabel="overload (MW)")
    axes.margins(y=0.1)
    axes.legend()


def draw_sweep(axes: Axes, weights: Sequence[float], gaps: Floats, without_penalty: Floats) -> None:
    """Each weight's runs, shaped (weights, runs), over the range of some runs that needed no weight."""
    axes.axhspan(min(without_penalty), max(without_penalty), color=OVERLOADED, label="repair every child")
    axes.loglog(weights, gaps, "o", color=style.BLUE, ms=4)
    axes.plot(weights, np.median(gaps, axis=1), color=style.BLUE, label="penalty, then one repair")
    for place, words in (0.04, "the repair is wasteful"), (0.72, "the search stalls"):
        axes.text(place, 0.93, words, transform=axes.transAxes)
    axes.set(xlabel="weight μ", ylabel=r"cost above the optimum (\$/h)", ylim=(0.2, 3 * gaps.max()))
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_formatter("{x:,g}")
    axes.legend(loc="lower right")


def _draw_arrow(axes: Axes, start: Floats, end: Floats, colour: str) -> None:
    axes.annotate("", tuple(end[PLANE]), tuple(start[PLANE]), arrowprops=style.MOVE | {"color": colour})
