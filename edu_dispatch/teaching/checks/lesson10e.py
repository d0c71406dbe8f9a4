"""Checks for 10e Hops and losses."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.teaching.exercises import expect, near
from edu_dispatch.teaching.four_buses import four_bus_problem


def exercise_1(ideal_hop: float, largest_hop: float) -> None:
    flow, factor = 140, 0.55
    expect(near(ideal_hop, flow / factor, rtol=0.01), "Only the share s of the hop comes off this branch.")
    expect(
        near(largest_hop, 2 * flow / factor, rtol=0.01), "A flow below the plan costs as much as one above."
    )


def exercise_2(together: float, apart: float) -> None:
    weight = 40 * 0.0005
    expect(near(together, weight * 2 * 40**2), "Each twin is 40 MW off the plan, on a line of its own.")
    expect(not near(apart, weight * 20**2), "The misses are on different lines, so square each one first.")
    expect(
        near(apart, weight * (40**2 + 60**2)), "Apart, the twins are 40 MW above and 60 MW below the plan."
    )


def exercise_3(d: float, D_bar: float) -> None:
    demand, coefficient, touching = 300, 0.0002, 200
    loss, slope = coefficient * touching**2, 2 * coefficient * touching
    expect(
        not near(d, 1 - slope / 2), "That is the average loss. The tangent needs the slope, twice as much."
    )
    expect(near(d, 1 - slope), "For d, move the tangent's term in P₁ to the left of the balance.")
    expect(not near(D_bar, demand + loss), "d is right. The tangent has the loss of 8 MW at 200, not at 0.")
    expect(near(D_bar, demand + loss - slope * touching), "d is right. Add the tangent's value at 0 to 300.")


def exercise_4(more_pay: float) -> None:
    expect(not near(more_pay, 20 * 40), "That is the town's extra pay. The twins are paid less, too.")
    expect(near(more_pay, 20 * (40 - 33.6)), "20 MW move from the mine's price to the town's.")


def exercise_5(best_hop: Callable[[NetworkProblem, Floats], Floats]) -> None:
    grid = four_bus_problem(limits=[400] * 5)
    rippled = [replace(u.curves()[0], e=100.0, f=np.pi / 100, p_max=400.0) for u in grid.units]
    problem, start = replace(grid, units=rippled), np.array([100.0, 200.0, 100.0])
    tries = [np.where(moved, peak, start) for moved in np.eye(3, dtype=bool) for peak in range(0, 401, 100)]
    answer, least = best_hop(problem, start.copy()), problem.cost(problem.repair(np.array(tries))).min()
    expect(np.shape(answer) == (3,), "Return one dispatch, with an output for each unit.")
    expect(bool(problem.is_feasible(answer)), "Return the dispatch after its repair.")
    expect(near(problem.cost(answer), least, rtol=1e-6), "Compare the tries by their costs after the repair.")
