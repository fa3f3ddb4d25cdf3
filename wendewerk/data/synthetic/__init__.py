"""Generated years: one that resembles Germany in 2024, and a sunny site's. Private; see docs/synthetic-year.md."""

from wendewerk.data.synthetic.sunny import sunny_year, synthetic_notice
from wendewerk.data.synthetic.year import synthetic_year

__all__ = ["names_synthetic", "sunny_year", "synthetic_notice", "synthetic_year"]


def names_synthetic(source: object) -> bool:
    """Whether the source is `synthetic`, alone or with a colon. What follows the colon may still be faulty."""
    return isinstance(source, str) and source.partition(":")[0] == "synthetic"
