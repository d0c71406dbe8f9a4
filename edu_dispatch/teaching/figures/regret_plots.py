"""Each unit's regret at the smooth prices, and the bill that the regrets add up to, for lesson 10d."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

DEPTH = 220  # $/h: at least this much of a profit curve is shown
PARTS = [style.BLUE, style.ORANGE, "#BBBBBB"]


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


def trial_figure(bills: Mapping[str, pd.DataFrame], title: str) -> Figure:
    """A panel for each table of bills, with a stacked bar for each row of its three parts."""
    figure, panels = style.new_figure(len(bills), size=(10.5, 3.3), sharey=True)
    for axes, (name, table) in zip(panels, bills.items(), strict=True):
        table.plot.barh(ax=axes, stacked=True, color=PARTS, width=0.7, legend=False)
        for row, total in enumerate(table.sum(axis=1)):
            axes.annotate(f"{total:,.0f}", (total, row), (4, 0), textcoords="offset points", va="center")
        axes.set(title=name, xlabel=r"the bill (\$/h)", ylim=(len(table) - 0.5, -0.5))
        axes.set_xlim(0, 1.15 * table.sum(axis=1).max())
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.suptitle(title)
    return figure
