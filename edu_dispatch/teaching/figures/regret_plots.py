"""Each unit's regret at the smooth prices, and what the regrets predict, for lesson 10d."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

DEPTH = 220  # $/h: at least this much of a profit curve is shown


def draw_profit(axes: Axes, unit: Unit, price: float, output: float) -> None:
    """The top of a unit's profit curve, and its regret at `output`."""
    outputs = np.linspace(unit.p_min, unit.p_max, 2801)
    profits, earned = price * outputs - unit.cost(outputs), price * output - unit.cost(output)
    best, depth = profits.max(), max(DEPTH, 2 * (profits.max() - earned))
    axes.plot(outputs, profits, color=style.BLUE)
    axes.axhline(best, **style.BOUND)
    axes.plot(outputs[profits.argmax()], best, "^", color=style.GREEN, ms=9, zorder=5, label="its response")
    axes.plot(output, earned, "o", color=style.BLACK, zorder=6, label="its output")
    axes.vlines(output, earned, best, color=style.RED, lw=3, zorder=4, label="its regret")
    label = f"{best - earned:z.0f}"
    axes.annotate(label, (output, best), (0, 7), textcoords="offset points", ha="center", color=style.RED)
    low, high = outputs[profits > best - depth][[0, -1]]
    axes.set(xlim=(1.04 * low - 0.04 * high, 1.04 * high - 0.04 * low), xlabel="output (MW)")
    axes.set_ylim(best - depth, best + 0.15 * depth)
    if not axes.figure.legends:  # the first panel speaks for the row
        axes.set_ylabel(r"profit (\$/h)")
        axes.figure.legend(loc="outside lower center", ncols=3)


def draw_savings(axes: Axes, trials: pd.DataFrame, guide: str) -> None:
    """Each row's "saved" against its column `guide`, marked by its "buses"."""
    for marker, (buses, rows) in zip("os", trials.groupby("buses"), strict=False):
        axes.plot(rows[guide], rows["saved"], marker, alpha=0.8, label=f"an answer on {buses} buses")
    top = 1.1 * trials["saved"].max()
    axes.plot([0, top], [0, top], label="all of it saved", **style.BOUND)
    axes.set(xlabel=rf"{guide} (\$/h)", ylabel=r"saved by polishing (\$/h)")
    axes.label_outer()
    axes.legend(loc="lower right")
