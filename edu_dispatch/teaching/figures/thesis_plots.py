"""Drawings for notebook 11 and the appendix: published tables beside their recomputation."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.studies import recomputed_table, stored_runs
from edu_dispatch.teaching import style
from edu_dispatch.teaching.figures import plots

PUBLISHED: dict[str, Any] = {
    "marker": "D",
    "ms": 8,
    "color": "white",
    "mec": style.BLACK,
    "ls": "",
    "zorder": 4,
}


def draw_audits(axes: Axes, feasible: Mapping[tuple[str, str], bool]) -> None:
    """A mark for each (table, method): whether its printed dispatch is feasible."""
    tables, methods = (list(dict.fromkeys(names)) for names in zip(*feasible, strict=True))
    for verdict, label, marker, colour in [
        (True, "feasible", "o", style.SKY),
        (False, "infeasible", "X", style.RED),
    ]:
        cells = [
            (tables.index(t), methods.index(m)) for (t, m), found in feasible.items() if found == verdict
        ]
        axes.plot(*np.transpose(cells), marker, ms=9, color=colour, label=label)
    axes.set_xticks(range(len(tables)), tables)
    axes.set_yticks(range(len(methods)), methods)
    axes.set(xlabel="table", ylim=(len(methods) - 0.5, -0.5))
    axes.grid(color="#EEEEEE")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def draw_runs(axes: Axes, costs: Mapping[str, Floats], floor: float, means: Mapping[str, float]) -> None:
    """A row for each label: each run's gap above `floor`, their mean, and any published mean cost.

    Infinite costs, those of infeasible runs, are counted and not drawn. Gaps under a cent are drawn at it.
    """
    for row, (label, values) in enumerate(costs.items()):
        gaps = np.maximum(values[np.isfinite(values)] - floor, plots.GAP_FLOOR)
        look: dict[str, Any] = style.method_look(label.replace("-Cor", " Cor")) | {
            "linestyle": "",
            "ms": 4,
            "alpha": 0.6,
        }
        axes.plot(gaps, row + np.linspace(-0.25, 0.25, gaps.size + 2)[1:-1], **look)
        if gaps.size:
            axes.plot(gaps.mean(), row, "|", ms=17, mew=2, color=style.BLACK, zorder=5, label="our mean")
        if means.get(label, -np.inf) > floor - plots.GAP_FLOOR:
            axes.plot(max(means[label] - floor, plots.GAP_FLOOR), row, label="published mean", **PUBLISHED)
        remarks = [f"{values.size - gaps.size} of {values.size} runs infeasible"] * (gaps.size < values.size)
        if means.get(label, np.inf) <= floor - plots.GAP_FLOOR:
            remarks.append("published mean is below the optimum")
        along_the_row = axes.get_yaxis_transform()
        axes.text(0.01, row + 0.45, "; ".join(remarks), transform=along_the_row, size=8, color=style.RED)
    axes.set_yticks(range(len(costs)), list(costs))
    axes.set(xlabel=plots.GAP_LABEL, xscale="log", ylim=(len(costs) - 0.4, -0.5))
    axes.tick_params(axis="x", which="minor", labelbottom=False)


def add_legend(figure: Figure) -> None:
    """One legend under the figure, with each label of its first axes once."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    figure.legend(once.values(), once, loc="outside lower center", ncols=len(once))


def draw_twin(axes: Axes, table: str, slack: str) -> float:
    """The stored runs of a one-case table, with its published means. Returns the cost at a gap of 0."""
    twin = recomputed_table(table, slack)
    floor = (twin.published["best"] - twin.published["best gap"]).iloc[0]
    costs = {method: runs.costs for method, runs in stored_runs(table, slack).items()}
    draw_runs(axes, costs, floor, twin.published["mean"].to_dict())
    if table.startswith("7"):
        axes.set_xlabel(r"gap to the lower bound (\$/h)")
    return float(floor)


def under_both_rules(table: str, title: str) -> Figure:
    """A table's stored runs under the slack rules "first" and "cheapest", side by side."""
    figure, panels = style.new_figure(2, size=(9, 4.2), sharex=True, sharey=True)
    for axes, rule in zip(panels, ("first", "cheapest"), strict=True):
        draw_twin(axes, table, rule)
        axes.set_title(f"slack rule: {rule}")
    figure.suptitle(title)
    add_legend(figure)
    return figure


def draw_shares(axes: Axes, shares: pd.DataFrame) -> None:
    """A table of shares between 0 and 1, blue above a half and red below."""
    axes.imshow(shares, cmap="RdBu", vmin=-0.3, vmax=1.3, aspect="auto")
    for (row, column), share in np.ndenumerate(shares):
        axes.text(column, row, f"{share:.0%}", ha="center", va="center", fontsize=9)
    axes.set_xticks(range(shares.shape[1]), shares.columns)
    axes.set_yticks(range(shares.shape[0]), shares.index)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def shares_by_rule(shares: Mapping[str, pd.DataFrame], title: str) -> Figure:
    """One table of shares for each slack rule, side by side."""
    rows = max(len(table) for table in shares.values())
    figure, panels = style.new_figure(len(shares), size=(9.6, 1.3 + 0.38 * rows), sharey=True)
    for axes, (rule, table) in zip(panels, shares.items(), strict=True):
        draw_shares(axes, table)
        axes.set_title(f"slack rule: {rule}")
    figure.suptitle(title)
    return figure


def draw_fresh(axes: Axes, costs: Mapping[str, Floats], floor: float) -> None:
    """Add runs that were just made to the rows of `draw_runs`, which has the same labels."""
    for row, values in enumerate(costs.values()):
        gaps = np.maximum(values[np.isfinite(values)] - floor, plots.GAP_FLOOR)
        axes.plot(gaps, np.full(gaps.size, row), "*", ms=11, color=style.BLACK, zorder=6, label="fresh run")


def draw_percent_gaps(
    axes: Axes, problem: NetworkProblem, endings: Mapping[str, Floats], bound: float
) -> None:
    """A row for each search, with a mark for each dispatch that it ended on, in percent above `bound`."""
    for row, dispatches in enumerate(endings.values()):
        gaps, feasible = 100 * (problem.cost(dispatches) / bound - 1), problem.is_feasible(dispatches)
        heights = row + np.linspace(-0.25, 0.25, gaps.size)
        axes.plot(gaps[feasible], heights[feasible], "o", color=style.BLUE, ms=5, alpha=0.7)
        if not feasible.all():
            label = f"{np.sum(~feasible)} infeasible"
            axes.plot(gaps[~feasible], heights[~feasible], "x", color=style.RED, ms=6, label=label)
            axes.legend(loc="lower right")
        axes.plot([np.median(gaps)] * 2, [row - 0.35, row + 0.35], color=style.BLACK, lw=1.5)
    axes.set_yticks(range(len(endings)), list(endings))
    axes.set_ylim(len(endings) - 0.5, -0.5)
    axes.set(xlabel="cost above the lower bound (%)", xscale="log")
    axes.xaxis.set_major_formatter("{x:g}")
