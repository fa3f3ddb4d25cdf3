# ruff: noqa: F401, F811
"""What people see of regions, links and flexible demand."""

from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from browser import PHONE, chromium, scrolls_sideways, visit
from builders import demand, source, system
from matplotlib import pyplot

import wendewerk as ww
from wendewerk import plot
from wendewerk.model.namesakes import common_names
from wendewerk.output.colours import colours_of
from wendewerk.output.diagram import flow_diagram
from wendewerk.output.link_map import link_maps
from wendewerk.output.losses import loss_series
from wendewerk.output.places import positions

ODD = "<b>$s$"


@pytest.fixture(autouse=True)
def no_window():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def pair():
    """The north makes 8 + 10 MWh and sends 10, of which 8 arrive; the other region makes 2 and sheds 2 of its 12.

    The north's 6 MWh of gas come by pipeline from a shared hub, for which a compressor burns 0.6 there.
    """
    template = {"buses": {"power": "electricity"}, "components": {"load": demand([4, 4]), "plant": source(10)}}
    north = {"buses": {"gas": "methane"}, "components": {"boilers": demand([3, 3], bus="gas")}}
    flexible = {"type": "demand_response", "bus": "power", "shed_cost": 500}
    other = {"load": {"power": [6, 6]}, "plant": {"capacity": 1, "variable_cost": 90}, "flexible": flexible}
    line = {"from_bus": "north.power", "to_bus": f"{ODD}.power", "capacity": 5, "length": 100}
    pipe = {"from_bus": "hub", "to_bus": "north.gas", "length": 100, "compression_per_length": "5 %/100km"}
    scenario = ww.Scenario(
        time={"start": "2024-01-01"},
        buses={"hub": "methane"},
        templates={"state": template},
        regions={"north": {"template": "state", **north}, ODD: {"template": "state", "components": other}},
        components={
            "line": {"type": "power_line", "loss_per_length": "20 %/100km", **line},
            "pipe": {"type": "pipeline", **pipe},
            "pusher": {"type": "compressor", "bus": "hub", "gas_efficiency": 0.5},
            "north.pusher": {"type": "compressor", "bus": "north.gas", "gas_efficiency": 0.5},
            "well": source(1, bus="hub"),
        },
        limits={"co2": 100},
    )
    return ww.optimize(scenario)


def bands(result, region=None):
    diagram, found = flow_diagram(result.dataset, region), Counter()
    for link in diagram.links:
        found[diagram.nodes[link.source].name, diagram.nodes[link.target].name] += link.energy
    return dict(found)


def bars(ax):
    return {(one.get_label(), count): bar.get_height() for one in ax.containers for count, bar in enumerate(one)}


def test_the_summed_diagram_by_hand(pair):
    assert bands(pair) == pytest.approx(
        {
            ("plant", "power"): 20,
            ("Demand shed", "flexible"): 2,
            ("flexible", "power"): 2,
            ("power", "load"): 20,
            ("power", "Transport losses"): 2,
            ("Transport losses", "Losses"): 2,
            ("well", "hub"): 6.6,
            ("hub", "pusher"): 0.6,
            ("pusher", "Losses"): 0.6,
            ("hub", "pipe"): 6,
            ("pipe", "gas"): 6,
            ("gas", "boilers"): 6,
        }
    )


def test_a_region_s_diagram_has_its_exchanges(pair):
    power = {("plant", "power"): 18, ("power", "load"): 8, ("power", f"To {ODD}"): 10}
    assert bands(pair, "north") == pytest.approx(power | {("From hub", "gas"): 6, ("gas", "boilers"): 6})
    assert bands(pair, ODD)["From north", "power"] == pytest.approx(8)


def test_a_region_that_uses_a_shared_bus_balances_and_unlike_namesakes_stay_apart():
    burner = {"type": "converter", "input": "fuel", "outputs": {"power": 0.5}}
    regions = {
        "a": {"buses": {"power": "electricity"}, "components": {"load": demand([1, 2]), "plant": burner}},
        "b": {"buses": {"power": "heat"}, "components": {"load": demand([1, 1]), "plant": source(1)}},
    }
    shared = {"buses": {"fuel": "methane"}, "components": {"well": source(1, bus="fuel")}}
    result = ww.optimize(ww.Scenario(time={"start": "2024-01-01"}, regions=regions, **shared))
    assert bands(result, "a")["From elsewhere", "fuel"] == pytest.approx(6)
    assert bands(result)["plant (supply)", "power (heat)"] == pytest.approx(2)
    assert common_names(result.dataset)["a.load"] == "load (electricity)"
    assert sum(bars(plot.regions(result)).values()) == pytest.approx(0, abs=1e-9)


def test_shed_demand_is_no_negative_loss(pair):
    assert pair.summary[["demand_mwh", "shed_mwh", "losses_mwh"]].tolist() == pytest.approx([26, 2, 2.6])
    assert pair.regions["shed_mwh"][ODD] == pytest.approx(2)
    totals = pair.accounts.frames()["balance"].sum()
    assert totals[totals.abs() > 1e-9].to_dict() == pytest.approx(
        {"supplied_mwh": 26.6, "shed_mwh": 2, "used_mwh": 26, "losses_mwh": 2.6}
    )
    layers = {layer.get_label(): layer.get_paths()[0].get_extents() for layer in plot.energy_balance(pair).collections}
    assert list(layers) == ["plant", "well", "Demand shed", "load", "boilers", "Losses"]
    assert (layers["Demand shed"].y1, layers["Losses"].y0) == pytest.approx((28.6, -28.6))


def test_waiting_is_no_loss_but_feeding_back_is():
    cars = {"type": "electric_vehicles", "bus": "power", "count": 1000, "distance": "13000 km/a"}
    cars |= {"consumption": "18 kWh/100km", "battery_capacity": "60 kWh", "charging_power": "11 kW"}
    cars |= {"charge_efficiency": 1}
    control = {"type": "controlled_charging", "fleet": "cars", "capacity": 11}
    control |= {"vehicle_to_grid": True, "discharge_efficiency": 0.8}
    parts = {"load": demand([1] * 24), "grid": source([200] * 12 + [10] * 12), "cars": cars, "control": control}
    result = ww.optimize(system(parts))
    fed_back = result.variable("control", "discharge").to_numpy()
    assert fed_back.sum() > 1
    assert loss_series(result.dataset, "control") == pytest.approx(fed_back / 0.8 - fed_back, abs=1e-6)
    assert bands(result)["control", "Losses"] == pytest.approx(fed_back.sum() / 4)
    assert "Demand shifted" in [layer.get_label() for layer in plot.energy_balance(result).collections]


def test_bars_by_region(pair):
    shown = {key: height for key, height in bars(plot.regions(pair)).items() if abs(height) > 1e-9}
    north = {("plant", 0): 18, ("Received", 0): 6, ("load", 0): -8, ("boilers", 0): -6, ("Sent", 0): -10}
    other = {("plant", 1): 2, ("Received", 1): 8, ("Demand shed", 1): 2, ("load", 1): -12}
    assert shown == pytest.approx(north | other)
    assert sum(bars(plot.regions(pair, "cost")).values()) == pytest.approx(pair.total_cost)
    assert bars(plot.regions(pair, "capacity")) == {("plant", 0): 0, ("plant", 1): 1}
    assert not bars(plot.regions(pair, "emissions"))
    assert not bars(plot.regions(pair, "energy_capacity"))
    assert sum(bar.get_width() for bar in plot.costs(pair, region="north").patches) == pytest.approx(180)


def test_namesakes_share_a_colour_and_a_layer(pair):
    colours = colours_of(pair.dataset)
    assert colours["north.plant"] == colours[f"{ODD}.plant"] != colours["well"]
    layers = [layer.get_label() for layer in plot.dispatch(pair, "power").collections]
    assert layers == ["plant", "flexible", "load", "Transport losses"]


def test_arrows_point_the_way_of_the_energy(pair):
    power, gas = link_maps(pair.dataset)
    for picture, expected in ((power, ("north", ODD, "10")), (gas, ("hub", "north", "6.0"))):
        (arrow,), places = picture.arrows, {place.name: (place.x, place.y) for place in picture.places}
        assert (arrow.source, arrow.target, arrow.text) == expected
        to_tail, to_tip = np.linalg.norm(np.subtract(arrow.points[:2], places[arrow.target]), axis=1)
        assert to_tip < to_tail
    assert [ax.get_title() for ax in plot.links(pair)] == ["Electricity, MWh", "Methane, MWh"]
    assert plot.links(pair, "methane").get_title() == "Methane, MWh"


def test_places_follow_the_compass_and_stay_apart():
    north, east, south, west = positions(["north", "east", "south", "west"], dict.fromkeys([(0, 1), (1, 2), (0, 3)], 1))
    assert north[1] < south[1]
    assert west[0] < east[0]
    random = np.random.default_rng(1)
    for count in (2, 3, 6, 9):
        pairs = {(int(random.integers(to)), to): np.nan for to in range(1, count) if to != 5}
        points = positions([f"r{number}" for number in range(count)], pairs)
        assert min(np.linalg.norm(a - b) for a, b in combinations(points, 2)) > 0.15


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda result: plot.sankey(result, region="nort"), "no region 'nort'.*north"),
        (lambda result: plot.regions(result, "costs"), "no 'costs'.*cost"),
        (lambda result: plot.links(result, "heat"), "no link carries 'heat'"),
        (lambda _: plot.links(ww.optimize(system({"a": demand([1]), "b": source()}))), "no link"),
    ],
)
def test_bad_choices_are_named(pair, draw, message):
    with pytest.raises(ww.InputError, match=message):
        draw(pair)


def test_text_and_workbook_have_the_regions(pair, tmp_path):
    assert all(text in repr(pair) for text in ("By region", "of which shed", "Forward, MWh"))
    ww.to_excel(pair, tmp_path / "pair.xlsx")
    sheets = pd.read_excel(tmp_path / "pair.xlsx", ["Regions", "Links", "Shadow prices"], index_col=0)
    assert sheets["Regions"]["sent_mwh"]["north"] == sheets["Links"]["forward_mwh"]["line"] == pytest.approx(10)
    assert sheets["Shadow prices"]["unit"].to_dict() == {"limits.co2": "EUR/t"}


def test_clicks_lead_from_sums_regions_and_arrows_to_details(pair, visit, tmp_path):
    ww.report(pair, tmp_path / "report.html")
    page = visit((tmp_path / "report.html").as_uri(), PHONE)
    chosen = page.locator("#chosen")
    assert chosen.inner_text() == "power, all regions"
    page.locator("g[aria-label=plant]:visible").press("Enter")
    assert "Together" in page.locator(".panel:visible").inner_text()
    page.locator(".panel:visible button", has_text=ODD).click()
    assert chosen.inner_text() == f"{ODD}.plant"
    page.locator("g[aria-label='hub to north']").press("Enter")
    assert chosen.inner_text() == "pipe"
    page.get_by_role("button", name=ODD, exact=True).first.click()
    assert chosen.inner_text() == f"{ODD}.power"
    page.locator("g[aria-label='From north']:visible").press("Enter")
    assert chosen.inner_text() == "line"
    assert not scrolls_sideways(page)


def test_no_label_of_a_crowded_diagram_touches_another(visit, tmp_path):
    parts = {f"a_small_consumer_number_{count}": demand([0.01]) for count in range(30)}
    ww.report(ww.optimize(system(parts | {"town": demand([99]), "grid": source()})), tmp_path / "report.html")
    page = visit((tmp_path / "report.html").as_uri())
    boxes = page.locator(".flows text, .flows").evaluate_all("all => all.map(e => e.getBoundingClientRect().toJSON())")
    assert len(boxes) == 34
    assert all(box["right"] <= boxes[0]["right"] for box in boxes)
    for a, b in combinations(boxes[1:], 2):
        assert a["right"] <= b["left"] or b["right"] <= a["left"] or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]
