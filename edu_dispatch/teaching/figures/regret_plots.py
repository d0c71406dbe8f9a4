"""The owners' regrets and offers at the smooth prices, for lesson 10d."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style
from edu_dispatch.teaching.figures import plots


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


def draw_trials(axes: Axes, regrets: pd.DataFrame) -> None:
    """Total regrets against the load, in columns for the smooth plan, the auction and the optimum."""
    plan, auction, optimum = (column for _, column in regrets.items())
    axes.vlines(regrets.index, optimum, auction, color=style.BLUE)
    axes.semilogy(plan, "s", color=style.GREY, label=plan.name)
    axes.plot(auction, "o", color=style.BLUE, zorder=7, label=auction.name)
    axes.plot(optimum, label=optimum.name, **style.OPTIMUM)
    axes.set_xlabel("load (% of the usual one)")
    axes.yaxis.set_major_formatter("{x:,.0f}")
    if not axes.figure.legends:
        axes.set_ylabel(r"total regret (\$/h)")
        axes.figure.legend(loc="outside lower center", ncols=3)


def draw_race(axes: Axes, costs: Mapping[str, Floats], auction: float, proven: float, bound: float) -> None:
    """Some searches' `costs` and the auction's, above `bound`, with what is `proven` out of reach shaded."""
    plots.draw_final_gaps(axes, costs, bound)
    axes.axvline(auction - bound, label="the auction", **style.BOUND)
    axes.axvspan(1, proven - bound, color="#DDDDDD", label="out of reach")
    axes.set(xlabel=r"cost above our bound (\$/h)", xlim=(10, 30_000))
    axes.xaxis.set_major_formatter("{x:,.0f}")
    if not axes.figure.legends:
        axes.figure.legend(loc="outside lower center", ncols=2)
