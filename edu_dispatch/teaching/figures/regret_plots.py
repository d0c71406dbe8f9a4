"""The owners' regrets and offers at the smooth prices, for lesson 10d."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style


def draw_profit(axes: Axes, unit: Unit, price: float, output: float) -> None:
    """The top of a unit's profit curve, the parabola that its peaks lie on, and its regret at `output`."""
    outputs = np.union1d(np.linspace(unit.p_min, unit.p_max, 2801), unit.singularities())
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


def draw_route(axes: Axes, totals: Floats, regrets: Floats, name: str) -> None:
    """The total output and regret of the responses, then after `name`'s hop, then after the repair."""
    first = not axes.lines
    colour = style.RED if first else style.BLUE
    axes.plot(totals[:2], regrets[:2], "--", color=colour, label=f"{name}'s hop")
    axes.plot(totals[1:], regrets[1:], "o-", color=colour, label=f"the repair after {name}'s hop")
    for total, regret, offset in zip(totals[1:], regrets[1:], [(-6, -14), (7, -2)], strict=True):
        axes.annotate(f"{regret:.1f}", (total, regret), offset, textcoords="offset points", color=colour)
    if first:
        axes.plot(totals[0], 0, "o", color=style.BLACK, zorder=3)
        axes.annotate("the responses", (totals[0], 0), (-8, 10), textcoords="offset points")
    else:
        axes.axvline(totals[-1], label="the demand", **style.BOUND | {"lw": 0.8})
    axes.set(xlabel="total output (MW)", ylabel=r"total regret (\$/h)")
    axes.margins(y=0.1)
    axes.legend(loc="upper left")


def draw_guarantee(axes: Axes, price: float, bound: float, cost: float) -> None:
    """The distance from the `bound` at this price up to a dispatch's `cost`."""
    axes.vlines(price, bound, cost, color=style.RED, lw=3)
    axes.text(price, cost - 2, f" {cost - bound:.1f}", color=style.RED, va="top")


def draw_regrets(axes: Axes, regrets: Floats, name: str) -> None:
    """A bar for each owner."""
    axes.bar(np.arange(1, regrets.size + 1), regrets, color=style.RED)
    axes.set(xlabel="unit", ylabel=r"regret (\$/h)", title=rf"{name}: {regrets.sum():,.0f} \$/h in all")
    axes.label_outer()


def draw_trials(axes: Axes, trials: pd.DataFrame) -> None:
    """A dot for each fleet's regret in the later columns, against its size in the first, and the medians."""
    sizes = trials.iloc[:, 0]
    looks = [(style.RED, "o"), (style.BLUE, "s")]
    for (name, regrets), (colour, marker) in zip(trials.iloc[:, 1:].items(), looks, strict=True):
        axes.loglog(sizes, regrets, marker, color=colour, ms=4, alpha=0.5)
        axes.plot(regrets.groupby(sizes).median(), color=colour, label=name)
    axes.set(
        xlabel="units in the fleet",
        ylabel=r"total regret at the clearing price (\$/h)",
        xticks=sizes.unique(),
    )
    axes.minorticks_off()
    axes.xaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_major_formatter("{x:,g}")
    axes.legend(loc="upper left")
