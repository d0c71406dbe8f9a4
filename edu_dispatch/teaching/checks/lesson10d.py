"""Checks for 10d Where the money goes."""

from collections.abc import Callable

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.proof.certify import certify
from edu_dispatch.teaching.exercises import expect, near


def exercise_1(smooth_regret: Callable[[float, float], float]) -> None:
    for a, t in (0.01, 30.0), (0.2, -7.0):
        answer = smooth_regret(a, t)
        expect(not near(answer, -a * t**2), "That is the change in the profit. A regret is never negative.")
        expect(near(answer, a * t**2), "Write the profit as a parabola about its vertex.")


def exercise_2(d: float, D_bar: float) -> None:
    demand, coefficient, touching = 300, 0.0002, 200
    loss, slope = coefficient * touching**2, 2 * coefficient * touching
    expect(
        not near(d, 1 - slope / 2), "That is the average loss. The tangent needs the slope, twice as much."
    )
    expect(near(d, 1 - slope), "For d, move the tangent's term in P₁ to the left of the balance.")
    expect(not near(D_bar, demand + loss), "d is right. The tangent has the loss of 8 MW at 200, not at 0.")
    expect(near(D_bar, demand + loss - slope * touching), "d is right. Add the tangent's value at 0 to 300.")


def exercise_3(my_dispatch: Floats) -> None:
    grid = load_case("ieee118")
    expect(np.shape(my_dispatch) == grid.lower.shape, "Give one dispatch, with an output for each unit.")
    audit = grid.audit(my_dispatch)
    expect(audit.feasible, f"It fails the audit, so repair it. {' '.join(audit.violations[:1])}")
    gap = audit.cost - certify(grid, time_limit=0).lower_bound
    expect(gap < 200, f"It is feasible, but {gap:,.0f} $/h above a lower bound. Start from the responses.")


def exercise_4(its_bus: int) -> None:
    grid = load_case("ieee118-congested")
    assert isinstance(grid, NetworkProblem)
    network = grid.network
    on_a_spur = np.bincount(network.ends.ravel())[network.unit_nodes] == 1
    [unit] = np.flatnonzero(on_a_spur & (grid.upper > network.limits.max()))
    expect(not near(its_bus, unit), "That is the number of the unit. Give its bus.")
    expect(near(its_bus, network.unit_nodes[unit]), "Look for a large unit whose power has only one way out.")
