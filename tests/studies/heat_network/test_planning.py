from itertools import combinations, product

import numpy as np
import pytest
from matplotlib.figure import Figure

import wendewerk as ww
from wendewerk.output.network_plots import heat_network as plot
from wendewerk.physics.pipes import friction_pressure_drop

NODES = {"name": ["plant", "a", "b"], "type": ["producer", "consumer", "consumer"], "demand": [None, 1, 2]}
ROUTES = {"from": ["plant", "b", "plant"], "to": ["a", "a", "b"], "length": [100, 100, 150]}


def planned(nodes=NODES, routes=ROUTES, **changes):
    settings = {"supply_temperature": 90, "return_temperature": 50, "route_cost": 500, "mip_gap": 0}
    return ww.plan_heat_network(nodes, routes, **settings | {"interest_rate": 0, "lifetime": 10} | changes)


def test_dear_capacity_turns_a_chain_into_a_star():
    chain, star = planned(capacity_cost=100), planned(capacity_cost="0.4 EUR/(kW m)")
    assert chain.pipes["capacity"].to_dict() == {"plant - a": 3, "b - a": 2}
    assert chain.summary["total_cost_eur_per_a"] == pytest.approx((200 * 500 + 100 * 500) / 10)
    assert star.pipes["capacity"].to_dict() == {"plant - a": 1, "plant - b": 2}
    assert star.summary["total_cost_eur_per_a"] == pytest.approx((250 * 500 + 400 * 400) / 10)
    assert "2 of 3 routes" in star._repr_html_()


def test_each_pipe_is_the_smallest_that_keeps_the_gradient():
    pipes = planned(diameters=["100 mm", 0.125, 0.15, 0.2], max_pressure_gradient="1.2 bar/km").pipes
    flow = pipes["capacity"] * 1e6 / (4190 * 40)
    assert pipes["diameter"].tolist() == [0.15, 0.125]
    assert (friction_pressure_drop(flow, pipes["diameter"], 1) <= 120).all()
    assert (friction_pressure_drop(flow, pipes["diameter"] - 0.025, 1) > 120).all()


def test_an_existing_pipe_is_used_as_far_as_it_carries():
    def with_existing(diameter):
        return planned(routes=ROUTES | {"route_cost": [None, None, 0], "diameter": [None, None, diameter]}).pipes

    assert with_existing(0.3).loc["plant - b", ["diameter", "investment"]].tolist() == [0.3, 0]
    assert "plant - b" not in with_existing(0.05).index


def test_a_plan_runs_with_the_losses_it_was_made_for(tmp_path):
    plan = planned(route_loss=20, capacity_loss=2, heat_cost=50)
    network = ww.heat_network(plan)
    assert network.loss.iloc[0] == pytest.approx(plan.pipes["loss"].sum(), rel=2e-3)
    plan.nodes.to_csv(tmp_path / "nodes.csv")
    plan.pipes.to_csv(tmp_path / "pipes.csv")
    again = ww.heat_network(
        tmp_path / "nodes.csv", tmp_path / "pipes.csv", supply_temperature=90, return_temperature=50
    )
    assert again.summary.tolist() == pytest.approx(network.summary.tolist())
    assert ww.heat_network(plan, temperature_drop=40).series["mass_flow"].iloc[0] == pytest.approx(3e6 / 4190 / 40)


def least_by_trial(demand, routes):
    """Let every node choose the route that feeds it, or none, and cost each choice that is a tree."""
    options = [[None, *(route for route in routes if node in (route["from"], route["to"]))] for node in demand][1:]

    def supplied(node, feeding):
        """The MW that a node needs, the cost of all beyond it, and the nodes there."""
        power, cost, served = demand[node], 0.0, {node}
        for other, route in enumerate(feeding, 1):
            if route and {route["from"], route["to"]} == {node, other} and other != node:
                if node and route is feeding[node - 1]:
                    continue
                needed, further, beyond = supplied(other, feeding)
                capacity = (needed + route["length"] * 30e-6) / (1 - route["length"] * 50e-6)
                cost += further + route["length"] * (route["route_cost"] + 300 * capacity) / 10
                cost += (capacity - needed) * 8760 * 40 if capacity <= route["max_capacity"] else np.inf
                power, served = power + capacity, served | beyond
        return power, cost, served

    trees = (supplied(0, feeding) for feeding in product(*options))
    return min(cost for _, cost, served in trees if served >= {node for node in demand if demand[node]})


@pytest.mark.parametrize("seed", range(12))
def test_the_plan_is_the_cheapest_of_all_trees(seed):
    random = np.random.default_rng(seed)
    demand = dict(enumerate([0, 0, 0, *random.uniform(0.1, 2, 3)]))
    nodes = {"name": list(demand), "type": ["producer", "fork", "fork"] + ["consumer"] * 3, "demand": demand.values()}
    routes = [
        {"from": first, "to": second, "length": random.uniform(50, 500), "route_cost": random.uniform(0, 900)}
        | {"max_capacity": random.uniform(0.5, 5)}
        for first, second in random.permutation(list(combinations(demand, 2)))[:11]
    ]
    least = least_by_trial(demand, routes)
    terms = {"capacity_cost": 300, "route_loss": 30, "capacity_loss": 50, "heat_cost": 40}
    if np.isinf(least):
        with pytest.raises(ww.InfeasibleError):
            planned(nodes, routes, **terms)
    else:
        summary = planned(nodes, routes, **terms).summary
        assert summary[["total_cost_eur_per_a", "mip_gap"]].tolist() == pytest.approx([least, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"max_capacity": 1.2}, ww.InfeasibleError, "'plant - a', 'plant - b' need 3 MW, but at most 2.4 MW"),
        ({"max_capacity": 1.8}, ww.InfeasibleError, "No network without loops"),
        ({"routes": {"from": ["plant"], "to": ["a"], "length": [1]}}, ww.InputError, "none lead from 'plant' to 'b'"),
        ({"nodes": NODES | {"demand": [None, 1, None]}}, ww.InputError, "'b' needs a demand"),
        ({"route_cost": None}, ww.InputError, "has no 'route_cost'"),
        ({"route_cost": "5 EUR/MW"}, ww.InputError, "route_cost: the unit 'EUR/MW' does not fit"),
        ({"route_loss": 10}, ww.InputError, "heat_cost: is required"),
        ({"capacity_loss": 1e4, "heat_cost": 0}, ww.InputError, "loses all"),
        ({"return_temperature": 95}, ww.InputError, "must be above the return_temperature"),
    ],
)
def test_what_cannot_be_planned_is_refused(changes, error, message):
    with pytest.raises(error, match=message):
        planned(**changes)


def test_the_map_shows_built_and_unused_routes():
    plan = planned(NODES | {"x": [0, 100, 100], "y": [0, 0, 100]})
    unused, built, *_ = plot(plan, ax=Figure().subplots()).collections
    assert [line.tolist() for line in unused.get_segments()] == [[[0, 0], [100, 100]]]
    assert built.get_array().tolist() == [3, 2]
    diagram = plot(ww.heat_network(planned()), "diameter", ax=Figure().subplots())
    assert [line[-1, 0] for line in diagram.collections[0].get_segments()] == [100, 200]
    with pytest.raises(ww.InputError, match="Did you mean 'capacity'"):
        plot(plan, "capacty")
