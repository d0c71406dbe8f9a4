"""The hill of the dual function and the keepers who climb it, for lesson 10a."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching import style


def draw_slope(axes: Axes, x: float, y: float, slope: float, label: str) -> None:
    """A line of this slope through (x, y), labelled on its upper side."""
    reach = min(3.5, 35 / max(abs(slope), 1)) * np.array([-1, 0, 1])
    axes.plot(x + reach, y + slope * reach, "o-", markevery=[1], color=style.RED, lw=1.2, zorder=3)
    side = "right" if slope > 1 else "left"
    axes.annotate(label, (x, y), (-4 * round(np.clip(slope, -1, 1)), 11), textcoords="offset points", ha=side)
    axes.margins(x=0.05, y=0.08)


def draw_ascent(axes: Axes, firsts: Floats, seconds: Floats, bounds: Floats, history: Floats) -> None:
    """Contours of `bounds`, shaped (seconds, firsts), under the two tolls of each round."""
    depths, levels = bounds.max() - bounds, [0, 1, 4, 10, 20, 40, 60, 100, 300]
    axes.contourf(firsts, seconds, depths, levels, cmap="Greys", vmax=2 * levels[-1])
    contours = axes.contour(firsts, seconds, depths, levels[1:-1], colors="#777777", linewidths=0.5)
    axes.clabel(contours, fmt="−%g", fontsize=8)
    axes.plot(*history.T, ".-", color=style.BLUE, lw=0.8, label="the tolls of each round")
    row, column = np.unravel_index(bounds.argmax(), bounds.shape)
    axes.plot(firsts[column], seconds[row], label="the top", **style.OPTIMUM)
    axes.set(xlabel=r"toll on line 1–3 (\$/MWh)", ylabel=r"toll on line 0–2 (\$/MWh)")
    axes.set(xlim=firsts[[0, -1]], ylim=(-0.1, seconds[-1]))
    axes.legend(loc="upper left", frameon=True)


def draw_meters(axes: Axes, overloads: pd.DataFrame) -> None:
    """Each line's overload, in a column named after it, by round."""
    axes.axhline(0, color=style.BLACK, lw=0.8)
    for name, dashes in zip(overloads, style.DASHES, strict=False):
        axes.plot(overloads[name], ls=dashes, label=name)
    axes.set(xlabel="round", ylabel="overload (MW)")
    axes.legend()
