import re

import pytest
from jsonschema import Draft202012Validator
from samples.small_scenarios import VILLAGE

import wendewerk as ww
from wendewerk.scenarios.reading import BUNDLED
from wendewerk.scenarios.yaml_text import parse_yaml, read_yaml


@pytest.fixture(scope="module")
def validator():
    return Draft202012Validator(ww.json_schema())


@pytest.mark.parametrize("path", [VILLAGE, *sorted(BUNDLED.glob("*.yaml"))], ids=lambda path: path.stem)
def test_bundled_scenarios_are_valid(validator, path):
    assert [error.message for error in validator.iter_errors(read_yaml(path))] == []


def test_reference_scenarios_are_valid(validator, shared):
    design = (shared / "spec" / "design.md").read_text(encoding="utf-8")
    documents = [read_yaml(shared / "benchmark" / f"{name}.yaml") for name in ("dispatch", "expansion")]
    documents.append(parse_yaml(re.search(r"```yaml\n(.*?)```", design, re.DOTALL)[1]))
    assert [error.message for document in documents for error in validator.iter_errors(document)] == []


@pytest.mark.parametrize("word", ["interest_rate", "zone", "capacity", "column", "co2", "storage"])
def test_misspelt_words_are_rejected(validator, word):
    assert not validator.is_valid(parse_yaml(VILLAGE.read_text(encoding="utf-8").replace(word, word[:-1])))


@pytest.mark.parametrize(
    ("change", "valid"),
    [
        (None, True),
        ({"capacity": None}, True),
        ({"capacty": 1}, False),
        ({"type": "sink", "hours": 1}, False),
    ],
)
def test_keys_are_checked_in_a_scenario_that_extends(validator, change, valid):
    assert validator.is_valid({"extends": "home", "components": {"pv": change}}) is valid
