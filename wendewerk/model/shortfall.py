"""Words for a bus that cannot be balanced, the same in both modes."""

import numpy as np

from wendewerk.core.measures import ENERGY, Measure
from wendewerk.core.time import Array, TimeAxis
from wendewerk.core.units import readable, readable_unit


def describe_shortfall(bus: str, missing: Array, time: TimeAxis, measure: Measure = ENERGY) -> str:
    """`missing` is the MW or m3/h that the bus lacks in each step; negative where it has too much."""

    def rate(value: float) -> str:
        return f"{float(f'{value:.5g}'):,.10g} {readable_unit(1, measure.rate)[0]}"

    parts = []
    for amounts, fault in (
        (missing, "is short of supply"),
        (-missing, "has a surplus that nothing can take"),
    ):
        if not len(steps := np.flatnonzero(amounts > 0)):
            continue
        first = ", ".join(f"{rate(amounts[t])} at {time.label(t)} (step {t + 1})" for t in steps[:3])
        text = f"Bus '{bus}' {fault}: {first}"
        if len(steps) > 3:
            total = readable(amounts[steps].sum() * time.step_hours, measure.amount)
            text += f", and in {len(steps) - 3:,} more steps; at most {rate(amounts.max())}, in all {total}"
        parts.append(text + ".")
    return " ".join(parts)
