"""Checks for 10c The slack unit."""

from collections.abc import Callable
from typing import Any

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching.exercises import expect, near
from edu_dispatch.teaching.four_buses import four_bus_problem

DEMAND, RIPPLE = 350, 10


def _on_the_crease() -> tuple[Floats, Floats, float, float, float]:
    """The a and b of units 1 and 2, their share of the demand, and unit 3's middle slope and f."""
    fleet = load_case("3-unit").fleet
    valve_point = fleet.p_min[2] + np.pi / fleet.f[2]
    middle = 2 * fleet.a[2] * valve_point + fleet.b[2]
    return fleet.a[:2], fleet.b[:2], DEMAND - valve_point, middle, fleet.f[2]


def _ends_of_the_stretch() -> tuple[float, float]:
    """The outputs of unit 1 at which unit 1, and unit 2, leave the band."""
    a, b, share, middle, f = _on_the_crease()
    return (middle + RIPPLE * f - b[0]) / (2 * a[0]), share - (middle - RIPPLE * f - b[1]) / (2 * a[1])


def _best_price() -> float:
    a, b, share, _, _ = _on_the_crease()
    return (share + np.sum(b / (2 * a))) / np.sum(1 / (2 * a))


def exercise_1(farthest: float) -> None:
    (by_first, by_second), share = _ends_of_the_stretch(), _on_the_crease()[2]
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
    *_, middle, f = _on_the_crease()
    least = abs(_best_price() - middle) / f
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


def exercise_4(waste: float, factor: float) -> None:
    a, b, *_ = _on_the_crease()
    distance = min(_ends_of_the_stretch()) - (_best_price() - b[0]) / (2 * a[0])
    expect(
        not near(waste, a[0] * distance**2, rtol=0.03), "Unit 2 moves as far as unit 1, and wastes fuel too."
    )
    expect(near(waste, a.sum() * distance**2, rtol=0.03), "Measure x from unit 1's output at the optimum.")
    expect(
        near(factor, 4, rtol=0.03), "The waste is right. It is quadratic in x, so what does doubling x do?"
    )
