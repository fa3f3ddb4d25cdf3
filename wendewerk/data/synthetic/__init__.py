"""The built-in year: generated series that resemble Germany in 2024. Private; see docs/synthetic-year.md."""

from wendewerk.data.synthetic.year import synthetic_year

__all__ = ["synthetic_year"]
