"""The regrets and the auction that lesson 10d builds by hand, ready made for a grid."""

from dataclasses import dataclass, replace

import numpy as np

from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.problems.base import Floats
from edu_dispatch.proof.certify import certify


@dataclass(frozen=True)
class Market:
    """A grid's smooth `plan`, each unit's nodal price under it, and the owners' responses to those prices."""

    problem: NetworkProblem
    plan: Floats
    prices: Floats
    responses: Floats

    def profits(self, dispatch: Floats) -> Floats:
        return self.prices * dispatch - self.problem.cost_terms(dispatch)

    def regrets(self, dispatch: Floats) -> Floats:
        return self.profits(self.responses) - self.profits(dispatch)

    def shortfall(self, dispatch: Floats) -> Floats:
        """The MW that are missing from the demand and the losses, for outputs shaped (..., units)."""
        slack = self.problem.network.slack_unit
        return self.problem.power_flow(dispatch).slack_output - dispatch[..., slack]

    @property
    def bound(self) -> float:
        """The pay under the smooth plan, less the best profits. It needs the losses to be convex."""
        return float(self.prices @ self.plan - self.profits(self.responses).sum())


def smooth_market(problem: NetworkProblem) -> Market:
    """Solve the problem without its ripples, and let each owner respond to the prices with them."""
    if any(unit.zones or len(unit.curves()) > 1 for unit in problem.units):
        raise ValueError("The owners' market needs units with one cost curve each, and no zones")
    plain = [replace(unit.curves()[0], e=0.0) for unit in problem.units]
    smooth = certify(replace(problem, units=plain), tolerance=1)
    prices = np.asarray(smooth.prices)[problem.network.unit_nodes]
    outputs = np.vstack([problem.fleet.singularities.T, np.linspace(problem.lower, problem.upper, 2001)])
    best = np.nanargmax(prices * outputs - problem.cost_terms(outputs), axis=0)
    return Market(problem, smooth.dispatch, prices, outputs[best, np.arange(best.size)])


def auction(market: Market) -> Floats:
    """The responses after every hop that brings the balance closer, lowest ask first. It is not repaired."""
    problem, peaks, shortfall = market.problem, market.responses, market.shortfall
    targets = np.clip(
        peaks + np.sign(shortfall(peaks)) * np.pi / problem.fleet.f, problem.lower, problem.upper
    )
    asks = market.regrets(targets) / np.maximum(np.abs(targets - peaks), 1e-6)
    for unit in asks.argsort(kind="stable"):
        tried = np.where(np.arange(peaks.size) == unit, targets, peaks)
        if abs(shortfall(tried)) < abs(shortfall(peaks)):
            peaks = tried
    return peaks
