"""Options that take one value or several."""

from collections.abc import Iterable, Mapping


def listed(values: object) -> list[object]:
    """Several values, or a single one, as a list."""
    several = isinstance(values, Iterable) and not isinstance(values, str | Mapping) and getattr(values, "ndim", True)
    return list(values) if several and isinstance(values, Iterable) else [values]
