"""The page of a result or a comparison. Each section is a small function, listed in `SECTIONS`."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import pandas as pd

from wendewerk.core.units import readable, readable_unit
from wendewerk.model.audit import TOLERANCE
from wendewerk.model.compare import Comparison
from wendewerk.model.figures import unit_of
from wendewerk.model.measures import ambient_label, has_water
from wendewerk.model.namesakes import common_names, members
from wendewerk.model.regional import has_regions, regional_frames
from wendewerk.model.regional_text import link_table, region_table, shadow_price_table
from wendewerk.model.result import MODE_TITLES, Result
from wendewerk.model.tables import Table, number
from wendewerk.output.colours import carrier_colour
from wendewerk.output.link_map import link_maps
from wendewerk.output.report.drawing import drawing
from wendewerk.output.report.page import Block, Cards, Explorer, Group, Maps, Page, Panel, RegionSwitch, Section, Text
from wendewerk.output.report.panels import Details, flat, label_of, without_dust
from wendewerk.output.report.store import Store
from wendewerk.output.report.sums import Sums, panel_subjects
from wendewerk.output.summing import summed

_CARDS = {
    "total_cost_eur": "Total cost",
    "water_cost_eur_per_m3": "Cost of water",
    "emissions_t": "Emissions",
    "demand_mwh": "Demand",
    "water_demand_m3": "Water demand",
    "renewable_mwh": "Renewable supply",
    "import_mwh": "Imports",
    "curtailment_mwh": "Curtailment",
}


class Run:
    """What the sections draw on: one result, or those of a comparison."""

    def __init__(self, subject: Result | Comparison) -> None:
        self.subject = subject
        self.results = list(subject._results().values()) if isinstance(subject, Comparison) else [subject]
        #: The result that holds the scenario as it was given.
        self.first = self.results[0]
        self.store = Store(self.first.index, float(self.first.dataset.attrs["step_hours"]))
        data = self.first.dataset
        self.regions: list[str] = data["region"].values.tolist() if has_regions(data) else []
        self.subjects = list(panel_subjects(data))
        #: The key of each panel, by its kind and its buses or components.
        distinct = dict.fromkeys((one.kind, *one.members) for one in self.subjects)
        self.panels = {key: f"{key[0]}-{count}" for count, key in enumerate(distinct)}

    def each(self, blocks: Callable[[Result], Sequence[Block]]) -> list[Block]:
        """The blocks of each result, to be shown while its mode is chosen."""
        return [Group(found, mode=result.mode) for result in self.results if (found := blocks(result))]


def key_figures(run: Run) -> Section:
    def cards(result: Result) -> list[Block]:
        own = without_dust(result).summary
        others = {MODE_TITLES[other.mode]: without_dust(other).summary for other in run.results if other is not result}

        def card(key: str) -> tuple[str, str, str]:
            remarks = (f"{title}: {readable(other[key], unit_of(key))}" for title, other in others.items())
            return _CARDS[key], readable(own[key], unit_of(key)), ", ".join(remarks)

        # Where water is the only demand, its cards take the place of those that are 0.
        hidden = [key for key in ("demand_mwh", "import_mwh") if "water_cost_eur_per_m3" in own and not own[key]]
        return [Cards([card(key) for key in _CARDS if key in own and key not in hidden])]

    verdict = [Text(run.subject._verdict(), "lead")] if isinstance(run.subject, Comparison) else []
    table = replace(run.subject._table(), title="", notes=())
    return Section("Key figures", [*verdict, *run.each(cards), Group([table], folded="All key figures")])


def flows(run: Run) -> Section:
    title = "Energy and water flows" if has_water(run.first.dataset) else "Energy flows"

    def diagrams(result: Result) -> list[Block]:
        regions = [None, *run.regions]
        return [Group(drawing(result.dataset, run.panels, region), region=region or "") for region in regions]

    return Section(title, [*[RegionSwitch()] * bool(run.regions), *run.each(diagrams)])


def regions(run: Run) -> Section:
    def blocks(result: Result) -> list[Block]:
        data, keys = without_dust(result).dataset, {name: run.panels["component", name] for name in result.links.index}
        found: list[Block] = [*region_table(data)]
        if maps := link_maps(data):
            note = "The energy sent over the horizon, before losses. This is no map: the places follow from the links."
            found += [Maps(maps, keys), Text(note, "note")]
        return [*found, *link_table(data)]

    return Section("Regions" if run.regions else "Links", run.each(blocks))


def shadow_prices(run: Run) -> Section:
    def blocks(result: Result) -> Sequence[Block]:
        return shadow_price_table(result.dataset) if "shadow_prices" in regional_frames(result.dataset) else []

    return Section("Shadow prices", run.each(blocks))


def details(run: Run) -> Section:
    cleaned = {result.mode: without_dust(result) for result in run.results}
    singles = {mode: Details(result, run.store) for mode, result in cleaned.items()}
    sums = {mode: Sums(result, run.store, run.panels) for mode, result in cleaned.items()}

    def blocks(mode: str, kind: str, names: Sequence[str]) -> list[Block]:
        if len(names) > 1:
            return sums[mode].buses(names) if kind == "bus" else sums[mode].components(names)
        return singles[mode].bus(names[0]) if kind == "bus" else singles[mode].component(names[0])

    colours, carriers = singles[run.first.mode].colours, run.first.dataset["carrier"].to_pandas()
    panels: list[Panel] = []
    for kind, names, title, label, region in run.subjects:
        group = "Buses" if kind == "bus" else "Components"
        colour = carrier_colour(str(carriers[names[0]])) if kind == "bus" else colours[names[0]]
        key = run.panels[kind, *names]
        known = any(panel.key == key for panel in panels)  # then this is only a further button
        shown = [] if known else [Group(blocks(mode, kind, names), mode) for mode in cleaned]
        panels.append(Panel(key, title, group, colour, shown, label, region))
    return Section("Details", [*[RegionSwitch()] * bool(run.regions), Explorer(panels)])


def savings(run: Run) -> Section:
    if not isinstance(run.subject, Comparison):
        return Section("Savings", [])
    difference = run.subject.difference
    differing = difference[difference["saving_eur"].abs() > TOLERANCE * difference["rules_eur"].abs().sum()]
    frame = differing.set_axis(["Rules", "Optimum", "Saving"], axis=1)
    note = "Both have the same plants and start levels, and the optimum leaves no storage emptier than the rules do."
    table = _money_table("Components whose cost differs", frame, "Together")
    return Section("Savings", [Text(note), table] if len(frame) else [])


def components(run: Run) -> Section:
    def each_region(result: Result) -> list[Block]:
        frame = without_dust(result).components.drop(columns=["type", "category", "cost_eur"])
        return [Group(tables(result, frame, region), region=region or "") for region in [None, *run.regions]]

    def tables(result: Result, each: pd.DataFrame, region: str | None) -> list[Block]:
        frame, costs = (summed(result.dataset, rows, region)[0] for rows in (each, result.costs))
        alike = members(common_names(result.dataset, region=region))
        columns = [["Component", *frame.index]]
        for key, values in frame.items():
            if (largest := values.abs().max()) > 0:
                unit, scale = readable_unit(largest, unit_of(key))
                gaining = [name for stem in values.index[values > TOLERANCE * largest] for name in alike[stem]]
                label = ambient_label(result.dataset, gaining) if key == "ambient_mwh" else label_of(key)
                columns.append([f"{label}, {unit}", *_numbers(values, scale)])
        header, *rows = zip(*columns, strict=True)
        costs = costs.loc[costs.any(axis=1), costs.any()].rename(columns=label_of)
        costs.insert(costs.shape[1], "Total", costs.sum(axis=1), allow_duplicates=True)
        return [Table("Sizes and energies", header, rows), _money_table("Costs over the horizon", costs, "Total")]

    return Section("Components", [*[RegionSwitch()] * bool(run.regions), *run.each(each_region)])


def accounts(run: Run) -> Section:
    return Section("Accounts", run.each(lambda result: list(result.accounts.tables())))


def warnings(run: Run) -> Section:
    found: list[Block] = [Text(text, "warning") for text in _by_mode(run, lambda result: result.warnings)]
    notes = [Text(text, "note") for text in _by_mode(run, lambda result: result.notes)]
    return Section("Warnings", [*(found or [Text("There are no warnings.")]), *notes])


def audit(run: Run) -> Section:
    text = (
        "The run passed its audit: each bus and storage balances in each step, bounds hold, and the costs add up to "
        f"the total, all to {TOLERANCE:g} of their size. A component with equations of your own is held to the "
        "balance of its buses."
    )
    rows = [[MODE_TITLES[r.mode], f"{r.dataset.attrs['balance_error_mwh']:.2g}"] for r in run.results]
    unit = "MWh or m³" if has_water(run.first.dataset) else "MWh"
    return Section("Audit", [Text(text), Table("", ["Mode", f"Largest imbalance in one step, {unit}"], rows)])


def inputs(run: Run) -> Section:
    data = run.first.dataset
    scenario = json.loads(data.attrs["scenario"])
    parameters = list(flat(scenario.pop("components")))
    blocks: list[Block] = [Table("Scenario", ["Key", "Value"], list(flat(scenario)), text_columns=2)]
    rows = [
        [name, *(f"{float(f'{figure:.4g}'):,.10g}" for figure in (values.min(), values.mean(), values.max()))]
        for name, values in zip(data["parameter"].values.tolist(), data["input"].values, strict=True)
    ]
    if rows:
        note = "Each is in the unit of its parameter, such as MW, m³/h, EUR/MWh, °C, W/m², a share or a shape."
        blocks.append(Table("Series", ["Parameter", "Least", "Mean", "Most"], rows, notes=[note]))
    everything = Table("", ["Key", "Value"], parameters, text_columns=2)
    return Section("Inputs", [*blocks, Group([everything], folded="Parameters of all components")])


def credits(run: Run) -> Section:
    attrs = run.first.dataset.attrs
    lines = [f"Data: {attrs['data_source']}.", attrs["synthetic"], *json.loads(attrs["credits"])]
    return Section("Data", [Text(line) for line in lines if line])


SECTIONS = [key_figures, regions, shadow_prices, flows, details, savings, components, accounts]
SECTIONS += [warnings, audit, inputs, credits]


def result_page(subject: Result | Comparison) -> Page:
    """All sections, and the series that they put into the store."""
    run = Run(subject)
    sections, attrs = [section(run) for section in SECTIONS], run.first.dataset.attrs
    modes = {result.mode: MODE_TITLES[result.mode] for result in run.results}
    span = run.first._heading().removeprefix(f"{attrs['name']}: ")
    count = len(_by_mode(run, lambda result: result.warnings))
    notices = [attrs["synthetic"], f"Read the {count} warning{'s' * (count > 1)} below." * bool(count)]
    subtitle = f"{' and '.join(modes.values()).capitalize()}, {span}, {attrs['zone']}"
    return Page(attrs["name"], subtitle, list(filter(None, notices)), sections, modes, run.store.packed(), run.regions)


def _by_mode(run: Run, texts: Callable[[Result], list[str]]) -> list[str]:
    """Each text once, with its mode before it unless it holds for all."""
    lines = (
        text if all(text in texts(other) for other in run.results) else f"{MODE_TITLES[result.mode]}: {text}"
        for result in run.results
        for text in texts(result)
    )
    return list(dict.fromkeys(lines))


def _numbers(values: Iterable[float], scale: float) -> list[str]:
    return [number(value, scale) if value else "–" for value in values]


def _money_table(title: str, frame: pd.DataFrame, total: str) -> Table:
    unit, scale = readable_unit(float(abs(frame.to_numpy()).max(initial=0.0)), "EUR")
    rows = [[name, *_numbers(values, scale)] for name, *values in frame.itertuples(name=None)]
    return Table(f"{title}, {unit}", ["Component", *frame.columns], [*rows, [total, *_numbers(frame.sum(), scale)]])
