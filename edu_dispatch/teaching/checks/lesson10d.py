"""Checks for 10d Where the money goes."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np

from edu_dispatch.cases.catalogue import load_case
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.problems.dispatch import DispatchProblem
from edu_dispatch.proof.certify import certify
from edu_dispatch.teaching import owners
from edu_dispatch.teaching.exercises import expect, near


def exercise_1(ask: Callable[[float, float, float], float]) -> None:
    for a, h, t in (0.01, 80.0, 30.0), (0.2, 25.0, -7.0):
        answer, regret = ask(a, h, t), a * (h - t) ** 2 - a * t**2
        expect(not near(answer, regret), "That is the whole regret. The ask is the regret for each megawatt.")
        expect(not near(answer, a * (h + 2 * t)), "That is the ask for a move up. The unit moves down.")
        expect(near(answer, regret / h), "How far is each of the two peaks from the top of the parabola?")


def exercise_2(best_price: float, gain: float) -> None:
    steps, shortfalls = np.array([23, 23.06, 23.08]), np.array([35, 10])
    expect(not near(best_price, steps[1], atol=0.005), "After Elm's jump the supply is still short. Go on.")
    expect(near(best_price, steps[2], atol=0.005), "The bound rises for as long as the supply is short.")
    due = shortfalls @ np.diff(steps)
    expect(near(gain, due, atol=0.05), "The price is right. The slope is the shortfall, which changes once.")


def exercise_3(ways_left: Callable[[Floats, float], float]) -> None:
    table = np.array([[40.0, 0, 5, 90], [0, 60, 200, 400], [25, 3, 0, 12]])
    for total in 10, 50, 100:
        ways, answer = sum(max(peaks) < total for peaks in product(*table)), ways_left(table, total)
        expect(not near(answer, np.sum(table < total)), "That counts the peaks. Count their combinations.")
        expect(near(answer, ways), "A peak stays open if its own regret is under the total.")
    expect(near(ways_left(np.zeros((68, 5)), 1), 5.0**68), "With 68 units, the count overflows. Use floats.")


def exercise_4(remainder_cost: Callable[[float, float, float, float], float]) -> None:
    for a, e, f, t in (0.02, 100.0, 0.05, -12.0), (0.1, 40.0, 0.2, 3.0):
        step, answer = 1e-6, remainder_cost(a, e, f, t)
        measured = (a * (t - step) ** 2 - a * t**2 + e * np.sin(f * step)) / step
        expect(not near(answer, e * f), "That is the ripple's part. The parabola has a slope there too.")
        expect(not near(answer, e * f + 2 * a * t), "That is for a little more. The unit gives less.")
        expect(near(answer, measured, rtol=1e-4), "Add the slopes of the ripple and of the parabola.")


def exercise_5(remainder: float, true_gap: float) -> None:
    grid = load_case("ieee300")
    assert isinstance(grid, NetworkProblem)
    fleet = DispatchProblem(grid.units, 0.9 * grid.demand)
    lossless = replace(grid.network, conductance=0 * grid.network.conductance)
    peaks = owners.auction(owners.smooth_market(NetworkProblem(fleet.units, fleet.demand, lossless)))
    over = peaks.sum() - fleet.demand
    expect(
        near(remainder, over, atol=1) or near(remainder, -over, atol=1),
        "Compare the auction's last dispatch with the new demand, before its repair.",
    )
    gap = fleet.cost(fleet.repair(peaks)) - certify(fleet).cost
    expect(near(true_gap, gap, atol=5), "Compare the repaired dispatch with the optimum, not with the bound.")
