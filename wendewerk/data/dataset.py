"""The named series that a scenario's `{column: ...}` entries draw on."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

SYNTHETIC_NOTICE = (
    "Based on synthetic data, not on measurements. For real data, pass --data smard:2024 "
    "(in Python: data='smard:2024')."
)


@dataclass(frozen=True, eq=False)
class Data:
    """Series by name, with what is known about them.

    Each series has its own span and step: a zoned, sorted, evenly spaced index of interval starts, and NaN
    where a value is missing.
    """

    columns: Mapping[str, pd.Series]
    #: By column: MW, EUR/MWh, degC, W/m2, m/s, or "1" for a share. Absent where the file does not say.
    units: Mapping[str, str] = field(default_factory=dict)
    #: Where the data came from, as shown to the user.
    label: str = ""
    #: The columns that are generated, not measured.
    synthetic: frozenset[str] = frozenset()
    #: By column: what was done to it (clipped, extrapolated). A result repeats those of the columns it uses.
    notes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: The credit lines that the publishers' licences ask for.
    credits: tuple[str, ...] = ()
