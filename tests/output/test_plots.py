import io
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from builders import demand, source, store, system
from matplotlib import pyplot
from matplotlib.figure import Figure

import wendewerk as ww
from wendewerk import plot
from wendewerk.output.colours import colours_of
from wendewerk.output.diagram import flow_diagram

ODD = ["$x$", "<script>", "_x", "Wärme/Süd"]
OF_RESULTS = ["sankey", "dispatch", "levels", "prices", "duration", "costs", "capacities", "energy_balance"]


@pytest.fixture(autouse=True)
def no_window():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def small():
    """10 MWh are bought in the first hour: 2 are used, and 8 are charged to give 4 in the second."""
    parts = [
        demand([2, 4]),
        source([10, 100], capacity=10),
        store(20, charge_efficiency=0.5, capacity=9),
        source(500, capacity=1, annual_cost=8784),
    ]
    return ww.optimize(system(dict(zip(ODD, parts, strict=True))))


@pytest.fixture(scope="module")
def home():
    return ww.load("home").with_values({"time.start": "2024-04-15", "time.steps": 24, "tank": None})


@pytest.fixture(scope="module")
def germany():
    return ww.simulate(ww.load("germany-2050").with_values({"time.step": "6 h"}))


def printed(ax):
    """The texts of the figure as drawn. A formula would come out in pieces."""
    picture = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(picture, format="svg")
    return {node.text for node in ElementTree.fromstring(picture.getvalue()).iterfind(".//{*}text")}


def heights(ax):
    """The lowest and highest point of each layer of a stack."""
    return [(layer.get_label(), *layer.get_paths()[0].get_extents().intervaly.round(6)) for layer in ax.collections]


def test_links_of_a_storage_by_hand(small):
    diagram = flow_diagram(small.dataset)
    links = {(diagram.nodes[k.source].name, diagram.nodes[k.target].name): k.energy for k in diagram.links}
    assert links == pytest.approx(
        {("<script>", "power"): 10, ("power", "$x$"): 6, ("power", "_x"): 8, ("_x", "power"): 4, ("_x", "Losses"): 4}
    )


def test_a_diagram_with_cycles_balances_and_fits(germany):
    diagram = flow_diagram(germany.dataset)
    for index, node in enumerate(diagram.nodes):
        into = sum(link.energy for link in diagram.links if link.target == index)
        out = sum(link.energy for link in diagram.links if link.source == index)
        assert node.height / node.energy == pytest.approx(diagram.nodes[0].height / diagram.nodes[0].energy)
        assert not (into and out) or into == pytest.approx(out, rel=1e-4)
        below = [other for other in diagram.nodes if other.x == node.x and other.y >= node.y and other is not node]
        assert all(other.y > node.y + node.height for other in below)
    points = np.concatenate([link.points for link in diagram.links])
    assert 0 <= points.min() < points.max() <= 1
    losses = next(node for node in diagram.nodes if node.name == "Losses")
    assert losses.energy == pytest.approx(germany.summary["losses_mwh"], rel=1e-4)


def test_a_technology_keeps_its_colour(germany, home):
    country, house = colours_of(germany.dataset), colours_of(ww.optimize(home).dataset)
    same = {"solar": "pv", "battery": "battery", "heat_pump": "heat_pump", "power_demand": "household"}
    assert [country[name] for name in same] == [house[name] for name in same.values()]
    assert len(set(country.values())) == len(country)


def test_stacks_by_hand(small):
    assert heights(plot.dispatch(small)) == [("<script>", 0, 10), ("_x", 0, 10), ("$x$", -4, 0), ("_x", -10, -2)]
    assert heights(plot.dispatch(small, "power", "2024-01-01 01:00")) == [("_x", 0, 4), ("$x$", -4, 0)]
    balance = {name: (low, high) for name, low, high in heights(plot.energy_balance(small))}
    assert balance == {"<script>": (0, 10), "$x$": (-6, 0), "Losses": (-10, 0), "Change of storage levels": (-10, 0)}


def test_lines_and_bars_by_hand(small):
    assert np.diff(plot.levels(small).lines[0].get_ydata()) == pytest.approx([4, -4])
    assert np.diff(plot.levels(small, relative=True).lines[0].get_ydata()) == pytest.approx([20, -20])
    assert plot.duration(small, components="_x").lines[0].get_ydata() == pytest.approx([4, -8, -8])
    assert plot.prices(small, "power").lines[0].get_ydata() == pytest.approx(small.price("power").iloc[[0, 1, 1]])
    assert sum(bar.get_width() for bar in plot.costs(small).patches) == pytest.approx(102)
    assert [bar.get_width() for bar in plot.capacities(small).patches] == [10, 9, 1]


@pytest.mark.parametrize(
    ("start", "step", "steps", "column"),
    [
        ("2024-03-31", "1 h", 23, [1, 2, np.nan, 3, 4]),
        ("2024-10-27", "1 h", 25, [1, 2, 3.5, 5, 6]),
        ("2024-03-31", "3 h", 8, [1, 1, np.nan, 1, 2]),
    ],
)
def test_heat_map_follows_the_clock(start, step, steps, column):
    parts = {"load": demand(list(range(1, steps + 1))), "grid": source()}
    cells = plot.heatmap(ww.optimize(system(parts, start=start, step=step)), "load").images[0].get_array()
    np.testing.assert_allclose(cells.filled(np.nan)[:5, 0], column)


@pytest.mark.parametrize(
    ("name", "shown"),
    [("sankey", ODD[:3]), ("dispatch", ODD[:3]), ("duration", ODD[:3]), ("levels", ["_x"]), ("capacities", ODD[1:])],
)
def test_names_stay_text(small, name, shown):
    assert set(shown) <= printed(getattr(plot, name)(small))


@pytest.mark.parametrize("name", OF_RESULTS)
def test_plots_say_synthetic_and_use_the_given_axes(home, name):
    ax = Figure().subplots()
    assert getattr(plot, name)(ww.optimize(home), ax=ax) is ax
    assert "synthetic" in ax.figure.get_supxlabel()
    assert not pyplot.get_fignums()


@pytest.mark.parametrize("name", OF_RESULTS)
def test_an_idle_system_is_drawn(name):
    idle = ww.optimize(system({"load": demand([0, 0]), "grid": source(capacity=0), "tank": store(0)}))
    assert getattr(plot, name)(idle).figure.number in pyplot.get_fignums()


def test_comparison_shows_both_costs(home):
    both = ww.compare(home.with_values({"grid.variable_cost": [100] * 18 + [900] * 6, "pv.capacity": "1 kW"}))
    rules, optimal = ([bar.get_width() for bar in bars] for bars in plot.comparison(both).containers)
    assert sum(rules) - sum(optimal) == pytest.approx(both.saving)
    assert both.saving > 0


def test_sweeps_leave_gaps():
    scenario = system({"load": demand([2]), "grid": source(10, capacity=5)})
    with pytest.warns(ww.ResultWarning):
        found = ww.sweep(scenario, {"grid.capacity": [5, 1], "grid.variable_cost": [10, 20]}, mode="lp", workers=1)
    np.testing.assert_allclose(
        [line.get_ydata() for line in plot.sweep_lines(found).lines], [[np.nan, 20], [np.nan, 40]]
    )
    assert [text.get_text() for text in plot.sweep_map(found).texts] == ["20", "infeasible", "40", "infeasible"]
    assert plot.sweep_lines(found.sel(component="grid"), "cost").get_ylabel() == "Cost, EUR"
    pyplot.close("all")
    assert list(dict(plot.sweep_figures(found))) == ["Total cost", "Total cost as a map"]
    assert not pyplot.get_fignums()
    with pytest.raises(ww.InputError, match="one value of component"):
        plot.sweep_map(found, "cost")


def test_listed_cases_in_both_modes(home):
    figures = dict(plot.sweep_figures(ww.sweep(home, [{}, {"battery": None}], mode="compare", workers=1)))
    assert len(figures["Total cost"].axes[0].lines) == 2
    assert all("synthetic" in figure.get_supxlabel() for figure in figures.values())


def test_study_plots_return_their_axes():
    hours = pd.date_range("2023-06-01", periods=2, freq="h", tz="UTC")
    study = ww.market_study(pd.DataFrame({"solar": [1, 2]}, hours))
    assert plot.market_generation(study).shape == (2,)
    assert plot.market_months(study).figure.number in pyplot.get_fignums()
    with pytest.raises(ww.InputError, match="no load"):
        plot.market_residual_load(study)
    with pytest.raises(ww.InputError, match="no pumping"):
        plot.market_pumping(study)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda r: plot.dispatch(r, "powr"), "no bus 'powr'"),
        (lambda r: plot.dispatch(r, start="soon"), "start: 'soon' is not a time"),
        (lambda r: plot.dispatch(r, start=3), "start: 3 is not a time"),
        (lambda r: plot.dispatch(r, start="2030-01-01"), "The result covers"),
        (lambda r: plot.levels(r, "$x$"), "no storage"),
        (lambda r: plot.heatmap(r, "_x", of="levels"), "of: "),
        (lambda r: plot.sankey(r.dataset), "needs a Result"),
        (lambda r: plot.costs(r, ax="left"), "expected matplotlib axes"),
        (lambda r: plot.sweep_lines(r.dataset), "dataset of a sweep"),
        (plot.tariff_weeks, "needs a TariffStudy"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(small, draw, message):
    with pytest.raises(ww.InputError, match=message):
        draw(small)
    assert not pyplot.get_fignums()
