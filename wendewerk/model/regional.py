"""A result by region, and what passes between the regions, from its dataset alone."""

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.errors import InputError
from wendewerk.model.figures import TOTALS, by_component, shadow_prices

#: The row of what belongs to no region, such as the lines between them.
SHARED = "(shared)"


def has_regions(dataset: xr.Dataset) -> bool:
    """Whether its scenario has regions."""
    return "region" in dataset.coords


def regional_frames(dataset: xr.Dataset) -> dict[str, pd.DataFrame]:
    """Those of `regions`, `links` and `shadow_prices` that it has. A lone cap on CO2 has its price in the summary."""
    frames = {"regions": by_region(dataset)} if has_regions(dataset) else {}
    frames["links"] = by_link(dataset)
    if has_regions(dataset) or "shadow_price" in dataset:
        frames["shadow_prices"] = shadow_prices(dataset)
    return {name: frame for name, frame in frames.items() if len(frame)}


def by_region(dataset: xr.Dataset) -> pd.DataFrame:
    """A row for each region, and one for what is in none. The columns add up to the summary's figures."""
    if not has_regions(dataset):
        raise InputError("This result has no regions, as its scenario has none.")
    table = by_component(dataset)
    owners = pd.Series(dataset["component_region"].values, table.index).replace("", SHARED)
    names = pd.Index([*dataset["region"].values.tolist(), *[SHARED] * bool((owners == SHARED).any())], name="region")

    def total(column: str, category: str | None = None) -> pd.Series:
        values = table[column].where(table["category"] == category, 0.0) if category else table[column]
        return values.groupby(owners).sum().reindex(names, fill_value=0.0)

    links = by_link(dataset)
    crossing = links[links["from_region"] != links["to_region"]]
    sent, received = (pd.Series(0.0, names) for _ in range(2))
    for link in crossing.itertuples():
        ends = (
            (link.from_region, link.to_region, link.forward_mwh),
            (link.to_region, link.from_region, link.backward_mwh),
        )
        for start, end, energy in ends:
            sent[start] = sent.get(start, 0.0) + energy
            received[end] = received.get(end, 0.0) + (energy and energy * (1 - link.losses_mwh / link.sent_mwh))
    figures = {
        "cost_eur": total("cost_eur"),
        "emissions_t": total("emissions_t"),
        **{name: total(*source) for name, source in TOTALS.items() if source[0] in table},
        "received_mwh": received,
        "sent_mwh": sent,
    }
    return pd.DataFrame(figures, index=names.append(sent.index.difference(names))).fillna(0.0).rename_axis("region")


def by_link(dataset: xr.Dataset) -> pd.DataFrame:
    """A row for each line or pipeline: its ends, its capacity, and the energy that it sends each way."""
    dt, table, buses = dataset.attrs["step_hours"], by_component(dataset), dataset["bus"].values.tolist()
    regions = dataset["bus_region"].values.tolist() if has_regions(dataset) else [""] * len(buses)
    rows = {}
    for name in table.index[table["category"] == "transport"]:
        joined = np.flatnonzero(dataset["connection_component"].values == name)[:2]
        if len(joined) < 2:  # a user's own component may carry energy out of the system
            continue
        ends = [buses.index(bus) for bus in dataset["connection_bus"].values[joined]]
        sent = np.maximum(-dataset["flow"].values[joined], 0).sum(axis=1) * dt
        rows[name] = (
            str(dataset["carrier"].values[ends[0]]),
            *(buses[end] for end in ends),
            *(regions[end] or SHARED for end in ends),
            table["capacity_mw"][name],
            *sent,
            sent.sum(),
            table["losses_mwh"][name],
            table["cost_eur"][name],
        )
    columns = [
        "carrier",
        "from_bus",
        "to_bus",
        "from_region",
        "to_region",
        "capacity_mw",
        "forward_mwh",
        "backward_mwh",
    ]
    columns += ["sent_mwh", "losses_mwh", "cost_eur"]
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="link"), columns)
