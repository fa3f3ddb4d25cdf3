"""What levies and grants share: money that changes hands on account of another component."""

import re
from typing import ClassVar

from wendewerk.components.base import Component
from wendewerk.components.linear import Flow
from wendewerk.components.system import System
from wendewerk.core.errors import InputError

#: The kinds of cost that are not transfers, and the names that the summary has already.
_TAKEN = ("investment", "fixed", "variable", "co2", "total_cost", "cost_error_bound", "purchases", "sales")


class Transfer(Component):
    """A payment to or from the state or a grid company. It moves no energy."""

    category: ClassVar[str] = "other"
    references: ClassVar[tuple[str, ...]] = ("component",)

    component: str
    """The component that it applies to."""
    kind: str
    """The kind of cost under which results show it."""

    def check_values(self) -> None:
        if not re.fullmatch(r"[a-z][a-z0-9_]*", self.kind):
            raise InputError(f"kind: '{self.kind}' is not a word of small letters, digits and _, such as grid_fee.")
        if self.kind in _TAKEN:
            raise InputError(f"kind: '{self.kind}' has another meaning in results. Choose another word.")

    def flows(self, system: System) -> list[Flow]:
        return []

    def subject(self, system: System) -> Component:
        """The component that it applies to."""
        return system.components[self.component]
