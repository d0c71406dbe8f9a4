"""The owners' regrets and offers at the smooth prices, for lesson 10d."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

MUTED = "#BBBBBB"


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


def draw_supply(axes: Axes, prices: Floats, responses: Floats, names: Sequence[str], demand: float) -> None:
    """The sum of `responses`, shaped (prices, units), with the name of the unit that makes each step."""
    supply = responses.sum(axis=1)
    axes.plot(prices, supply, color=style.BLUE, label="the supply")
    axes.axhline(demand, label="the demand", **style.BOUND)
    for row, unit in np.argwhere(np.diff(responses, axis=0) > 1):
        middle = supply[row : row + 2].mean()
        axes.text(prices[row + 1] + 0.008, middle, names[unit], va="center", color=style.BLUE)
    axes.set(xlabel=r"price (\$/MWh)", ylabel="output (MW)")
    axes.legend(loc="upper left")


def draw_offers(axes: Axes, offers: pd.DataFrame, accepted: NDArray[np.bool_]) -> None:
    """A staircase of `offers`, each a unit's move and ask, coloured for the units that are `accepted`."""
    widths, taken = offers.move.abs(), accepted[offers.index]
    lefts = widths.cumsum() - widths
    for chosen, colour, label in (taken, style.RED, "accepted"), (~taken, MUTED, "not accepted"):
        axes.bar(lefts[chosen], offers.ask[chosen], widths[chosen], align="edge", color=colour, ec="white")
        axes.fill([], [], color=colour, label=label)
    axes.set(xlabel="output on offer (MW)", ylabel=r"ask (\$/MWh)")
    axes.legend(loc="upper left", title=f"the {len(offers)} cheapest offers")


def draw_tangent(axes: Axes, sent: Floats, loss: Floats, tangent: Floats, marked: Sequence[float]) -> None:
    """A line's loss and its tangent at the smooth plan, with the gap between them at the `marked` outputs."""
    plan = (loss - tangent).argmin()
    axes.plot(sent, loss, color=style.BLUE, label="the loss")
    axes.plot(sent, tangent, label="its tangent, which the price allows for", **style.BOUND)
    axes.plot(sent[plan], loss[plan], "o", color=style.BLACK, label="the smooth plan")
    for output in marked:
        low, high = np.interp(output, sent, tangent), np.interp(output, sent, loss)
        axes.vlines(output, low, high, color=style.RED, lw=4)
        axes.text(output + 3, low - 0.7, f"{high - low:.0f} MW", color=style.RED)
    axes.set(xlabel="output of the distant unit (MW)", ylabel="loss (MW)")
    axes.legend()


def draw_accounts(axes: Axes, accounts: pd.DataFrame, bound: float) -> None:
    """For each row of (regrets, surcharge, cost): the first two end to end from `bound`, and a dot."""
    owners, surcharges, costs = (column for _, column in accounts.items())
    axes.barh(accounts.index, owners, 0.6, bound, color=style.RED, label=owners.name)
    axes.barh(accounts.index, surcharges, 0.6, bound + owners, color=MUTED, label=surcharges.name)
    axes.plot(costs, accounts.index, "o", color=style.BLACK, label=costs.name)
    axes.axvline(bound, label="the bound", **style.BOUND)
    reach = costs.max() - bound
    for row, (first, second) in enumerate(zip(owners, surcharges, strict=True)):
        label, end = f"{first:,.0f} + {second:z,.0f}", (bound + first + second, row)
        axes.annotate(label, end, (8, 0), textcoords="offset points", va="center")
    axes.set(xlabel=r"cost (\$/h)", xlim=(bound - 0.03 * reach, bound + 1.25 * reach))
    axes.invert_yaxis()
    axes.locator_params(axis="x", nbins=5)
    axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
