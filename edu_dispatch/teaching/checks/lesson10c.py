"""Checks for 10c The slack unit."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, cast

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.proof.certify import certify
from edu_dispatch.search.named import AGD
from edu_dispatch.search.solve import solve
from edu_dispatch.teaching.exercises import expect, near
from edu_dispatch.teaching.four_buses import four_bus_problem

DEMAND, RIPPLE = 350, 10


def _on_the_crease() -> tuple[Floats, Floats, float, float, float]:
    """The a and b of units 1 and 2, their share of the demand, and unit 3's middle slope and f."""
    fleet = load_case("3-unit").fleet
    valve_point = fleet.p_min[2] + np.pi / fleet.f[2]
    middle = 2 * fleet.a[2] * valve_point + fleet.b[2]
    return fleet.a[:2], fleet.b[:2], DEMAND - valve_point, middle, fleet.f[2]


def exercise_1(farthest: float) -> None:
    a, b, share, middle, f = _on_the_crease()
    by_first = (middle + RIPPLE * f - b[0]) / (2 * a[0])
    by_second = share - (middle - RIPPLE * f - b[1]) / (2 * a[1])
    expect(
        not near(farthest, by_first, atol=0.2),
        "That is where unit 1 reaches the top of the band. Is unit 2 still inside it there?",
    )
    expect(not near(farthest, share - by_second, atol=0.2), "That is the output of unit 2. Give unit 1's.")
    expect(
        near(farthest, min(by_first, by_second), atol=0.2),
        "Move along the crease until one of the two incremental costs leaves the band.",
    )


def exercise_2(least_ripple: float) -> None:
    a, b, share, middle, f = _on_the_crease()
    price = (share + np.sum(b / (2 * a))) / np.sum(1 / (2 * a))
    least = abs(price - middle) / f
    expect(
        not near(least_ripple, least / 2, rtol=0.05), "The band is 2ef wide, but reaches only ef each way."
    )
    expect(
        near(least_ripple, least, rtol=0.05),
        "Find the price at which units 1 and 2 share what unit 3 leaves. The band must just reach it.",
    )


def exercise_3(rebalanced: Callable[[NetworkProblem, Floats, int], Any]) -> None:
    grid, rng = four_bus_problem(), np.random.default_rng(10)
    for unit in 0, 1, 0, 1:
        dispatch = rng.uniform(80, 110, 3)
        answer = rebalanced(grid, dispatch, unit)
        expect(np.shape(answer) == (3,), "Return the whole dispatch, with an output for each unit.")
        answer = np.asarray(answer, dtype=float)
        expect(
            near(np.delete(answer, unit), np.delete(dispatch, unit)),
            "Only unit j may move. In particular, the slack unit must keep its output.",
        )
        expect(
            near(grid.power_flow(answer).slack_output, answer[2], rtol=0, atol=1e-6),
            "Supply does not yet meet the load and the losses. Each step changes the losses, so repeat it.",
        )


def exercise_4(control_percent: float) -> None:
    typical = _control_percent()
    expect(not near(control_percent, typical / 100, rtol=0.3), "That is a fraction. Give it as a percentage.")
    expect(
        near(control_percent, typical, rtol=0.3),
        "Measure it: run AGD on the control with the penalties, and compare the median cost with its bound.",
    )


@cache
def _control_percent() -> float:
    grid = cast(NetworkProblem, load_case("ieee118"))
    units, slack = list(grid.units), grid.network.slack_unit
    units[slack] = replace(units[slack].curves()[0], e=0)
    control = replace(grid, units=units)
    agd = AGD(population=84, generations=100, mutation_rate=0.1127, crossover_rate=0.896, pivots=10)
    costs = solve(control.with_penalties(mu=1.55, nu=1.55), agd, runs=25, seed=1).costs
    return float(100 * (np.median(costs) / certify(control, tolerance=100).lower_bound - 1))
