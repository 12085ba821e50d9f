"""Tables of limits in a settings section."""

from analytics.fleet.core.settings import Section
from analytics.fleet.core.wording import GAS_FORMULAS

Cells = dict[str, dict[str, float]]


def check_cells(section: Section) -> None:
    """Every table must keep its default's rows and columns, and hold nothing negative."""
    for name, field in type(section).model_fields.items():
        if not isinstance(field.default, dict):
            continue
        cells: Cells = getattr(section, name)
        if _layout(cells) != _layout(field.default):
            raise ValueError(f"{field.title}: every cell needs a value")
        for row, values in cells.items():
            if min(values.values()) < 0:
                raise ValueError(f"{field.title}: {GAS_FORMULAS.get(row, row)} cannot be negative")


def _layout(cells: Cells) -> dict[str, set[str]]:
    return {row: set(values) for row, values in cells.items()}
