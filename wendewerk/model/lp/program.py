"""A linear program as arrays."""

from dataclasses import dataclass
from typing import Any

from wendewerk.core.time import Array


@dataclass
class Program:
    """Minimise cost x + offset, with row_lower <= matrix x <= row_upper and lower <= x <= upper."""

    cost: Array
    lower: Array
    upper: Array
    matrix: Any
    row_lower: Array
    row_upper: Array
    offset: float = 0.0
    #: Which columns must be whole numbers, if any.
    integer: Any = None
