"""Checks for 10d Where the money goes."""

from collections.abc import Callable
from typing import Any

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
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


def exercise_3(still_possible: Callable[[Floats, float], Any]) -> None:
    regret, known_bill = np.array([[0.0, 0.0, 0.0], [30.0, 99.0, 400.0], [101.0, 250.0, 5.0]]), 100.0
    answer = still_possible(regret, known_bill)
    expect(np.shape(answer) == regret.shape, "Return True or False for each of the regrets.")
    expect(not near(answer, regret > known_bill), "Those outputs are ruled out. Return the rest.")
    expect(
        near(answer, regret <= known_bill),
        "The other units might have no regret at all. How much may this one have, and still win?",
    )


def exercise_4(its_bus: int) -> None:
    grid = load_case("ieee118-congested")
    assert isinstance(grid, NetworkProblem)
    network = grid.network
    on_a_spur = np.bincount(network.ends.ravel())[network.unit_nodes] == 1
    [unit] = np.flatnonzero(on_a_spur & (grid.upper > network.limits.max()))
    expect(not near(its_bus, unit), "That is the number of the unit. Give its bus.")
    expect(near(its_bus, network.unit_nodes[unit]), "Look for a large unit whose power has only one way out.")
