"""Words for a bus that cannot be balanced, the same in both modes."""

import numpy as np

from wendewerk.core.time import Array, TimeAxis
from wendewerk.core.units import readable


def describe_shortfall(bus: str, missing: Array, time: TimeAxis) -> str:
    """`missing` is the MW that the bus lacks in each step; negative where it has too much."""
    parts = []
    for amounts, fault in (
        (missing, "is short of supply"),
        (-missing, "has a surplus that nothing can take"),
    ):
        if not len(steps := np.flatnonzero(amounts > 0)):
            continue
        first = ", ".join(f"{_megawatts(amounts[t])} at {time.label(t)} (step {t + 1})" for t in steps[:3])
        text = f"Bus '{bus}' {fault}: {first}"
        if len(steps) > 3:
            energy = readable(amounts[steps].sum() * time.step_hours, "MWh")
            text += f", and in {len(steps) - 3:,} more steps; at most {_megawatts(amounts.max())}, in all {energy}"
        parts.append(text + ".")
    return " ".join(parts)


def _megawatts(power: float) -> str:
    return f"{float(f'{power:.5g}'):,.10g} MW"
