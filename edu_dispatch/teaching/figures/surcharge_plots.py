"""The losses that nodal prices do not charge for, for lesson 10e."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching import style
from edu_dispatch.teaching.figures.network_plots import node_places


def draw_loss(axes: Axes, coefficient: float, planned: float, marked: Floats) -> None:
    """A line's quadratic loss, its tangent at the `planned` flow, and the gap at each `marked` flow."""
    flows = np.linspace(marked.min() - 20, marked.max() + 20, 101)
    loss, tangent = coefficient * flows**2, coefficient * planned * (2 * flows - planned)
    axes.plot(flows, loss, color=style.BLUE, label="the loss")
    axes.plot(flows, tangent, label="what the price allows for", **style.BOUND)
    axes.fill_between(flows, tangent, loss, color=style.RED, alpha=0.3, lw=0, label="the gap")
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


def draw_corner(axes: Axes, problem: NetworkProblem, surcharges: Floats, misses: Mapping[int, float]) -> None:
    """The grid between some units and its middle, each branch as wide as its surcharge, up to a cap."""
    places, network = node_places(problem), problem.network
    segments, buses = places[network.ends.T], network.unit_nodes[list(misses)]
    axes.add_collection(LineCollection(list(segments), color="#BBBBBB", lw=0.7))
    widths = np.clip(surcharges / 4, 0, 11)
    axes.add_collection(LineCollection(list(segments), color=style.RED, lw=widths, capstyle="butt"))
    look: dict[str, Any] = {
        "textcoords": "offset points",
        "size": 11,
        "bbox": {"fc": "w", "ec": "w", "pad": 1},
    }
    for bus, miss in zip(buses, misses.values(), strict=True):
        axes.plot(*places[bus], "s", color=style.BLUE, ms=9)
        label = f"bus {bus}: {miss:+.0f} MW".replace("-", "−")
        axes.annotate(label, places[bus], (10, -4), color=style.BLUE, **look)

    # The branches that carry a megawatt from every one of these units, and lose most by it.
    shared = np.abs(network.angle_factors[list(misses)]).min(axis=0) ** 2 * network.conductance
    corners = np.vstack([places[buses], [0, 0]])
    low, high = corners.min(axis=0) - 0.12, corners.max(axis=0) + 0.12
    in_view = ((low < segments) & (segments < high)).all(axis=(1, 2))
    way_out = np.argsort(-shared * in_view)[:8]
    label = f"their way out:\n{surcharges[way_out].sum():.0f} \\$/h"
    middle = segments[way_out].mean(axis=(0, 1))
    axes.annotate(label, middle, (60, -35), arrowprops={"arrowstyle": "->"}, **look)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xticks=[], yticks=[], frame_on=False)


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
    axes.set_xlim(0, 1.3 * accounts.sum(axis=1).max())
    axes.legend(loc="lower right")
