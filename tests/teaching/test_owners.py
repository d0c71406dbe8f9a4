"""The owners' market on a grid, against a brute-force search."""

from dataclasses import replace

import numpy as np
import pytest

import edu_dispatch as ed
from edu_dispatch.teaching import owners
from edu_dispatch.teaching.four_buses import four_bus_problem


@pytest.fixture(scope="module", params=[180, 400], ids=["a full line", "no full line"])
def market(request):
    grid = four_bus_problem(limits=[400, 400, 400, request.param, 400])
    return owners.smooth_market(replace(grid, units=[replace(u, e=100, f=np.pi / 40) for u in grid.units]))


def test_no_output_earns_more_than_the_response(market):
    problem = market.problem
    outputs = np.random.default_rng(0).uniform(problem.lower, problem.upper, (5000, 3))
    assert market.regrets(outputs).min() >= 0


def test_the_bound_is_under_every_feasible_dispatch(market):
    problem = market.problem
    coal, oil = np.meshgrid(*(np.arange(0, upper + 1, 2.0) for upper in problem.upper[:2]))
    dispatches = np.column_stack([coal.ravel(), oil.ravel(), 0 * oil.ravel()])
    dispatches[:, 2] = problem.power_flow(dispatches).slack_output
    assert market.bound <= problem.cost(dispatches[problem.is_feasible(dispatches)]).min()


def test_the_auction_ends_on_peaks_and_nearer_the_balance(market):
    problem, both = market.problem, np.array([market.responses, owners.auction(market)])
    before, after = np.abs(problem.demand + problem.power_flow(both).losses.sum(axis=1) - both.sum(axis=1))
    assert after <= before
    assert np.nanmin(np.abs(problem.fleet.singularities - both[1, :, None]), axis=1).max() < 1e-6


def test_the_shortfall_is_what_the_slack_unit_must_add(market):
    problem = market.problem
    balanced = np.array([[200.0, 20.0, 0.0], [250.0, 40.0, 0.0]])
    balanced[:, 2] = problem.power_flow(balanced).slack_output
    assert np.allclose(market.shortfall(balanced - [0, 0, 7]), 7)


def test_zones_are_refused():
    with pytest.raises(ValueError, match="no zones"):
        owners.smooth_market(ed.load_case("ieee118-zones"))
