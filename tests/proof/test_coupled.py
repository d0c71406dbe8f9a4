"""The proof for coupled units, against brute force that shares no code with it."""

import dataclasses

import highspy
import numpy as np
import pandapower as pp
import pandapower.networks as pn
import pytest

import edu_dispatch as ed
from edu_dispatch.networks.dispatch import NetworkProblem
from edu_dispatch.networks.network import Network
from edu_dispatch.proof.coupling import couple
from edu_dispatch.teaching.four_buses import four_bus_problem

slow = pytest.mark.slow


def three_units(rng):
    return [
        ed.Unit(
            a=rng.choice([0, rng.uniform(0.001, 0.03)]),
            b=rng.uniform(2, 40),
            e=rng.choice([0, rng.uniform(20, 300)], p=[0.3, 0.7]),
            f=rng.uniform(0.03, 0.1),
            p_min=rng.choice([0, 20]),
            p_max=rng.uniform(120, 300),
            zones=[(60, 85)] * (rng.random() < 0.3),
        )
        for _ in range(3)
    ]


def grid_of(units, nodes, ends, load, susceptance, conductance, limits):
    """A problem on plain arrays. The last unit is the slack."""
    buses, names = np.arange(len(load)), tuple(f"line {i}" for i in range(len(limits)))
    network = Network(
        buses=buses,
        bus_nodes=buses,
        load=np.array(load, float),
        unit_nodes=np.array(nodes),
        slack_unit=len(units) - 1,
        branches=names,
        ends=np.array(ends),
        susceptance=np.array(susceptance, float),
        conductance=np.array(conductance, float),
        phase_shift=np.zeros(len(limits)),
        limits=np.array(limits, float),
    )
    return NetworkProblem(units, sum(load), network)


def random_grid(seed):
    """Five buses with heavy losses, tight lines, and now and then a negative resistance."""
    rng = np.random.default_rng(seed)
    b = rng.uniform(300, 1500, 6)
    g = b * rng.uniform(0, 0.5, 6) * rng.choice([1, 0, -0.3], 6, p=[0.85, 0.1, 0.05]) * (seed % 8 > 0)
    limits = np.where(rng.random(6) < 0.5, rng.uniform(30, 110, 6), np.inf)
    ends = [[0, 1, 2, 3, 4, 0], [1, 2, 3, 4, 0, 2]]
    return grid_of(three_units(rng), rng.integers(5, size=3), ends, rng.uniform(15, 70, 5), b, g, limits)


def mesh(units, points=350):
    axes = [np.union1d(np.linspace(u.p_min, u.p_max, points), u.singularities()) for u in units]
    return np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, len(units))


def finish(network, others):
    """Algorithm 6 in dense algebra: each row with the slack's output added, and its flows."""
    incidence = np.eye(network.load.size)[network.ends[0]] - np.eye(network.load.size)[network.ends[1]]
    free = np.arange(network.load.size) != network.unit_nodes[-1]
    across = np.linalg.solve(
        (incidence.T * network.susceptance @ incidence)[free][:, free], incidence.T[free]
    )
    injected = others @ np.eye(network.load.size)[network.unit_nodes[:-1]] - network.load
    first = injected[:, free] @ across
    final = (injected - network.conductance * first**2 @ np.abs(incidence) / 2)[:, free] @ across
    slack = network.load.sum() + final**2 @ network.conductance - others.sum(axis=1)
    return np.c_[others, slack], final * network.susceptance


def least_cost(units, dispatches):
    costs = np.zeros(len(dispatches))
    for unit, power in zip(units, dispatches.T, strict=True):
        allowed = np.any([(low <= power) & (power <= high) for low, high in unit.segments()], axis=0)
        costs += np.where(allowed, unit.cost(power), np.inf)
    return costs.min(initial=np.inf)


def assert_proves(problem, rival):
    optimum = ed.certify(problem, time_limit=20)
    assert optimum.proven and problem.audit(optimum.dispatch).feasible
    assert optimum.cost - 0.01 <= optimum.lower_bound <= rival + 1e-6
    return optimum


@pytest.mark.parametrize("seed", [*range(12), *(pytest.param(seed, marks=slow) for seed in range(12, 80))])
def test_no_bound_on_a_grid_exceeds_brute_force(seed):
    problem = random_grid(seed)
    dispatches, flows = finish(problem.network, mesh(problem.units[:2]))
    rival = least_cost(problem.units, dispatches[(np.abs(flows) <= problem.network.limits).all(axis=1)])
    try:
        optimum = assert_proves(problem, rival)
    except ValueError as error:
        assert rival == np.inf and "Proven infeasible" in str(error)
    else:
        dispatch, flows = finish(problem.network, optimum.dispatch[None, :2])
        assert dispatch[0] == pytest.approx(optimum.dispatch, abs=1e-5)
        assert (np.abs(flows) <= problem.network.limits + 1e-5).all()


@pytest.mark.parametrize("seed", range(10))
def test_every_cut_stays_under_the_constraints_within_its_reach(seed):
    problem, rng = random_grid(seed), np.random.default_rng(seed)
    coupling = couple(problem)
    for scale in 10, 100, 1000:
        anchor = rng.uniform(problem.lower, problem.upper)
        for touch, move in rng.normal(0, scale, (20, 2, 3)):
            coupling.centre_on(anchor, reach=move @ coupling.metric @ move)
            weights = np.r_[
                rng.normal(size=2), rng.normal(size=12) * np.tile(problem.network.limits < np.inf, 2)
            ]
            at, step = anchor + touch, move - touch
            rise = weights @ (coupling.excess(anchor + move) - coupling.excess(at))
            promised = coupling.slope(at, weights) @ step + step @ coupling.curvature(at, weights) @ step
            assert rise >= promised - 1e-7 * (1 + abs(promised))


@pytest.mark.parametrize("seed", [*range(9), *(pytest.param(seed, marks=slow) for seed in range(9, 60))])
def test_no_bound_with_any_b_matrix_exceeds_brute_force(seed):
    rng = np.random.default_rng(seed)
    units, noise = three_units(rng), rng.normal(0, 1, (3, 3))
    b = 1e-4 * [noise @ noise.T, noise, -noise @ noise.T][seed % 3]  # definite, lopsided, negative
    b0, demand = rng.normal(0, 0.01, 3), rng.uniform(100, 280)
    others = mesh(units[:2])
    constant = demand + ((others @ b[:2, :2] + b0[:2] - 1) * others).sum(axis=1)
    linear = others @ (b[2, :2] + b[:2, 2]) + b0[2] - 1
    with np.errstate(invalid="ignore"):
        slack = 2 * constant / (np.sqrt(linear**2 - 4 * b[2, 2] * constant) - linear)
    problem = ed.DispatchProblem(units, demand, losses=ed.Losses(b, b0))
    assert_proves(problem, least_cost(units, np.c_[others, slack]))


@pytest.mark.parametrize(
    ("case", "known", "digits"),
    [
        ("6-unit-losses", 15449.8995, 1e-4),
        ("15-unit-losses", 32704.4501, 1e-4),
        ("10-unit-losses", 111497.631, 1e-3),
        ("10-unit-fuels", 623.8266, 1e-4),
        ("140-unit", 1658002.73, 1e-2),
    ],
)
def test_proves_the_standard_systems(case, known, digits):
    assert assert_proves(ed.load_case(case), known + digits).cost == pytest.approx(known, abs=digits)


def without_ripple(problem):
    return dataclasses.replace(problem, units=[dataclasses.replace(u, e=0, zones=()) for u in problem.units])


@pytest.mark.parametrize("case", ["13-unit", "6-unit-losses"])
def test_the_price_is_the_slope_of_the_optimal_cost(case):
    problem = without_ripple(ed.load_case(case))
    less, more = (ed.certify(dataclasses.replace(problem, demand=problem.demand + s)).cost for s in (-1, 1))
    assert ed.certify(problem).prices == pytest.approx((more - less) / 2, abs=1e-4)


@pytest.mark.parametrize(("build", "loading"), [(pn.case5, 100), (pn.case9, 40), (pn.case30, 75)])
def test_prices_are_pandapowers(build, loading):
    net = build()
    net.line["max_loading_percent"] = float(loading)
    prices = ed.certify(ed.from_pandapower(net, valve_points=False, losses=False)).prices
    pp.rundcopp(net)
    assert np.ptp(prices) > 0.1 and prices == pytest.approx(net.res_bus.lam_p.to_numpy(), abs=1e-3)


def test_prices_with_losses_are_the_slopes_in_each_load():
    problem = ed.from_pandapower(pn.case9(), valve_points=False, line_limit=112)

    def cost(bus, extra):
        load = problem.network.load + extra * (np.arange(9) == problem.network.bus_nodes[bus])
        return ed.certify(
            NetworkProblem(problem.units, load.sum(), dataclasses.replace(problem.network, load=load))
        ).cost

    slopes = [(cost(bus, 0.1) - cost(bus, -0.1)) / 0.2 for bus in (1, 4, 8)]
    assert ed.certify(problem).prices[[1, 4, 8]] == pytest.approx(slopes, abs=1e-3)


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 2, 0), (2, 0, 1)])
def test_linear_costs_and_a_full_line_are_proven_from_every_reference(order):
    units = [ed.Unit(a=0, b=(10, 20, 60)[i], p_min=0, p_max=1000) for i in order]
    ends, limits = [[0, 0, 1], [1, 2, 2]], [np.inf, 50, np.inf]
    problem = grid_of(units, order, ends, [0, 0, 120], [1000] * 3, [192.3] * 3, limits)
    assert ed.certify(problem).proven


@slow
@pytest.mark.parametrize(("case", "cost"), [("ieee118", 134_163), ("ieee300", 732_459)])
def test_smooth_costs_are_proven_at_once_and_match_an_independent_solution(case, cost):
    optimum = ed.certify(without_ripple(ed.load_case(case)), time_limit=0)
    assert optimum.proven and optimum.cost == pytest.approx(cost, rel=2e-5)  # a separate implementation's


@slow
@pytest.mark.parametrize(
    ("case", "priced_bound", "feasible_cost"),
    [
        ("ieee118", 134_649, 134_719.63),
        ("ieee118-zones", 136_043, 136_123.41),
        ("ieee118-congested", 136_908, 137_393.33),
        ("ieee300", 734_868, 735_563.89),
    ],
)
def test_the_first_bound_beats_that_of_version_0_1(case, priced_bound, feasible_cost):
    optimum = ed.certify(ed.load_case(case), time_limit=0)
    assert priced_bound < optimum.lower_bound < feasible_cost and optimum.nodes == 1


def one_line(limit, conductance, zones=()):
    """100 MW of load at the far end of a line from the only real unit."""
    units = [ed.Unit(a=0, b=10, p_min=0, p_max=200, zones=zones), ed.Unit(a=0, b=0, p_min=0, p_max=0)]
    return grid_of(units, [0, 1], [[0], [1]], [0, 100], [1000], [conductance], [limit])


@pytest.mark.parametrize("conductance", [0, 200])
def test_a_weak_line_is_named_and_ends_the_search(conductance):
    problem = one_line(60, conductance)
    with pytest.raises(ValueError, match=r"Proven infeasible.*line 0 \(limit of 60 MW\)"):
        ed.certify(problem)
    result = ed.solve(problem, runs=2, seed=0, record=True)
    assert result.evaluations.tolist() == [100, 100] and "line 0" in repr(result)
    assert result.history.shape == result.trajectory.shape[:2] == (2, 201)


@pytest.mark.parametrize("problem", [one_line(100.5, 200), one_line(np.inf, 200, [(101, 110)])])
def test_it_says_when_only_the_losses_are_in_the_way(problem):
    with pytest.raises(ValueError, match=r"Proven infeasible.*losses=False"):
        ed.certify(problem)


@pytest.mark.slow
def test_a_reference_bus_behind_weak_lines_leaves_no_gap():
    optimum = ed.certify(ed.from_pandapower(pn.case118(), slack_bus=0, valve_points=False))
    assert optimum.cost - optimum.lower_bound < 1e-6 * optimum.cost


@pytest.mark.slow
def test_the_proof_goes_on_after_the_simplex_method_stalls():
    grid = ed.load_case("ieee300")
    problem = dataclasses.replace(grid, network=dataclasses.replace(grid.network, slack_unit=11))
    optimum = ed.certify(problem, tolerance=200)
    assert optimum.proven and problem.audit(optimum.dispatch).feasible


@pytest.mark.slow
def test_the_proof_closes_on_118_buses_with_zones():
    assert ed.certify(ed.load_case("ieee118-zones"), time_limit=600).proven


def test_presolve_settles_what_the_simplex_method_cannot(monkeypatch):
    problem, run, presolved = four_bus_problem(), highspy.Highs.run, []
    best = ed.certify(problem).cost

    def run_only_with_presolve(highs):
        if highs.getOptions().presolve == "on":
            presolved.append(run(highs))
        else:
            highs.clearSolver()

    monkeypatch.setattr(highspy.Highs, "run", run_only_with_presolve)
    optimum = ed.certify(problem)
    assert presolved and optimum.proven and optimum.cost == pytest.approx(best, abs=0.01)


def test_a_programme_that_always_stalls_leaves_a_true_bound(monkeypatch):
    problem = four_bus_problem()
    best = ed.certify(problem).cost
    monkeypatch.setattr("edu_dispatch.proof.programme.MOST_PIVOTS", 0)
    optimum = ed.certify(problem, time_limit=1)
    assert optimum.lower_bound < best <= optimum.cost + 0.01 and problem.audit(optimum.dispatch).feasible


@pytest.mark.slow
def test_a_grid_of_negative_resistances_gets_a_dispatch_and_a_bound():
    problem = ed.from_pandapower(pn.case145(), slack_bus=143, valve_points=False, line_limit=np.inf)
    optimum = ed.certify(problem, time_limit=2)
    assert problem.audit(optimum.dispatch).feasible and optimum.lower_bound <= optimum.cost
