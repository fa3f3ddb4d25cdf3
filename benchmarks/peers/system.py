"""The benchmark's scenario file as plain values, for the peers. It needs only pandas and PyYAML."""

import json
import sys
from pathlib import Path

import pandas as pd
import yaml


def read(path):
    """The buses, the components with their series as arrays, the number of hours, and the CO2 cap in t."""
    document, tables = yaml.safe_load(Path(path).read_text()), {}

    def filled(value):
        if not isinstance(value, dict):
            return value
        if "file" not in value:
            return {key: filled(item) for key, item in value.items()}
        if value["file"] not in tables:
            tables[value["file"]] = pd.read_csv(Path(path).parent / value["file"])
        return tables[value["file"]][value["column"]].to_numpy()

    components = filled(document["components"])
    amount, unit = document["limits"]["co2"].split()
    return document["buses"], components, len(next(iter(tables.values()))), float(amount) * {"Mt": 1e6}[unit]


def finish(cost=None):
    """Print the outcome as the last line."""
    sys.stdout.flush()
    print("\n" + json.dumps({} if cost is None else {"cost": float(cost)}))
