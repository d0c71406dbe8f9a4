"""Each unit's regret at the smooth prices, and the bill that the regrets add up to, for lesson 10d."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

WASTE = "#BBBBBB"


def draw_profit(axes: Axes, unit: Unit, price: float, output: float, depth: float) -> None:
    """A unit's profit down to `depth` below its best, and its regret at `output`."""
    outputs = np.linspace(unit.p_min, unit.p_max, 2801)
    profits, earned = price * outputs - unit.cost(outputs), price * output - unit.cost(output)
    best, depth = profits.max(), max(depth, 1.2 * (profits.max() - earned))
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
    if axes is axes.figure.axes[0]:
        axes.set_ylabel(r"profit (\$/h)")
        axes.figure.legend(loc="outside lower center", ncols=3)


def draw_bills(axes: Axes, bills: pd.DataFrame) -> None:
    """A stacked bar for each row. The last column is the waste."""
    colours = [*[style.BLUE, style.ORANGE, style.GREEN][: bills.shape[1] - 1], WASTE]
    bills.plot.barh(ax=axes, stacked=True, color=colours, width=0.7, legend=False)
    for row, total in enumerate(bills.sum(axis=1)):
        axes.annotate(f"{total:,.0f}", (total, row), (4, 0), textcoords="offset points", va="center")
    axes.set(xlabel=r"cost above the bound (\$/h)", ylim=(len(bills) - 0.5, -0.5))
    axes.margins(x=0.12)


def draw_regrets(axes: Axes, regrets: Floats, named: int) -> None:
    """The units' regrets, largest first, with the numbers (from 1) of the first `named`."""
    order = np.argsort(-regrets)
    bars = axes.bar(np.arange(order.size) + 1, regrets[order], color=style.RED)
    for bar, unit in zip(bars, order[:named], strict=False):
        corner = bar.get_x() + bar.get_width(), bar.get_height()
        axes.annotate(f"unit {unit + 1}", corner, (2, 0), textcoords="offset points")
    axes.set(xlabel="the units, in order of regret", ylabel=r"regret (\$/h)", xlim=(0, order.size + 1))
