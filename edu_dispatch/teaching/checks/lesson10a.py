"""Checks for 10a Finding the tolls."""

from collections.abc import Callable
from dataclasses import replace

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


def exercise_2(largest_step: float) -> None:
    problem, factors = four_bus_problem(losses=False), np.array([0.125, -0.625, 0])
    slope = np.sum((factors - factors.mean()) ** 2 / (2 * problem.fleet.a))
    expect(
        not near(largest_step, 1 / slope, rtol=0.03),
        "That step lands on the right toll at once. A larger one overshoots, but may still settle.",
    )
    expect(
        near(largest_step, 2 / slope, rtol=0.03),
        "Find the factor by which a round multiplies the error. When is it below −1?",
    )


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


def exercise_4(bound: Callable[[float, float], float]) -> None:
    grid, shift = four_bus_problem(losses=False), np.array([0, 0.125, -0.125, -0.625])
    units = [replace(unit.curves()[0], e=100, f=np.pi / 50) for unit in grid.units]
    for price, toll in (25.0, 0.0), (25.4, 31.5), (28.0, 20.0):
        prices, brackets = price - toll * shift, 0.0
        for unit, bus in zip(units, grid.network.unit_nodes, strict=True):
            outputs = np.linspace(unit.p_min, unit.p_max, 4001)
            brackets += np.min(unit.cost(outputs) - prices[bus] * outputs)
        answer, paid = bound(price, toll), prices @ grid.network.load
        expect(not near(answer, brackets, atol=5), "Those are the brackets. Now add what the loads pay.")
        expect(not toll or not near(answer, brackets + paid, atol=5), "Subtract the toll on the limit too.")
        expect(
            near(answer, brackets + paid - toll * 180, atol=5),
            "Offer each rippled unit the price at its own bus, and take its least cost less income. "
            "Try outputs that include its valve points.",
        )


def exercise_5(d: float, D_bar: float) -> None:
    demand, coefficient, touching = 300, 0.0002, 200
    loss, slope = coefficient * touching**2, 2 * coefficient * touching
    expect(
        not near(d, 1 - slope / 2), "That is the average loss. The tangent needs the slope, twice as much."
    )
    expect(near(d, 1 - slope), "For d, move the tangent's term in P₁ to the left of the balance.")
    expect(not near(D_bar, demand + loss), "d is right. The tangent has the loss of 8 MW at 200, not at 0.")
    expect(near(D_bar, demand + loss - slope * touching), "d is right. Add the tangent's value at 0 to 300.")
