import pandas as pd
import pytest
from builders import demand, source, system

import wendewerk as ww
from wendewerk.app.draft import Draft
from wendewerk.app.forms import changes_of
from wendewerk.app.tasks import preview
from wendewerk.components.base import TYPES
from wendewerk.scenarios.reading import bundled_names


def texts(draft, name):
    return {field["key"]: field["value"] for field in draft.form(name)["fields"]}


@pytest.mark.parametrize("name", bundled_names())
def test_every_value_of_a_bundled_scenario_survives_being_typed_again(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    draft = Draft(original := ww.load(name).with_values({"time.steps": 4}))
    for key, component in original.components.items():
        blank = draft.form(None, component.type)
        typed = changes_of(type(component), texts(draft, key), blank)
        assert type(component)(**typed).spelled_out() == component.spelled_out()
    shown = set()
    for region in draft.view(None)["regions"] or [None]:
        boxes = draft.view(region)["sketch"]["boxes"]
        assert len({(box["gap"], box["row"]) for box in boxes}) == len(boxes)
        shown |= {box["name"] for box in boxes}
    assert shown == set(original.components)


def test_each_type_has_a_form_with_help_for_each_field():
    draft = Draft(system({"load": demand([1])}))
    for kind in (kind for kind, owner in TYPES.items() if owner.__module__.startswith("wendewerk.")):
        assert [field["key"] for field in draft.form(None, kind)["fields"] if not field["help"]] == []


def test_a_refused_form_changes_nothing_and_a_series_outlasts_other_edits():
    prices = pd.Series([10.0, 30.0], pd.date_range("2024", periods=2, freq="h", tz="Europe/Berlin"))
    draft = Draft(before := system({"load": demand(1), "mains": source(prices)}))
    assert texts(draft, "mains")["variable_cost"] == "(a series of 2 values)"
    with pytest.raises(ww.InputError, match="^capacity: "):
        draft.edit("mains", texts(draft, "mains") | {"capacity": "3 MWh", "emissions": "1"})
    assert draft.scenario is before
    draft.edit("mains", texts(draft, "mains") | {"emissions": "1"})
    assert ww.optimize(draft.scenario).summary[["total_cost_eur", "emissions_t"]].tolist() == [40, 2]
    draft.undo()
    assert draft.scenario is before


def test_a_scenario_may_pass_through_a_state_that_cannot_run():
    draft = Draft(ww.load("germany-2050").with_values({"time.steps": 4}))
    draft.edit("heat_pump", {"share": "20 %"})
    assert "add up to 102.5 %" in draft.view(None)["problem"]
    draft.edit("infrared_heater", {"share": "15 %"})
    assert draft.view(None)["problem"] == ""


def test_settings_buses_and_priorities():
    draft = Draft(ww.load("germany-2050").with_values({"time.steps": 4}))
    draft.edit(None, texts(draft, None) | {"limits.co2": "", "time.steps": "6", "name": "2030"})
    assert (draft.scenario.limits.co2, draft.system.time.steps, draft.scenario.name) == (None, 6, "2030")
    draft.reorder(["pumped_hydro", "battery"])
    assert draft.view(None)["priorities"][1] == {"title": "Storages", "names": ["pumped_hydro", "battery"]}
    with pytest.raises(ww.InputError, match="no bus 'methane'"):
        draft.set_bus("methane", None)
    draft.set_bus("chill", "cold")
    assert draft.scenario.buses["chill"] == "cold"


def test_the_page_does_not_point_to_the_command_line():
    notes = " ".join(preview(ww.load("germany-2050").with_values({"time.steps": 24}))["notes"])
    assert ("For real data, choose it under Data." in notes, "--data" in notes) == (True, False)
