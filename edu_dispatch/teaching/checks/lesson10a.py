"""Checks for 10a Finding the tolls."""

from collections.abc import Callable
from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.proof.certify import certify
from edu_dispatch.teaching.exercises import expect, near
from edu_dispatch.teaching.four_buses import four_bus_problem
from edu_dispatch.teaching.keepers import keepers_tolls


def exercise_1(by_hand: Floats) -> None:
    tolls = keepers_tolls(four_bus_problem([150, 82, 150, 180, 150], losses=False), step=0.05)[[3, 1]]
    expect(not near(by_hand, -tolls, atol=0.05), "Check the sign: a price is λ less the tolls that it pays.")
    expect(not near(by_hand, tolls[::-1], atol=0.05), "Give the toll of line 1–3 first.")
    expect(near(by_hand, tolls, atol=0.05), "Give two tolls. Coal stands at bus 1, and oil at bus 3.")


def exercise_2(predicted_reaction: Callable[[float, Floats], float]) -> None:
    for a, s in (0.01, np.array([0.125, -0.625, 0])), (0.03, np.array([0.5, 0.25, -0.1, 0.4])):
        answer, right = predicted_reaction(a, s), s.size * s.var() / (2 * a)
        expect(not near(answer, s @ s / (2 * a)), "That holds λ fixed, but λ must move to meet the demand.")
        expect(not near(answer, -right), "The reaction is what the line loses, so it is positive.")
        expect(near(answer, right), "Find the change in each output, and weight it by its shift factor.")


def exercise_3(saved_by_spur: float, saved_by_other: float) -> None:
    problem = load_case("ieee118")
    assert isinstance(problem, NetworkProblem)
    network = replace(problem.network, conductance=np.zeros_like(problem.network.conductance))
    smooth = replace(problem, units=[replace(unit.curves()[0], e=0.0) for unit in problem.units])

    def cost(strengthened: list[int]) -> float:
        limits = np.full(network.limits.size, 200.0)
        limits[strengthened] += 1
        return certify(replace(smooth, network=replace(network, limits=limits))).cost

    before = cost([])
    expect(
        near(saved_by_spur, before - cost([7]), atol=0.1),
        "Follow one more megawatt from bus 9. After branch 8–9, which branch must it cross?",
    )
    expect(
        near(saved_by_other, before - cost([34]), atol=0.15),
        "The spur is right. For branch 25–29, what does its toll measure?",
    )


def exercise_4(wary_ascent: Callable[[Callable[[Floats], SimpleNamespace], Floats], Floats]) -> None:
    # Three lines that ignore each other. No single step suits both of the first two.
    right, reactions = np.array([3.0, 5.0, -1.0]), np.array([100.0, 0.1, 1.0])

    def market_at(tolls: Floats) -> SimpleNamespace:
        return SimpleNamespace(overloads=reactions * (right - tolls))

    tolls = wary_ascent(market_at, np.zeros(3))
    expect(np.shape(tolls) == (3,), "Return the last round's tolls, one for each keeper.")
    expect(tolls[2] >= 0, "A toll may not fall below zero.")
    expect(near(tolls[0], right[0], atol=0.01), "Halve a keeper's step whenever that overload changes sign.")
    expect(near(tolls[1], right[1], atol=0.01), "One keeper's overshoot must not slow the others down.")
