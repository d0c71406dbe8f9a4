"""Checks for 10b Searching on a grid."""

from collections.abc import Callable
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching.exercises import expect, near
from edu_dispatch.teaching.four_buses import four_bus_problem
from edu_dispatch.teaching.keepers import shift_factors

LINE_1_3 = 3


def exercise_1(mu: float, linear_weight: float) -> None:
    price, allowed = 8, 0.01
    expect(not near(mu, price / allowed, rtol=0.01), "The slope of μv² is 2μv: a factor of 2 is missing.")
    expect(near(mu, price / (2 * allowed), rtol=0.01), "For μ, set the overload π / (2μ) to 0.01 MW.")
    expect(
        near(linear_weight, price, rtol=0.01),
        "μ is right. A linear penalty changes the score by (w − π) v. When is that no gain?",
    )


def exercise_2(shrinkage: Callable[[float, float], Any]) -> None:
    for mu, r in (1.0, 16.1), (0.2, 3.0), (10.0, 0.5):
        answer = shrinkage(mu, r)
        expect(
            not near(answer, 1 - 2 * mu * r),
            "That is the keeper's factor. Here the overload adds 2μv of its own to the toll that is felt.",
        )
        expect(not near(answer, 1 + 2 * mu * r), "The error is divided by that. Give the factor below 1.")
        expect(near(answer, 1 / (1 + 2 * mu * r)), "The new error is y, and the old one is y + 2μv.")


def exercise_3(lightest: float) -> None:
    toll, reserve = 5.9, 0.02
    expect(not near(lightest, toll / 2000 / reserve, rtol=0.03), "The reserve is 20 kW, which is 0.02 MW.")
    expect(near(lightest, toll / 2 / reserve, rtol=0.03), "Set the overload π / (2μ) equal to the reserve.")


def exercise_4(cheapest_relief: Callable[[NetworkProblem, Floats, Floats, float], Any]) -> None:
    grid = four_bus_problem(losses=False)
    factors, from_loads = (part[..., LINE_1_3] for part in shift_factors(grid))
    rng, limit = np.random.default_rng(10), grid.network.limits[LINE_1_3]
    for _ in range(40):
        oil, gas = rng.uniform(0, [4, 30])
        dispatch = np.array([grid.demand - oil - gas, oil, gas])
        units = [replace(unit.curves()[0], e=100, f=np.pi / 50) for unit in grid.units]
        units[2] = replace(units[2], p_max=gas + rng.uniform(0, 60))
        problem, overload = replace(grid, units=units), dispatch @ factors + from_loads - limit
        answer = cheapest_relief(problem, dispatch, factors, overload)
        expect(np.shape(answer) == (3,), "Return the whole repaired dispatch, with an output for each unit.")
        answer = np.asarray(answer, dtype=float)
        expect(near(answer.sum(), grid.demand), "Raise one unit by just as much as you lower the other.")
        expect(
            near(answer @ factors + from_loads, limit),
            "The line should end just full. Divide the overload by the difference of the two factors.",
        )
        expect(problem.is_feasible(answer), "A unit has left its range. Skip a trade that has no room.")
        trades = [
            dispatch + overload / (factors[down] - factors[up]) * (np.eye(3)[up] - np.eye(3)[down])
            for down, up in permutations(range(3), 2)
        ]
        least = min(problem.cost(trade) for trade in trades if problem.is_feasible(trade))
        expect(problem.cost(answer) < least + 1e-6, "Another pair of units relieves the line more cheaply.")


def exercise_5(swings: Floats) -> None:
    expect(np.shape(swings) == (2,), "Give the two overloads, in MW.")
    expect(not near(np.sort(swings), [0, 20]), "Those are the outputs of oil. Give the line's overloads.")
    expect(
        near(np.sort(swings), 7.5 - 0.75 * np.array([20, 0]), atol=0.1),
        "With no oil, the overload is 7.5 MW. What is it at oil's next valve point? Room counts as negative.",
    )
