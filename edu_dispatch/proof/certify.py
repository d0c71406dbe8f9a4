"""The optimum of a dispatch problem, with a lower bound that proves it."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.arguments import finite_number, positive_number
from edu_dispatch.problems.audit import dispatch_frame
from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.dispatch import DispatchProblem
from edu_dispatch.proof.branch_and_bound import BranchAndBound
from edu_dispatch.proof.coupled import CoupledBranchAndBound
from edu_dispatch.proof.polish import marginal_costs, prices, trade
from edu_dispatch.reports.progress import progress_bar
from edu_dispatch.reports.report import Report
from edu_dispatch.search.named import MeritGA
from edu_dispatch.search.solve import evolve

if TYPE_CHECKING:
    import pandas as pd

SEARCH_SHARE = 0.1  # of the time limit: the wait before a search is called in, and the time that it gets
ROOT_SECONDS = 3.0  # that the first bound on coupled units may take, however short the time limit


@dataclass(frozen=True, repr=False, eq=False)
class Optimum(Report):
    """The best dispatch that `certify` found, and how far from the optimum it can be.

    Attributes
    ----------
    dispatch : ndarray, shape (units,)
        A feasible dispatch, MW.
    cost : float
        Its cost, $/h.
    lower_bound : float
        No feasible dispatch costs less than this, $/h.
    proven : bool
        Whether the two are within the tolerance of each other.
    nodes : int
        How many nodes of the search tree were solved.
    prices : float, or on a network ndarray, shape (buses,)
        What one more MW of load would cost, $/MWh; NaN at a bus with no supply. With smooth costs these are
        the nodal prices. With valve points, zones or several fuels they are those of the convex relaxation,
        in which a unit may mix its outputs, and not the slopes at `dispatch`.

    Examples
    --------
    >>> import edu_dispatch as ed
    >>> optimum = ed.certify(ed.load_case("3-unit"))
    >>> optimum.dispatch.round(3).tolist(), optimum.cost - optimum.lower_bound <= 0.01
    ([50.0, 37.5, 114.0], True)
    """

    problem: DispatchProblem
    dispatch: Floats
    cost: float
    lower_bound: float
    proven: bool
    nodes: int
    prices: float | Floats = np.nan

    @property
    def left_out(self) -> tuple[str, ...]:  # type: ignore[override]
        """What the problem leaves out of its file."""
        return self.problem.left_out

    def to_frame(self) -> pd.DataFrame:
        """One row for each unit: its output, its cost and where on its curve it sits."""
        return dispatch_frame(self.problem.units, self.dispatch)

    def _summary(self) -> list[str]:
        verdict = "Proven optimum" if self.proven else "Not proven. Best dispatch found"
        scope = ", for the part of the file that was read" * bool(self.left_out)
        bound = f"No feasible dispatch costs less than {self._bound(3)}"
        return [f"{verdict}: {self.cost:,.3f} $/h{scope}", bound]

    def _bound(self, decimals: int) -> str:
        """The lower bound as text. It is rounded down, since rounding up could make it false."""
        return f"{np.floor(self.lower_bound * 10**decimals) / 10**decimals:,.{decimals}f} $/h"


def certify(
    problem: DispatchProblem,
    *,
    tolerance: float = 0.01,
    time_limit: float = 60.0,
    progress: bool | None = None,
) -> Optimum:
    """Find the optimum and prove it, by branch and bound.

    The bound is true of the problem as given, with its losses, ramps, fuels and branch limits. If a grid
    yields no feasible dispatch, a ValueError says whether that is proven, and what is in the way.

    Parameters
    ----------
    tolerance : float
        The proof is done when the cost is within this many $/h of the lower bound. A smaller one needs
        more points on each cost curve, and so more memory: up to ten times as many for a hundredth.
    time_limit : float
        After this many seconds, return the best dispatch and bound so far, with `proven` false. The
        first bound is always computed, so 0 gives a quick answer.
    progress : bool, optional
        As in `solve`.

    Examples
    --------
    >>> import edu_dispatch as ed
    >>> optimum = ed.certify(ed.load_case("40-unit"))
    >>> optimum.proven, round(optimum.cost, 2)
    (True, 121412.54)
    """
    if not isinstance(problem, DispatchProblem):
        raise ValueError(f"certify needs a dispatch problem, such as load_case('3-unit'), not {problem!r}")
    positive_number("tolerance", tolerance)
    deadline = time.monotonic() + finite_number("time_limit", time_limit, least=0)
    if isinstance(problem, NetworkProblem):
        return replace(
            _coupled(replace(problem, penalties=None), tolerance, deadline, progress), problem=problem
        )
    return (_coupled if problem.losses else _plain)(problem, tolerance, deadline, progress)


def _plain(problem: DispatchProblem, tolerance: float, deadline: float, progress: bool | None) -> Optimum:
    tree = BranchAndBound(problem, tolerance)
    bound = _grow(tree, tree.lower_bounds(), deadline, progress)
    dispatch, price = trade(problem, tree.dispatch), tree.price
    free = ~problem.fleet.on_singularity(dispatch)
    if _is_smooth(problem) and free.any():
        price = np.median(marginal_costs(problem, dispatch)[free])
    return _optimum(problem, dispatch, bound, tolerance, tree.nodes, float(price))


def _coupled(problem: DispatchProblem, tolerance: float, deadline: float, progress: bool | None) -> Optimum:
    if problem._obstacle:
        raise ValueError(f"Proven infeasible: this grid has no feasible dispatch. {problem._obstacle}")
    tree = CoupledBranchAndBound(problem, tolerance, max(deadline, time.monotonic() + ROOT_SECONDS))
    if isinstance(problem, NetworkProblem) and not problem.network.lossy and not tree.weights[2:].any():
        # No branch seems to be full, so the faster proof without a network may settle it.
        halfway = (time.monotonic() + deadline) / 2
        plain = _plain(DispatchProblem(problem.units, problem.demand), tolerance, halfway, progress)
        tree.offer(plain.dispatch)
        tree.floor, tree.nodes = plain.lower_bound + tree.grid.chord_error, plain.nodes
    bounds, start = tree.lower_bounds(), time.monotonic()
    bound = _grow(tree, bounds, start + SEARCH_SHARE * (deadline - start), progress)
    if bound < tree.cost - tolerance and time.monotonic() < deadline:
        _search(tree, min(deadline, time.monotonic() + SEARCH_SHARE * (deadline - start)))
        bound = _grow(tree, chain([bound], bounds), deadline, progress)
    if tree.cost == np.inf:
        raise ValueError(_why_none(problem, tree, proven=bound == np.inf))
    if _is_smooth(problem):
        price = prices(problem, tree.coupling, tree.dispatch, tree.weights)
    else:
        price = tree.coupling.prices(tree.relaxed, tree.weights)
    return _optimum(problem, tree.dispatch, bound, tolerance, tree.nodes, price)


def _search(tree: CoupledBranchAndBound, deadline: float) -> None:
    """Offer a slow tree the best dispatch of the default method, since a good incumbent prunes more."""
    for population in evolve(tree.problem, MeritGA(population=50), seed=0):
        best = population.best[0]
        if time.monotonic() > deadline:
            break
    tree.offer(best)


def _grow(
    tree: BranchAndBound | CoupledBranchAndBound,
    bounds: Iterator[float],
    deadline: float,
    progress: bool | None,
) -> float:
    """Grow a tree until its gap is closed or the time is up, and return its lower bound."""
    with progress_bar(None, "certify", progress) as bar:
        for bound in bounds:
            if bound >= tree.cost - tree.tolerance or time.monotonic() >= deadline:
                break
            bar.set_postfix_str(f"gap {tree.cost - bound:.4g} $/h", refresh=False)
            bar.update()
    return bound


def _optimum(
    problem: DispatchProblem,
    dispatch: Floats,
    bound: float,
    tolerance: float,
    nodes: int,
    price: float | Floats,
) -> Optimum:
    cost = float(problem.cost(dispatch))
    proven = bool(bound >= cost - tolerance)
    return Optimum(problem, dispatch, cost, float(min(bound, cost)), proven, nodes, price)


def _is_smooth(problem: DispatchProblem) -> bool:
    """Whether every unit has one convex parabola, with no ripple and no zone."""
    pieces = [unit.pieces() for unit in problem.units]
    return all(len(each) == 1 and c.a >= 0 and not c.e * c.f for each in pieces for _, _, c in each)


def _why_none(problem: DispatchProblem, tree: CoupledBranchAndBound, proven: bool) -> str:
    nearest = problem.audit(problem.repair(tree.relaxed)).violations
    message = (
        "Proven infeasible: this grid has no feasible dispatch."
        if proven
        else "certify found no feasible dispatch, but has not proven that there is none. Allow it more time."
    ) + f" In the nearest one: {' '.join(nearest[:3])}"
    if isinstance(problem, NetworkProblem) and problem.network.lossy:
        lossless = replace(problem.network, conductance=0 * problem.network.conductance)
        with suppress(ValueError):
            _coupled(replace(problem, network=lossless), tree.tolerance, 0, False)
            message += " Only the losses stand in the way: with losses=False there is a feasible dispatch."
    return message
