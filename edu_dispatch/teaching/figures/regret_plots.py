"""The owners' regrets and offers at the smooth prices, for lesson 10d."""

from collections.abc import Mapping, Sequence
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


def draw_regrets(axes: Axes, regrets: Mapping[str, Floats]) -> None:
    """Each owner's regret under two dispatches, in the order of the first."""
    order = np.argsort(-next(iter(regrets.values())))
    for (name, each), colour in zip(regrets.items(), [MUTED, style.RED], strict=True):
        axes.bar(range(each.size), each[order], color=colour, label=rf"{name}: {each.sum():,.0f} \$/h in all")
    axes.set(xlabel="the owners", xticks=[], ylabel=r"regret (\$/h)")
    axes.label_outer()
    axes.legend(loc="upper right")
