"""Checks for 10 Congestion and prices. The "p" is for prices, because the ids 10.N are taken."""

from dataclasses import replace

import numpy as np

from edu_dispatch.problems.base import Floats
from edu_dispatch.proof.certify import certify
from edu_dispatch.teaching.exercises import expect, near
from edu_dispatch.teaching.four_buses import four_bus_problem
from edu_dispatch.teaching.keepers import bus_shift_factors, keepers_tolls

LINE_1_3 = 3


def exercise_1(town_price: float) -> None:
    problem = four_bus_problem(losses=False)
    coal, oil, gas = problem.units
    optimum = certify(replace(problem, units=[coal, replace(oil.curves()[0], p_max=0), gas]))
    prices = np.asarray(optimum.prices)
    expect(
        not near(town_price, prices[0], atol=0.1),
        "That is the price at bus 0. A megawatt sent from there to bus 3 would overload line 1–3.",
    )
    expect(
        not near(town_price, 2 * prices[0] - prices[3], atol=0.1),
        "Check the sign: the shift factor of bus 3 is negative, so its price lies above λ.",
    )
    expect(
        near(town_price, prices[3], atol=0.1),
        "The incremental costs of gas and coal are the prices at buses 0 and 1. Find λ and π from those.",
    )


def exercise_2(saving: float) -> None:
    weak, strong = (four_bus_problem([150, 150, 150, limit, 150], losses=False) for limit in (180, 200))
    toll = keepers_tolls(weak)[LINE_1_3]
    expect(not near(saving, 20 * toll, atol=2), "That is the engineer's claim. Does the line stay full?")
    expect(not near(saving, 7.5 * toll, atol=2), "Only 7.5 MW are used, but the toll falls on the way too.")
    expect(near(saving, certify(weak).cost - certify(strong).cost, atol=2), "Compare the two optimal costs.")


def exercise_3(new_shift: Floats, new_energy: float, new_toll: float) -> None:
    problem = four_bus_problem(losses=False)
    shift, prices = bus_shift_factors(problem.network)[:, LINE_1_3], np.asarray(certify(problem).prices)
    expect(near(new_shift, shift - shift[3], atol=0.005), "Give four factors. That of bus 3 must now be 0.")
    expect(near(new_energy, prices[3], atol=0.1), "The factors are right. λ is the price at the slack bus.")
    expect(
        near(new_toll, keepers_tolls(problem)[LINE_1_3], atol=0.1),
        "The toll is what one more megawatt of limit saves. Can the choice of slack bus change that?",
    )


def exercise_4(storm_price: float) -> None:
    prices = np.asarray(certify(four_bus_problem([150, 150, 150, 180, 9], losses=False)).prices)
    expect(
        not near(storm_price, prices[0], atol=0.1), "That is λ, the price at bus 0. Now take off the toll."
    )
    expect(
        near(storm_price, prices[2], atol=0.1),
        "Find λ and π from the incremental costs of coal and oil. The price at bus 2 is λ − 0.125π.",
    )
