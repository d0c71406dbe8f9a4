"""Checks for 10c The slack unit."""

from collections.abc import Callable
from typing import Any

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.dispatch import DispatchProblem
from edu_dispatch.problems.fleet import Fleet
from edu_dispatch.studies import stored_runs
from edu_dispatch.teaching.exercises import expect, near

DEMAND, RIPPLE = 350, 10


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


def exercise_2(least_ripple: float) -> None:
    fleet = load_case("3-unit").fleet
    (share, middle), a, b = _crease(fleet), fleet.a[:2], fleet.b[:2]
    price = (share + np.sum(b / (2 * a))) / np.sum(1 / (2 * a))
    least = abs(price - middle) / fleet.f[2]
    expect(
        not near(least_ripple, least / 2, rtol=0.05), "The band is 2ef wide, but reaches only ef each way."
    )
    expect(
        near(least_ripple, least, rtol=0.05),
        "Find the price at which units 1 and 2 share what unit 3 leaves. The band must just reach it.",
    )


def exercise_3(excess: Callable[[DispatchProblem, Floats, Floats], Any]) -> None:
    grid, rng = load_case("ieee118"), np.random.default_rng(10)
    pair = rng.uniform(grid.lower, grid.upper, (2, len(grid.units)))
    parabolas = (grid.fleet.a * pair**2 + grid.fleet.b * pair + grid.fleet.c).sum(axis=1)
    parts = np.array([grid.cost(pair) - parabolas, parabolas])
    right, answer = parts[:, 0] - parts[:, 1], excess(grid, *pair)
    expect(
        np.iterable(answer) and [np.ndim(part) for part in answer] == [0, 0],
        "Return two numbers, each added up over all the units.",
    )
    expect(not near(answer, right[::-1]), "Give the ripples first, and the parabolas second.")
    expect(
        near(answer, right),
        "In each part, take what `better` pays from what `dispatch` pays. The two must add up to the "
        "difference of the costs.",
    )


def exercise_4(fair_offers: Callable[[Floats, Floats, Floats], Any]) -> None:
    rng = np.random.default_rng(10)
    for nudged, step in (0, 10.0), (3, -4.0):
        parent, delivery = rng.uniform(50, 100, 5), rng.uniform(0.9, 1.1, 5)
        child = parent + step * np.eye(5)[nudged]
        answer = fair_offers(parent, child, delivery)
        expect(np.shape(answer) == (5,), "Return the output that each unit would have as the partner.")
        delivered = np.delete(delivery * (child - answer), nudged)  # the nudged unit is no partner
        expect(not near(delivered, np.full(4, step)), "The nudge also counts at its own unit's factor.")
        expect(
            near(delivered, np.full(4, step * delivery[nudged])),
            "A partner's fall, times its factor, must equal the nudge times the nudged unit's factor.",
        )


def exercise_5(worst_excess: float) -> None:
    outputs = stored_runs("7.2")["AGD, penalty"].dispatches
    excess = outputs - load_case("ieee300").upper
    expect(
        not near(worst_excess, outputs.flat[excess.argmax()], atol=0.5),
        "That is the unit's output. Subtract its maximum.",
    )
    expect(
        near(worst_excess, excess.max(), atol=0.5),
        "Audit all 25 dispatches, and take the largest amount by which a limit is broken.",
    )


def exercise_6(parabolas_fee: Callable[[float, float], Any]) -> None:
    for a, t in (0.3, 7.0), (2.5, -10.0):
        expect(
            not near(parabolas_fee(a, t), 2 * a * t**2),
            "The incremental cost rises by 2at in all, but only by half of that on average.",
        )
        expect(near(parabolas_fee(a, t), a * t**2), "Multiply out C(P + t) − C(P), and take away λt.")
