"""The losses that nodal prices do not charge for, for lesson 10e."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patheffects import withStroke
from numpy.typing import NDArray

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats, Indices
from edu_dispatch.teaching import style
from edu_dispatch.teaching.figures.network_plots import node_places


def draw_loss(axes: Axes, coefficient: float, planned: float, marked: Floats) -> None:
    """A line's quadratic loss, its tangent at the `planned` flow, and the excess at each `marked` flow."""
    flows = np.linspace(marked.min() - 20, marked.max() + 20, 101)
    loss, tangent = coefficient * flows**2, coefficient * planned * (2 * flows - planned)
    axes.plot(flows, loss, color=style.BLUE, label="the loss")
    axes.plot(flows, tangent, label="what the price allows for", **style.BOUND)
    axes.fill_between(flows, tangent, loss, color=style.RED, alpha=0.3, lw=0, label="the excess")
    axes.plot(planned, coefficient * planned**2, "o", color=style.BLACK, label="the smooth plan")
    for flow in marked:
        gap, point = coefficient * (flow - planned) ** 2, (flow, coefficient * flow**2)
        look: dict[str, Any] = {"color": style.RED, "ha": "center", "arrowprops": {"arrowstyle": "-"}}
        axes.annotate(f"{gap:.1f} MW", point, (0, 16), textcoords="offset points", **look)
    axes.set(xlabel="flow on the line (MW)", ylabel="loss (MW)")
    axes.legend(loc="upper left")


def draw_peaks(axes: Axes, bowl: Callable[[Floats], Floats], planned: float, peaks: Floats) -> None:
    """Contours of `bowl` over two units' outputs, and its height at each pair of `peaks`."""
    pairs = np.array(list(product(peaks, repeat=2)))
    heights, side = bowl(pairs), np.linspace(peaks.min() - 45, peaks.max() + 45, 191)
    plane = bowl(np.stack(np.meshgrid(side, side), axis=-1))
    axes.contour(
        side,
        side,
        plane,
        plane.min() + np.linspace(2, 20, 10) ** 2,
        colors="#BBBBBB",
        linewidths=0.7,
        linestyles="-",
    )
    axes.contour(side, side, plane, [heights.min()], colors=style.BLUE, linewidths=2)
    axes.plot(planned, planned, "+", color=style.BLACK, ms=10, label="the smooth plan")
    axes.plot(*pairs.T, "o", color=style.BLACK, ms=5, label="both on peaks, with the cost above the bound")
    axes.plot(*pairs[np.isclose(heights, heights.min())].T, label="the best of those", **style.OPTIMUM)
    for pair, height in zip(pairs, heights, strict=True):
        box = {"fc": "white", "ec": "none", "pad": 1}
        axes.annotate(f"{height:z.0f}", pair, (9, 7), textcoords="offset points", bbox=box, size=11)
    axes.set(xlabel="first twin (MW)", ylabel="second twin (MW)", xticks=peaks, yticks=peaks, aspect="equal")
    if not axes.figure.legends:
        axes.figure.legend(loc="outside lower center", ncols=3)


def draw_map(axes: Axes, problem: NetworkProblem, surcharges: Floats, misses: Floats) -> None:
    """A large grid, with each branch as thick as its surcharge, and a triangle for each unit's miss."""
    network, places = problem.network, node_places(problem)
    segments = list(places[network.ends.T])
    axes.add_collection(LineCollection(segments, color="#BBBBBB", lw=0.9))
    axes.add_collection(LineCollection(segments, color=style.RED, lw=surcharges / 4))
    axes.plot([], [], color=style.RED, lw=40 / 4, label=r"a surcharge of 40 \$/h")
    across, up = places[network.unit_nodes].T
    for sign, marker, colour, label in (1, "^", style.ORANGE, "above"), (-1, "v", style.BLUE, "below"):
        look: dict[str, Any] = {"marker": marker, "color": colour, "ec": style.BLACK, "lw": 0.5, "zorder": 3}
        axes.scatter(across, up, 3 * np.maximum(sign * misses, 0), **look)
        axes.scatter([], [], 3 * 50, label=f"a unit 50 MW {label} its plan", **look)
    axes.figure.legend(loc="outside lower center", ncols=3)
    axes.set_axis_off()


def zoom_to(axes: Axes, problem: NetworkProblem, buses: Sequence[int]) -> None:
    """Over `draw_map`: number these buses, and show only the part of the map that holds them."""
    places = node_places(problem)[problem.network.bus_nodes]
    for bus in buses:
        halo = [withStroke(linewidth=3, foreground="white")]
        axes.annotate(str(bus), places[bus], (10, -10), textcoords="offset points", path_effects=halo)
    low, high = places[list(buses)].min(axis=0), places[list(buses)].max(axis=0)
    xlim, ylim = np.transpose([1.15 * low - 0.15 * high, 1.15 * high - 0.15 * low])
    axes.set(xlim=xlim, ylim=ylim)


def draw_terms(axes: Axes, names: NDArray[np.str_], factors: Floats, misses: Floats, named: Indices) -> None:
    """What each unit's miss adds to a branch's flow, laid end to end: the `named` units, then the rest."""
    steps = pd.Series(
        {f"{names[i]}: {factors[i]:.2f} × {misses[i]:+.0f} MW": factors[i] * misses[i] for i in named}
    )
    steps["all the others"] = factors @ misses - steps.sum()
    colours = [style.RED if step > 0 else style.BLUE for step in steps]
    axes.barh(steps.index, steps, left=steps.cumsum() - steps, color=colours)
    axes.barh("their sum", steps.sum(), color=style.BLACK)
    rows = [*zip(steps, steps.cumsum(), strict=True), (steps.sum(), steps.sum())]
    for row, (step, end) in enumerate(rows):
        label = f"{step:+.0f}".replace("-", "−")
        axes.annotate(label, (max(end, end - step), row), (4, 0), textcoords="offset points", va="center")
    axes.set(xlabel="flow above the smooth plan's (MW)", ylim=(len(steps) + 0.6, -0.6))
    axes.set_xlim(0, 1.12 * steps.cumsum().max())


def draw_accounts(axes: Axes, accounts: pd.DataFrame) -> None:
    """A bar for each row, of its regrets and then its surcharge."""
    regrets, surcharge = (column for _, column in accounts.items())
    axes.barh(accounts.index, regrets, color=style.BLUE, label=regrets.name)
    bars = axes.barh(accounts.index, surcharge, left=regrets, color=style.RED, label=surcharge.name)
    axes.bar_label(
        bars, [f"{first:,.0f} + {second:,.0f}" for first, second in accounts.to_numpy()], padding=4
    )
    axes.set(xlabel=r"cost above our bound (\$/h)", ylim=(len(accounts) - 0.5, -0.5))
    axes.locator_params(axis="x", nbins=5)
    axes.set_xlim(0, 1.45 * accounts.sum(axis=1).max())
    if not axes.figure.legends:
        axes.figure.legend(loc="outside lower center", ncols=2)
