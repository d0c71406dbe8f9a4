"""Drawings of a grid under a dispatch, for lessons 09 to 10e."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import AsinhNorm, LinearSegmentedColormap
from numpy.typing import ArrayLike

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching import style

FULL = 0.999  # a branch that carries this share of its limit is drawn as full
LARGE = 300  # MW: a unit that can give this much is marked on the map of prices


def draw_grid(axes: Axes, problem: NetworkProblem, places: ArrayLike) -> None:
    """A few buses at `places` (buses, 2), with their units, loads and lines. x is on a base of 100 MW."""
    network, points = problem.network, np.asarray(places, dtype=float)
    for ends, susceptance, limit in zip(network.ends.T, network.susceptance, network.limits, strict=True):
        axes.plot(*points[ends].T, color=style.GREY, zorder=1)
        label = f"x = {100 / susceptance:g}\nlimit {limit:g} MW"
        axes.annotate(label, points[ends].mean(axis=0), ha="center", va="center", bbox=_box("white"))
    labels = [
        style.literal(f"{unit.name}\nup to {unit.p_max:g} MW\nfrom {unit.b:g} $/MWh")
        for unit in problem.units
    ]
    _draw_buses(axes, problem, points, labels)


def draw_flows(
    axes: Axes, problem: NetworkProblem, dispatch: Floats, places: ArrayLike, prices: Floats | None = None
) -> None:
    """A few buses at `places` (buses, 2), with an arrow and its MW on each branch, and any prices."""
    network, flow, points = problem.network, problem.power_flow(dispatch), np.asarray(places, dtype=float)
    for ends, power, limit in zip(network.ends.T, flow.flows, network.limits, strict=True):
        start, end = points[ends if power >= 0 else ends[::-1]]
        colour, remark = style.BLUE, ""
        if abs(power) > limit - 0.01:
            colour, remark = (
                (style.RED, "\noverloaded") if abs(power) > limit + 0.01 else (style.BLACK, "\nfull")
            )
        arrow = {"arrowstyle": "-|>", "mutation_scale": 20, "shrinkA": 14, "shrinkB": 14}
        axes.annotate("", end, start, arrowprops={**arrow, "color": colour, "lw": 0.8 + abs(power) / 45})
        label = f"{abs(round(power, 6)):.1f} of {limit:.0f}{remark}"
        axes.annotate(label, (start + end) / 2, ha="center", va="center", color=colour, bbox=_box("white"))
    labels = [f"{unit.name}\n{output:.1f} MW" for unit, output in zip(problem.units, dispatch, strict=True)]
    _draw_buses(axes, problem, points, labels, prices)


def _draw_buses(
    axes: Axes, problem: NetworkProblem, points: Floats, unit_labels: list[str], prices: Floats | None = None
) -> None:
    """Numbered buses. A unit stands to one side of its bus, and a load or a price above or below it."""
    network = problem.network
    centred: dict[str, Any] = {"ha": "center", "va": "center"}
    outward = np.where(points >= points.mean(axis=0), 1, -1)

    def beside(node: int, text: str, across: float, up: float, **look: Any) -> None:
        offset = tuple(outward[node] * [across, up])
        axes.annotate(text, points[node], offset, textcoords="offset points", **(centred | look))

    for node, label in zip(network.unit_nodes, unit_labels, strict=True):
        wire = {"arrowstyle": "-", "shrinkA": 0, "shrinkB": 10}
        beside(node, "~", 34, 0, size=13, bbox=_disc(style.ORANGE, 0.15), arrowprops=wire)
        beside(node, label, 49, 0, ha="left" if outward[node, 0] > 0 else "right")
    for node, point in enumerate(points):
        if network.load[node]:
            beside(
                node,
                f"town, {network.load[node]:.0f} MW",
                0,
                40,
                arrowprops={"arrowstyle": "<|-", "color": "k"},
            )
        if prices is not None:
            price = rf"{prices[node]:.2f} \$/MWh"
            side = "right" if outward[node, 0] > 0 else "left"
            beside(node, price, -9, 21, ha=side, weight="bold", bbox=_box("#FFF3C4"))
        axes.annotate(str(node), point, weight="bold", bbox=_disc("#DCECF7", 0.4), zorder=5, **centred)
    low, high = points.min(axis=0), points.max(axis=0)
    room = (high - low) * [0.62, 0.27]
    axes.set(xlim=(low[0] - room[0], high[0] + room[0]), ylim=(low[1] - room[1], high[1] + 0.7 * room[1]))
    axes.set_axis_off()


def draw_map(axes: Axes, problem: NetworkProblem, dispatch: Floats, scale: float | None = None) -> None:
    """A large grid: darker branches carry more, up to `scale` MW, and a unit's disc grows with its output."""
    network, flow = problem.network, problem.power_flow(dispatch)
    places = node_places(problem)
    order = np.abs(flow.flows).argsort()
    segments, power, full = (
        places[network.ends.T[order]],
        np.abs(flow.flows[order]),
        flow.loading[order] > FULL,
    )
    top = scale or power.max()
    shades = LinearSegmentedColormap.from_list("flow", ["#C8D6E0", style.BLUE, "#041E3A"])
    lines = LineCollection(
        list(segments), array=power, cmap=shades, clim=(0, top), lw=0.7 + 3.5 * power / top
    )
    axes.add_collection(lines)
    if full.any():
        halo = LineCollection(list(segments[full]), color=style.RED, lw=9, zorder=1, label="at its limit")
        axes.add_collection(halo)
    (x, y), sizes = places[network.unit_nodes].T, 160 * np.maximum(dispatch, 0) / problem.upper.max()
    axes.scatter(x, y, sizes, style.ORANGE, ec=style.BLACK, lw=0.5, zorder=3, label="unit")
    axes.figure.colorbar(
        lines, ax=axes, label="flow (MW)", location="bottom", shrink=0.7, aspect=30, pad=0.01
    )
    axes.legend(loc="lower left", borderaxespad=0)
    axes.set_axis_off()


def draw_branches(axes: Axes, problem: NetworkProblem, dispatch: Floats) -> None:
    """A large grid with its large units, and the branches that are full or overloaded picked out."""
    network, loading = problem.network, problem.power_flow(dispatch).loading
    places = node_places(problem)
    segments = places[network.ends.T]
    axes.add_collection(LineCollection(list(segments), color="#BBBBBB", lw=0.8, zorder=1))
    for label, colour, chosen in [
        ("overloaded", style.RED, loading > 1.005),
        ("full, within 0.5%", style.BLACK, np.abs(loading - 1) <= 0.005),
    ]:
        axes.add_collection(LineCollection(list(segments[chosen]), color=colour, lw=5, label=label))
    look: dict[str, Any] = {"mfc": "white", "mec": "k", "mew": 0.6, "ls": ""}
    large = places[network.unit_nodes[problem.upper >= LARGE]]
    axes.plot(*large.T, marker="s", ms=12, label=f"unit of {LARGE} MW or more", **look)
    axes.plot(*places.T, marker="o", ms=4, **look)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0.02), ncols=3, columnspacing=1)
    axes.margins(0.08)
    axes.set_axis_off()


def draw_prices(axes: Axes, problem: NetworkProblem, prices: Floats, middle: float) -> None:
    """Over `draw_branches`: prices, green below `middle` and purple above, on a scale that shows cents."""
    across, up = node_places(problem)[problem.network.bus_nodes].T
    norm, ticks = AsinhNorm(0.2, -12, 12), np.array([-12, -3, -1, 0, 1])
    dots = axes.scatter(across, up, 70, prices - middle, cmap="PRGn_r", norm=norm, ec="k", lw=0.5, zorder=3)
    bar = axes.figure.colorbar(dots, label=r"nodal price (\$/MWh)", shrink=0.8)
    bar.set_ticks(ticks.tolist(), labels=[f"{middle + tick:.1f}" for tick in ticks])
    bar.minorticks_off()
    bar.ax.set_ylim(top=1)  # tolls trap cheap power, and raise no price by much


def draw_bus_labels(axes: Axes, problem: NetworkProblem, above: Sequence[int], below: Sequence[int]) -> None:
    """Over `draw_branches`: some buses' numbers, set above or below the map."""
    points = node_places(problem)[problem.network.bus_nodes]
    leader = {"arrowstyle": "-", "lw": 0.8, "shrinkB": 6, "ls": ":"}
    look: dict[str, Any] = {"ha": "center", "va": "center", "bbox": _box("#FFF3C4"), "arrowprops": leader}
    for buses, edge in (above, 1.2 * points[:, 1].max()), (below, points[:, 1].min()):
        for bus in buses:
            axes.annotate(f"bus {bus}", points[bus], (points[bus, 0], edge), size=9, **look)
    axes.set_ylim(top=1.35 * points[:, 1].max())


def draw_close_up(
    axes: Axes, problem: NetworkProblem, prices: Floats, tolls: Floats, around: Sequence[int]
) -> None:
    """The map near the buses `around`, with the price at each bus and the toll on each full branch."""
    places = node_places(problem)
    for segment, toll in zip(places[problem.network.ends.T], tolls, strict=True):
        axes.plot(*segment.T, color=style.BLACK if toll else "#BBBBBB", lw=4 if toll else 0.8)
        if toll:
            axes.annotate(f"toll {toll:.1f}", segment.mean(axis=0), ha="center", bbox=_box("#FFF3C4"))
    for bus, (place, price) in enumerate(zip(places, prices, strict=True)):
        label, size = (f"bus {bus}\n{price:.1f}", 11) if bus in around else (f"{price:.1f}", 8)
        box = _box("white") | {"ec": style.BLACK if bus in around else "#BBBBBB"}
        axes.annotate(label, place, ha="center", va="center", size=size, bbox=box)
    low, high = places[list(around)].min(axis=0), places[list(around)].max(axis=0)
    xlim, ylim = np.transpose([1.3 * low - 0.3 * high, 1.15 * high - 0.15 * low])
    axes.set(xlim=xlim, ylim=ylim)
    axes.set_axis_off()


def draw_price_curves(axes: Axes, limits: Floats, prices: Floats, marked: float) -> None:
    """Each bus's price, shaped (limits, buses), against a line's limit, with a rule at the `marked` one."""
    for bus, curve in enumerate(prices.T):
        (line,) = axes.plot(limits, curve, ls=style.DASHES[bus])
        axes.annotate(
            f"bus {bus}", (limits[0], curve[0]), (0, 4), textcoords="offset points", color=line.get_color()
        )
    axes.axvline(marked, color=style.GREY, lw=0.8)
    axes.set(xlabel="limit of the line (MW)", ylabel=r"nodal price (\$/MWh)")
    axes.margins(y=0.1)


def _disc(colour: str, pad: float) -> dict[str, str]:
    return {"boxstyle": f"circle,pad={pad}", "facecolor": colour, "edgecolor": style.BLACK}


def _box(colour: str) -> dict[str, str]:
    return {"boxstyle": "round", "facecolor": colour, "edgecolor": "none"}


def node_places(problem: NetworkProblem) -> Floats:
    """Where each node stands on the maps of this grid."""
    return _layout(tuple(map(tuple, problem.network.ends.T.tolist())))


@lru_cache(maxsize=4)
def _layout(edges: tuple[tuple[int, int], ...]) -> Floats:
    """Places for the nodes, such that those with few branches between them lie close. It is no geography."""
    import networkx as nx

    graph = nx.Graph(edges)
    places = nx.kamada_kawai_layout(graph, pos=nx.spectral_layout(graph))
    return np.array([places[node] for node in sorted(graph)])
