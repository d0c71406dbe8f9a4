"""The regrets of the units and of the grid at the smooth prices, for lesson 10d."""

from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.unit import Unit
from edu_dispatch.teaching import style

OWNERS, GRID = (style.ORANGE, style.BLUE, style.GREEN), "#BBBBBB"


def draw_regret(axes: Axes, choices: Floats, profits: Floats, choice: float, earned: float) -> None:
    """A profit curve and its top, with the regret of one who has `earned` less at `choice`."""
    response, best = choices[profits.argmax()], profits.max()
    axes.plot(choices, profits, color=style.BLUE)
    axes.axhline(best, **style.BOUND)
    axes.plot(response, best, "^", color=style.GREEN, ms=9, zorder=5, label="the best profit")
    axes.plot(choice, earned, "o", color=style.BLACK, zorder=6, label="the profit made")
    axes.vlines(choice, earned, best, color=style.RED, lw=3, zorder=4, label="the regret")
    label = f"{best - earned:z.1f}"
    axes.annotate(label, (choice, best), (0, 7), textcoords="offset points", ha="center", color=style.RED)
    axes.margins(y=0.15)
    if not axes.figure.legends:  # the first panel speaks for the row
        axes.set_ylabel(r"profit (\$/h)")
        axes.figure.legend(loc="outside lower center", ncols=3)


def draw_profit(axes: Axes, unit: Unit, price: float, output: float, depth: float = 220) -> None:
    """The top of a unit's profit curve, at least `depth` $/h of it, and its regret at `output`."""
    outputs = np.linspace(unit.p_min, unit.p_max, 2801)
    profits, earned = price * outputs - unit.cost(outputs), float(price * output - unit.cost(output))
    draw_regret(axes, outputs, profits, output, earned)
    best, depth = profits.max(), max(depth, 2 * (profits.max() - earned))
    low, high = outputs[profits > best - depth][[0, -1]]
    axes.set(xlim=(1.04 * low - 0.04 * high, 1.04 * high - 0.04 * low), xlabel="output (MW)")
    axes.set_ylim(best - depth, best + 0.15 * depth)


def draw_offer(axes: Axes, unit: Unit, price: float, output: float) -> None:
    """`draw_profit`, with the parabola that the peaks lie on."""
    draw_profit(axes, unit, price, output, depth=1500)
    outputs = np.linspace(*axes.get_xlim(), 201)
    smooth = price * outputs - replace(unit, e=0).cost(outputs)
    axes.plot(outputs, smooth, ":", color=style.GREY, lw=1.5)


def draw_offers(axes: Axes, offers: pd.DataFrame, accepted: NDArray[np.bool_]) -> None:
    """A staircase of `offers`, each a unit's move and ask, coloured for the units that are `accepted`."""
    widths, taken = offers.move.abs(), accepted[offers.index]
    lefts = widths.cumsum() - widths
    for chosen, colour, label in (taken, style.RED, "accepted"), (~taken, GRID, "not accepted"):
        axes.bar(lefts[chosen], offers.ask[chosen], widths[chosen], align="edge", color=colour, ec="white")
        axes.fill([], [], color=colour, label=label)
    axes.set(xlabel="output given up (MW)", ylabel=r"ask (\$/MWh)")
    axes.legend(loc="upper left", title=f"the {len(offers)} cheapest offers")


def draw_tangent(axes: Axes, moves: Floats, losses: Floats, tangent: Floats) -> None:
    """The losses as one unit `moves` from the smooth plan, and the part that its price does not cover."""
    axes.plot(moves, losses, color=style.BLUE, label="the losses")
    axes.plot(moves, tangent, label="their tangent, which the price charges for", **style.BOUND)
    axes.fill_between(moves, tangent, losses, color=style.RED, alpha=0.3, label="what the grid pays for")
    axes.plot(0, np.interp(0, moves, losses), "o", color=style.BLACK, label="the smooth plan")
    axes.set(xlabel="the unit's move t (MW)", ylabel="losses (MW)")
    axes.legend()


def draw_parts(axes: Axes, parts: pd.DataFrame, start: float = 0) -> None:
    """A bar for each row, whose columns are laid end to end from `start`. The grid's comes last."""
    colours = [*OWNERS[: parts.shape[1] - 1], GRID]
    lefts = start + parts.cumsum(axis=1) - parts
    for name, colour in zip(parts, colours, strict=True):
        axes.barh(parts.index, parts[name], 0.6, lefts[name], color=colour, label=name)
    axes.use_sticky_edges = False
    axes.set_ylim(len(parts) - 0.5, -0.5)


def draw_totals(axes: Axes, parts: pd.DataFrame) -> None:
    """The bars of `draw_parts`, each with its total."""
    draw_parts(axes, parts)
    for row, total in enumerate(parts.sum(axis=1)):
        axes.annotate(f"{total:,.0f}", (total, row), (5, 0), textcoords="offset points", va="center")
    axes.set(xlabel=r"regret (\$/h)", xlim=(0, 1.12 * parts.sum(axis=1).max()))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
