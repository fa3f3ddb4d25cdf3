"""Figures and series with namesakes summed over the regions and the years of building."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.model.namesakes import common_names, regions_of
from wendewerk.model.result import Result
from wendewerk.output.colours import LOSS, colours_of
from wendewerk.output.ledger import TRANSPORT_LOSSES, check_region


def summed(dataset: xr.Dataset, rows: Any, region: str | None = None) -> tuple[Any, dict[str, str]]:
    """A series or a table by component as one by common name, of all regions or of one, and the rows' colours."""
    check_region(dataset, region)
    common, homes = common_names(dataset, region=region), regions_of(dataset, "component")
    own = rows.loc[[name for name in rows.index if region in (None, homes[name])]]
    return sums(own, common), {common[name]: colour for name, colour in colours_of(dataset).items()}


def sums(rows: Any, common: Mapping[str, str]) -> Any:
    """The rows summed by common name. A sum with a NaN in it, such as a size without a limit, is NaN."""
    return rows.groupby(common, sort=False).sum().mask(rows.isna().groupby(common, sort=False).any())


def summed_flows(
    result: Result, buses: Sequence[str], colours: Mapping[str, str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """What feeds some buses together, and the columns' colours. Of a link between two of them, its loss remains."""
    data = result.dataset
    homes = {regions_of(data, "bus")[bus] for bus in buses}
    common = common_names(data, region=(homes.pop() or None) if len(homes) == 1 else None)
    rows = np.isin(data["connection_bus"].values, buses)
    owners, category = data["connection_component"].values[rows].tolist(), data["category"].to_pandas()
    within = {name for name in owners if category[name] == "transport" and owners.count(name) > 1}
    labels = [TRANSPORT_LOSSES if name in within else common[name] for name in owners]
    table = pd.DataFrame(data["flow"].values[rows], columns=result.index).groupby(np.array(labels), sort=False).sum().T
    return table, {label: LOSS if name in within else colours[name] for name, label in zip(owners, labels, strict=True)}
