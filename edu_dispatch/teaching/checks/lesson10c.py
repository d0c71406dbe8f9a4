"""Checks for 10c The slack unit."""

from collections.abc import Callable
from typing import Any

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.dispatch import DispatchProblem
from edu_dispatch.problems.fleet import Fleet
from edu_dispatch.teaching.exercises import expect, near

DEMAND, RIPPLE, CAP = 350, 10, 100


def _crease(fleet: Fleet) -> tuple[float, float]:
    """What unit 3 leaves to the others at its valve point, and the slope of its parabola there."""
    valve_point = fleet.singularities[2, 1]
    return DEMAND - valve_point, 2 * fleet.a[2] * valve_point + fleet.b[2]


def exercise_1(farthest: float) -> None:
    fleet = load_case("3-unit").fleet
    (share, middle), reach = _crease(fleet), RIPPLE * fleet.f[2]
    first, second = (middle + np.array([reach, -reach]) - fleet.b[:2]) / (2 * fleet.a[:2])
    expect(
        not near(farthest, first, atol=0.2),
        "That is where unit 1 reaches the top of the band. Is unit 2 still inside it there?",
    )
    expect(not near(farthest, second, atol=0.2), "That is the output of unit 2. Give unit 1's.")
    expect(
        near(farthest, min(first, share - second), atol=0.2),
        "Move along the crease until one of the two incremental costs leaves the band.",
    )


def exercise_2(worst_demand: float) -> None:
    fleet = load_case("3-unit").fleet
    _, middle = _crease(fleet)
    others = np.sum((middle - fleet.b[:2]) / (2 * fleet.a[:2]))
    expect(not near(worst_demand, others, atol=0.2), "That is what units 1 and 2 give. Add unit 3.")
    expect(
        near(worst_demand, others + fleet.singularities[2, 1], atol=0.2),
        "Offer units 1 and 2 the price q, the middle of the band, and add up what all three give.",
    )


def exercise_3(buys_at: float, sells_at: float) -> None:
    fleet = load_case("3-unit").fleet
    slope = 2 * fleet.a[2] * CAP + fleet.b[2]
    expect(
        near(buys_at, slope, atol=0.05),
        "The slack unit buys by coming down, which saves its incremental cost at its maximum.",
    )
    expect(near(sells_at, np.inf), "To sell, it must go up. Is there any price at which it can?")


def exercise_4(with_cheapest_partner: Callable[[DispatchProblem, Floats, Floats], Any]) -> None:
    grid, rng = load_case("ieee118"), np.random.default_rng(10)
    one_mw = np.eye(len(grid.units))
    for _ in range(20):
        parent, nudged = rng.uniform(grid.lower, grid.upper), rng.integers(len(one_mw))
        size = rng.uniform(grid.lower[nudged], grid.upper[nudged]) - parent[nudged]
        child = parent + size * one_mw[nudged]
        answer = with_cheapest_partner(grid, parent, child)
        expect(np.shape(answer) == parent.shape, "Return a whole dispatch.")
        expect(near(np.sum(answer), parent.sum()), "The partner must take back just what the nudge gave.")
        expect(near(answer[nudged], child[nudged]), "The nudged unit cannot be its own partner.")
        expect(grid.fleet.allows(answer).all(), "The partner must stay within its range.")
        trades = np.delete(child - size * one_mw, nudged, axis=0)
        least = grid.cost(trades[grid.fleet.allows(trades).all(axis=1)]).min()
        expect(near(grid.cost(answer), least, rtol=1e-9), "Choose the partner by the change in its cost.")


def exercise_5(least_k: float, greatest_k: float) -> None:
    lowered, raised, band = 12.86, 12.44, np.array([12.19, 13.03])
    least, greatest = (band - raised) / (band - lowered)
    expect(near(least_k, least, rtol=0.03), "For a small k, the slack unit comes down, at its lower price.")
    expect(near(greatest_k, greatest, rtol=0.03), "For a large k, it goes up, at its higher price.")
