"""The regrets of the units and of the grid at the smooth prices, for lesson 10d."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

GRID = "#BBBBBB"


def draw_profit(axes: Axes, unit: Unit, price: float, output: float) -> None:
    """The top of a unit's profit curve, the parabola that its peaks lie on, and its regret at `output`."""
    outputs = np.linspace(unit.p_min, unit.p_max, 2801)
    profits, earned = price * outputs - unit.cost(outputs), float(price * output - unit.cost(output))
    best = profits.max()
    smooth = price * outputs - replace(unit, e=0).cost(outputs)
    axes.plot(outputs, profits, color=style.BLUE)
    axes.plot(outputs, smooth, ":", color=style.GREY, lw=1.5, label="without the ripple")
    axes.axhline(best, **style.BOUND | {"lw": 0.8})
    axes.plot(outputs[profits.argmax()], best, "^", color=style.GREEN, ms=10, zorder=5, label="the response")
    axes.plot(output, earned, "o", color=style.BLACK, zorder=6, label="the output")
    axes.vlines(output, earned, best, color=style.RED, lw=3, zorder=4, label="the regret")
    axes.text(output, best + 0.35 * unit.e, f"{best - earned:z.1f}", ha="center", color=style.RED, size=11)
    axes.set(xlabel="output (MW)", ylim=(best - 2 * unit.e, best + 0.6 * unit.e))
    if not axes.figure.legends:  # the first panel speaks for the row
        axes.set_ylabel(r"profit (\$/h)")
        axes.figure.legend(loc="outside lower center", ncols=4)


def draw_offers(axes: Axes, offers: pd.DataFrame, accepted: NDArray[np.bool_]) -> None:
    """A staircase of `offers`, each a unit's move and ask, coloured for the units that are `accepted`."""
    widths, taken = offers.move.abs(), accepted[offers.index]
    lefts = widths.cumsum() - widths
    for chosen, colour, label in (taken, style.RED, "accepted"), (~taken, GRID, "not accepted"):
        axes.bar(lefts[chosen], offers.ask[chosen], widths[chosen], align="edge", color=colour, ec="white")
        axes.fill([], [], color=colour, label=label)
    axes.set(xlabel="output given up (MW)", ylabel=r"ask (\$/MWh)")
    axes.legend(loc="upper left", title=f"the {len(offers)} cheapest offers")


def draw_tangent(axes: Axes, shares: Floats, losses: Floats, tangent: Floats) -> None:
    """The losses on a walk through the smooth plan, which is at a share of 0, and their tangent there."""
    axes.plot(shares, losses, color=style.BLUE, label="the losses")
    axes.plot(shares, tangent, label="their tangent, which the prices allow for", **style.BOUND)
    axes.fill_between(shares, tangent, losses, color=GRID, label="what the grid pays for")
    axes.plot([0, 1], np.interp([0, 1], shares, losses), "o", color=style.BLACK)
    axes.set_ylabel("losses (MW)")
    axes.legend()


def draw_accounts(axes: Axes, accounts: pd.DataFrame, bound: float) -> None:
    """For each row, its two regrets end to end from `bound`, and a dot at its third column, the cost."""
    owners, grid, costs = (column for _, column in accounts.items())
    axes.barh(accounts.index, owners, 0.6, bound, color=style.RED, label=owners.name)
    axes.barh(accounts.index, grid, 0.6, bound + owners, color=GRID, label=grid.name)
    axes.plot(costs, accounts.index, "o", color=style.BLACK, label=costs.name)
    axes.axvline(bound, label="the bound", **style.BOUND)
    reach = costs.max() - bound
    form = "z,.1f" if reach < 1000 else "z,.0f"
    for row, (first, second) in enumerate(zip(owners, grid, strict=True)):
        label, end = f"{first:{form}} + {second:{form}}", (bound + first + second, row)
        axes.annotate(label, end, (8, 0), textcoords="offset points", va="center")
    axes.set(xlabel=r"cost (\$/h)", xlim=(bound - 0.03 * reach, bound + 1.25 * reach))
    axes.invert_yaxis()
    axes.locator_params(axis="x", nbins=5)
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
