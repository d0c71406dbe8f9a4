"""The ids 10.N, which students' copies of notebook 10 may call. The course uses 10p.N."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.proof.certify import certify
from edu_dispatch.teaching.checks import lesson10b, lesson10e, lesson10p
from edu_dispatch.teaching.exercises import expect, near
from edu_dispatch.teaching.four_buses import four_bus_problem

exercise_1 = lesson10b.exercise_1
exercise_4 = lesson10p.exercise_1
exercise_7 = lesson10e.exercise_3


def exercise_2(worst_overload: Callable[[NetworkProblem, Floats], Any]) -> None:
    problem = load_case("ieee118-congested")
    assert isinstance(problem, NetworkProblem)
    population = np.random.default_rng(10).uniform(problem.lower, problem.upper, (30, len(problem.units)))
    loose = problem.with_line_limit(5000)
    flows, limits = problem.power_flow(population).flows, problem.network.limits
    answer = worst_overload(problem, population.copy())
    expect(
        np.shape(answer) == (30,),
        "Return one number for each individual: take the maximum over the branches.",
    )
    one_way = np.maximum(flows - limits, 0).max(axis=1)
    expect(not near(answer, one_way), "A negative flow loads a branch just as much as a positive one.")
    excess = (np.abs(flows) - limits).max(axis=1)
    expect(near(answer, excess) or near(answer, np.maximum(excess, 0)), "An overload is |flow| − limit.")
    expect(near(worst_overload(loose, population), np.zeros(30)), "Where no branch is overloaded, return 0.")


def exercise_3(extra_cost: float) -> None:
    problem = load_case("ieee118")
    assert isinstance(problem, NetworkProblem)
    smooth = replace(problem, units=[replace(unit.curves()[0], e=0.0, zones=()) for unit in problem.units])
    free, tight = (certify(smooth.with_line_limit(limit), time_limit=0) for limit in (np.inf, 150))
    expect(
        not near(extra_cost, tight.cost, rtol=0.01),
        "That is the whole cost. Subtract the cost without limits.",
    )
    expect(
        near(extra_cost, tight.cost - free.cost, rtol=0.03),
        "Compare the two optima without valve points: set e=0 in every unit, and use certify.",
    )


def exercise_5(rent: float) -> None:
    problem = four_bus_problem(losses=False)
    optimum, network = certify(problem), problem.network
    prices = np.asarray(optimum.prices)
    paid, earned = prices @ network.load, prices[network.unit_nodes] @ optimum.dispatch
    expect(
        not near(rent, paid - optimum.cost, rtol=0.005),
        "Subtract what the units are paid, which is more than their fuel costs.",
    )
    expect(not near(rent, earned - paid, rtol=0.005), "The sign is wrong: the towns pay more, not less.")
    expect(
        near(rent, paid - earned, rtol=0.005),
        "Multiply each load and output by the price at its own bus. `unit_buses` says where the units are.",
    )


def exercise_6(largest_step: float) -> None:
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
