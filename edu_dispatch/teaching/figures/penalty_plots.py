"""What a penalty does to a search, for lesson 10b. The plane is that of the four-bus grid's gas and oil."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.networks.network import Network
from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching import style
from edu_dispatch.teaching.keepers import market_flows

PLANE = [2, 1]  # of coal, oil and gas: gas goes across, and oil up
OVERLOADED, CONTOUR = "#E4E4E4", "#999999"
RISES = [1, 4, 10, 20, 40, 80, 160]  # $/h above the best score


def draw_fuel_cost(axes: Axes, grid: NetworkProblem, optimum: Floats) -> None:
    """The plane, with contours of the fuel cost."""
    gas, oil, dispatches = _draw_plane(axes, grid, optimum)
    levels = np.arange(6600, 7100, 100)
    contours = axes.contour(gas, oil, grid.cost(dispatches), levels, colors=CONTOUR, linewidths=0.6)
    axes.clabel(contours, fmt=lambda level: rf"{level:,.0f} \$/h", fontsize=8)


def draw_path(axes: Axes, path: Floats) -> None:
    """Over `draw_fuel_cost`: one run's parents in turn."""
    axes.plot(*path[:, PLANE].T, ".-", color=style.BLUE, lw=1, label="the parents of one run")
    _draw_ends(axes, path[-1:], "the latest parent")


def draw_score(
    axes: Axes,
    grid: NetworkProblem,
    optimum: Floats,
    score: Callable[[Floats], Floats],
    ends: Floats,
    rounds: Floats | None = None,
) -> None:
    """The plane, with contours of `score`, the `ends` of some runs, and the answers of earlier `rounds`."""
    gas, oil, dispatches = _draw_plane(axes, grid, optimum)
    scores = score(dispatches)
    axes.contour(gas, oil, scores - scores.min(), RISES, colors=style.SKY, linewidths=0.8)
    axes.plot([], [], color=style.SKY, lw=0.8, label="contours of the score")
    if rounds is not None:
        axes.plot(*rounds[:, PLANE].T, ".-", color=style.BLUE, lw=1, label="the answers so far")
    _draw_ends(axes, ends, f"the ends of {len(ends)} runs" if len(ends) > 1 else "the latest answer")


def draw_false_limit(axes: Axes, told: NetworkProblem) -> None:
    """Over `draw_score`: the boundary of the tighter problem that the search was `told`."""
    gas, oil, dispatches = _mesh(told)
    axes.contour(
        gas, oil, _worst_overload(told, dispatches), [0], colors=style.BLACK, linestyles="--", linewidths=1
    )
    axes.plot([], [], label="the false limit", **style.BOUND)
    axes.legend(loc="upper right", frameon=True, framealpha=1)


def draw_trades(
    axes: Axes, grid: NetworkProblem, optimum: Floats, parent: Floats, trades: Mapping[str, Floats]
) -> None:
    """A close view of the plane, with an arrow for each trade, and the dispatches that beat `parent`."""
    gas, oil, dispatches = _draw_plane(axes, grid, optimum)
    # In like units, so that the edge of the region is clean.
    worse = np.maximum(grid.cost(dispatches) - grid.cost(parent), 30 * _worst_overload(grid, dispatches))
    axes.contourf(gas, oil, worse, [-np.inf, 0], colors=style.BETTER)
    axes.fill([], [], color=style.BETTER, label="feasible, and cheaper than the parent")
    for name, trade in trades.items():
        tip = parent + trade * (2.2 if trade[1] else 10)
        axes.annotate(
            "", tuple(tip[PLANE]), tuple(parent[PLANE]), arrowprops=style.MOVE | {"color": style.BLUE}
        )
        across, up = trade[PLANE]
        side = "left" if (across or up) > 0 else "right"  # which keeps neighbouring names apart
        axes.annotate(f" {name} ", tuple(tip[PLANE]), ha=side, va="center", size=8)
    axes.plot(*parent[PLANE], "o", color=style.BLACK, zorder=5, label="the parent")
    axes.plot([], [], color=style.BLUE, label="its six trades")
    axes.axis((14, 62, -0.2, 9))
    axes.legend(loc="upper right")


def draw_rounds(axes: Axes, grid: NetworkProblem, tolls: Floats, overloads: Floats) -> None:
    """What a megawatt on line 1–3 saves, what each round charges for it, and the way to the next toll."""
    trials, on_the_line, flows_under = np.linspace(0, 31.6, 317), np.eye(5)[3], market_flows(grid)
    curve = [flows_under(toll * on_the_line)[3] - grid.network.limits[3] for toll in trials]
    axes.plot(curve, trials, color=style.BLACK, label="what one more MW on the line saves")
    axes.text(curve[0] + 0.1, 8, "all the load\nis on coal")
    axes.text(2.4, 32.4, "the oil is turned down", ha="center")
    axes.text(6.1, 29.4, "then the gas")
    for number, (toll, following, overload) in enumerate(zip(tolls, tolls[1:], overloads, strict=False), 1):
        label = "what it is charged: the toll + 2μv" if number == 1 else None
        axes.plot([0, overload], [toll, following], "o-", color=style.BLUE, ms=5, label=label)
        axes.hlines(following, 0, overload, color=style.BLUE, ls=":", lw=1)
        axes.text(-0.15, toll, f"round {number}: toll {toll:.1f}", ha="right", va="center", color=style.BLUE)
    axes.plot(0, np.interp(0, np.negative(curve), trials), label="the right toll", **style.OPTIMUM)
    axes.set(xlabel="overload v (MW)", ylabel=r"\$/MWh", xlim=(-2.5, 9), ylim=(-1.5, 35), xticks=range(9))
    axes.figure.legend(loc="outside lower center", ncols=3)


def draw_tolls(axes: Axes, network: Network, keepers: Floats, searched: Floats) -> None:
    """Two bars for each branch that has a toll by either method."""
    shown = np.flatnonzero((keepers > 0) | (searched > 0))
    shown = shown[np.argsort(-keepers[shown])]
    places = np.arange(shown.size)
    for side, tolls, colour, label in [
        (-0.2, keepers, style.GREY, "the keepers' toll π"),
        (0.2, searched, style.BLUE, "the search's 2μm"),
    ]:
        axes.bar_label(axes.bar(places + side, tolls[shown], 0.4, color=colour, label=label), fmt="%.2f")
    ends = network.ends.T[shown]
    axes.set_xticks(places, [f"{network.buses[start]}–{network.buses[end]}" for start, end in ends])
    axes.set(xlabel="branch, by its two buses", ylabel=r"toll (\$/MWh)")
    axes.margins(y=0.1)
    axes.legend()


def _draw_plane(axes: Axes, grid: NetworkProblem, optimum: Floats) -> tuple[Floats, Floats, Floats]:
    """Draw the boundary and the optimum, and return a mesh of gas, of oil and of whole dispatches."""
    gas, oil, dispatches = _mesh(grid)
    overloads = _worst_overload(grid, dispatches)
    axes.contourf(gas, oil, overloads, [0, np.inf], colors=OVERLOADED)
    axes.contour(gas, oil, overloads, [0], colors=style.BLACK, linewidths=1, zorder=2.1)
    axes.fill([], [], color=OVERLOADED, label="line 1–3 is overloaded")
    axes.plot(*optimum[PLANE], label="the optimum", **style.OPTIMUM)
    axes.set(xlabel="gas (MW)", ylabel="oil (MW)", xlim=(-1, 64), ylim=(-0.2, 14))
    return gas, oil, dispatches


def _mesh(grid: NetworkProblem) -> tuple[Floats, Floats, Floats]:
    gas, oil = np.meshgrid(np.linspace(0, 64, 193), np.linspace(0, 14, 505))
    return gas, oil, np.stack([grid.demand - gas - oil, oil, gas], axis=-1)


def _draw_ends(axes: Axes, ends: Floats, label: str) -> None:
    axes.plot(*ends[:, PLANE].T, "o", color=style.RED, mec="white", ms=7, zorder=7, label=label)
    axes.legend(loc="upper right", frameon=True, framealpha=1)


def _worst_overload(grid: NetworkProblem, dispatches: Floats) -> Floats:
    return (np.abs(grid.power_flow(dispatches).flows) - grid.network.limits).max(axis=-1)
