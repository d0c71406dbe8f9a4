"""One look for each role, in every figure of the course."""

from base64 import b64encode
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.figure import Figure

from edu_dispatch.teaching.pictures import picture_of

# From the Okabe–Ito and Tol palettes, which survive colour-blindness.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
SKY, PINK, GREY, BLACK = "#56B4E9", "#CC79A7", "#777777", "#000000"

# Dashes and markers tell the methods apart in grey print.
_METHODS = {
    "GA": (ORANGE, "--", "s"),
    "ES": ("#999933", ":", "v"),
    "AGD": (BLUE, "-", "o"),
    "AGDsp": (SKY, "-.", "h"),
    "AGA": (PINK, "-.", "D"),
    "EEA": (GREEN, (0, (5, 1)), "^"),
    "AGDA": ("#332288", (0, (4, 1, 1, 1, 1, 1)), "P"),
    "HopGA": (RED, "-", "X"),
    "MeritGA": ("#661100", (0, (7, 1)), "*"),
    "PSO": ("#44AA99", (0, (1, 1)), "<"),
    "CMA-ES": ("#882255", (0, (6, 2)), ">"),
    "DE": ("#117733", (0, (3, 1, 1, 1)), "d"),
    "CJADE": ("#AA4499", (0, (2, 2)), "p"),
    "Harmony": (GREY, (0, (6, 1, 1, 1)), "x"),
}
_OTHER_METHOD = (BLACK, "-", ".")
DASHES: tuple[Any, ...] = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)))

# Keyword arguments for `Axes.plot`, and for `Axes.axvspan` in the case of ZONE.
OPTIMUM: dict[str, Any] = {"marker": "*", "ms": 16, "color": "#F0E442", "mec": BLACK, "ls": "", "zorder": 6}
SINGULARITY: dict[str, Any] = {"marker": "o", "ms": 5, "color": "white", "mec": BLACK, "ls": "", "zorder": 5}
BOUND: dict[str, Any] = {"color": BLACK, "ls": "--", "lw": 1.2}
MOVE: dict[str, Any] = {"arrowstyle": "-|>", "lw": 1.6, "shrinkA": 0, "shrinkB": 0}  # a mutation or a repair
BETTER = "#7FD1B4"  # the dispatches that would beat a parent
ZONE: dict[str, Any] = {"facecolor": "#DDDDDD", "edgecolor": "#999999", "hatch": "///", "lw": 0}


def method_look(label: str) -> dict[str, Any]:
    """The colour, dashes and marker of the method whose name starts `label`, as in "AGD, first"."""
    colour, dashes, marker = _METHODS.get(label.replace(",", " ").partition(" ")[0], _OTHER_METHOD)
    return {"color": colour, "linestyle": dashes, "marker": marker}


def literal(text: str) -> str:
    """Keep Matplotlib from reading dollar signs in `text` as mathematics."""
    return text.replace("$", r"\$")


def use_course_style() -> None:
    """Set the course's Matplotlib style, and make NumPy print plain, short numbers.

    Examples
    --------
    >>> use_course_style()  # doctest: +SKIP
    """
    mpl.rcParams.update(
        {
            "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, RED, SKY, PINK, GREY]),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlesize": 11,
            "axes.titlelocation": "left",
            "axes.formatter.useoffset": False,
            "figure.titlesize": 12,
            "legend.frameon": False,
            "legend.fontsize": 9,
            "lines.linewidth": 1.8,
        }
    )
    np.set_printoptions(precision=4, suppress=True, linewidth=100, legacy="1.25")


class LessonFigure(Figure):
    """A figure that shows itself as the last line of a cell, with none of pyplot's global state."""

    def _repr_png_(self) -> bytes:
        return picture_of(self).png

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, Any]]:
        png, alt = picture_of(self)
        return {"image/png": b64encode(png).decode()}, {"image/png": {"alt": alt}}

    def __repr__(self) -> str:
        return "<Figure>"

    __str__ = __repr__


def new_figure(
    columns: int = 1, rows: int = 1, size: tuple[float, float] | None = None, **options: Any
) -> tuple[Figure, Any]:
    """A figure and its axes. `size` is in inches, and `options` go to `Figure.subplots`.

    Examples
    --------
    >>> figure, (left, right) = new_figure(2, sharey=True)
    >>> len(figure.axes)
    2
    """
    size = size or (7.2 if columns == 1 else 9.0, 0.6 + 3.2 * rows)
    figure = LessonFigure(figsize=size, dpi=90, layout="constrained")
    return figure, figure.subplots(rows, columns, **options)
