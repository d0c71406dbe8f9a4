"""The shift factors and the dual ascent that lessons 09 and 10a build by hand, ready made for later use."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.networks.network import Network
from edu_dispatch.problems.base import Floats


def bus_shift_factors(network: Network) -> Floats:
    """What each branch gains, losses aside, when a megawatt goes from each bus to bus 0.

    Examples
    --------
    >>> from edu_dispatch.teaching.four_buses import four_bus_problem
    >>> bus_shift_factors(four_bus_problem().network)[:, 3].round(3).tolist()
    [0.0, 0.125, -0.125, -0.625]
    """
    flows = np.diag(network.susceptance)  # a row of weights on the angles for each branch
    factors = network.bus_gradient(np.zeros_like(flows), flows).T
    return factors - factors[0]


def shift_factors(problem: NetworkProblem) -> tuple[Floats, Floats]:
    """The units' shift factors, shaped (units, branches), and the flows that the loads alone cause.

    The flows of a dispatch are `dispatch @ factors + from_loads`, on a grid with no losses.
    """
    network = problem.network
    if network.lossy:
        raise ValueError("The flows are linear in the outputs only on a grid with no losses")
    return network.angle_factors * network.susceptance, problem.power_flow(np.zeros(len(problem.units))).flows


def market_flows(problem: NetworkProblem) -> Callable[[Floats], Floats]:
    """A function from the branches' tolls to their flows. A negative toll is charged on the reverse flow."""
    fleet = problem.fleet
    if fleet.e.any() or not (fleet.a > 0).all():
        raise ValueError("The keepers need costs that are plain parabolas, with no valve points")
    factors, from_loads = shift_factors(problem)

    def responses(price: float, charges: Floats) -> Floats:
        return np.clip((price - charges - fleet.b) / (2 * fleet.a), fleet.p_min, fleet.p_max)

    def flows_under(tolls: Floats) -> Floats:
        charges = factors @ tolls
        price = brentq(lambda price: responses(price, charges).sum() - problem.demand, -1e6, 1e6)
        return responses(price, charges) @ factors + from_loads

    return flows_under


def keepers_tolls(problem: NetworkProblem, step: float = 0.01, rounds: int = 1000) -> Floats:
    """Each branch's toll in $/MWh, on a grid with smooth costs and no losses.

    Examples
    --------
    >>> from edu_dispatch.teaching.four_buses import four_bus_problem
    >>> keepers_tolls(four_bus_problem(losses=False)).round(2).tolist()
    [0.0, 0.0, 0.0, 31.56, 0.0]
    """
    flows_under, limits = market_flows(problem), problem.network.limits
    tolls = np.zeros((2, limits.size))  # one for each direction
    for _ in range(rounds):
        flows = flows_under(tolls[0] - tolls[1])
        before, tolls = tolls, np.maximum(tolls + step * (np.array([flows, -flows]) - limits), 0)
        if np.abs(tolls - before).max() < 1e-6 * step:
            return tolls.sum(axis=0)
    raise ValueError(f"The tolls did not settle in {rounds} rounds. Try another step, or more rounds")
