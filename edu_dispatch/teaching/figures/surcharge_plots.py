"""The losses that nodal prices do not charge for, for lesson 10e."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching import style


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


def draw_routes(axes: Axes, surcharges: Mapping[str, float], misses: Floats) -> None:
    """A sketch of two units' own routes and their shared one to a third, each as wide as its surcharge."""
    ends = {"168 alone": (0, 1), "169 alone": (0, -1), "shared": (5, 0)}
    for name, (across, up) in ends.items():
        cost = surcharges[name]
        axes.plot([across, 2], [up, 0], color=style.RED, lw=1 + cost / 10, solid_capstyle="butt")
        side = -1 if up < 0 else 1
        place = across / 2 + 1 + 0.45 * abs(up), up / 2 + 0.42 * side
        axes.text(*place, f"{name}\n{cost:.0f} \\$/h", ha="center", va="center", color=style.RED)
    for bus, (across, up), miss in zip([168, 169, 254], ends.values(), misses, strict=True):
        axes.plot(across, up, "s", color=style.BLUE, ms=20)
        label, side = f"bus {bus}\n{miss:+.0f} MW".replace("-", "−"), 1 if across else -1
        axes.text(across + 0.75 * side, up, label, ha="center", va="center", color=style.BLUE)
    axes.plot(2, 0, "o", color=style.BLACK, ms=16)
    axes.set(xlim=(-1.4, 6.4), ylim=(-1.4, 1.4))
    axes.set_axis_off()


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
