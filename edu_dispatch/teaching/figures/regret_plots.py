"""The regrets of the units and of the grid at the smooth prices, for lesson 10d."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

DEPTH = 220  # $/h: at least this much of a profit curve is shown
OWNERS, GRID = (style.ORANGE, style.BLUE, style.GREEN), "#BBBBBB"


def draw_regret(axes: Axes, choices: Floats, profits: Floats, choice: float, earned: float) -> None:
    """A profit curve and its top, with the regret of one who has `earned` less at `choice`."""
    response, best = choices[profits.argmax()], profits.max()
    axes.plot(choices, profits, color=style.BLUE)
    axes.axhline(best, **style.BOUND)
    axes.plot(response, best, "^", color=style.GREEN, ms=9, zorder=5, label="the best profit")
    axes.plot(choice, earned, "o", color=style.BLACK, zorder=6, label="the profit made")
    axes.vlines(choice, earned, best, color=style.RED, lw=3, zorder=4, label="the regret")
    label = f"{best - earned:z.0f}"
    axes.annotate(label, (choice, best), (0, 7), textcoords="offset points", ha="center", color=style.RED)
    axes.margins(y=0.15)
    if not axes.figure.legends:  # the first panel speaks for the row
        axes.set_ylabel(r"profit (\$/h)")
        axes.figure.legend(loc="outside lower center", ncols=3)


def draw_profit(axes: Axes, unit: Unit, price: float, output: float) -> None:
    """The top of a unit's profit curve, and its regret at `output`."""
    outputs = np.linspace(unit.p_min, unit.p_max, 2801)
    profits, earned = price * outputs - unit.cost(outputs), float(price * output - unit.cost(output))
    draw_regret(axes, outputs, profits, output, earned)
    best, depth = profits.max(), max(DEPTH, 2 * (profits.max() - earned))
    low, high = outputs[profits > best - depth][[0, -1]]
    axes.set(xlim=(1.04 * low - 0.04 * high, 1.04 * high - 0.04 * low), xlabel="output (MW)")
    axes.set_ylim(best - depth, best + 0.15 * depth)


def draw_parts(axes: Axes, parts: pd.DataFrame, start: float = 0) -> None:
    """A bar for each row, whose columns are laid end to end from `start`. The grid's comes last."""
    colours = [*OWNERS[: parts.shape[1] - 1], GRID]
    lefts = start + parts.cumsum(axis=1) - parts
    for name, colour in zip(parts, colours, strict=True):
        axes.barh(parts.index, parts[name], 0.6, lefts[name], color=colour, label=name)
    axes.use_sticky_edges = False
    axes.set_ylim(len(parts) - 0.5, -0.5)


def draw_savings(axes: Axes, parts: pd.DataFrame, saved: pd.Series) -> None:
    """The bars of `draw_parts`, with what was `saved` of each marked and set beside its first part."""
    draw_parts(axes, parts)
    axes.plot(saved, parts.index, "D", color=style.BLACK, mec="white", ms=7, label="saved by polishing")
    labels = [f"{first:,.0f} / {real:,.0f}" for first, real in zip(parts.iloc[:, 0], saved, strict=True)]
    beside = axes.secondary_yaxis("right")
    beside.set_yticks(range(len(parts)), labels)
    beside.tick_params(length=0)
    beside.spines["right"].set_visible(False)
    axes.annotate("predicted / saved", (1, 1), (3, 4), "axes fraction", "offset points", size=9)
    axes.set_xlabel(r"regret (\$/h)")
    if not axes.figure.legends:
        axes.figure.legend(loc="outside lower center", ncols=4)
