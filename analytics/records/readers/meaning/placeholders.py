"""Numbers that a database writes where it has no result."""

import numpy as np

from analytics.records.readers.meaning.quantities import Quantity
from analytics.records.readers.meaning.source import Group
from analytics.records.readers.part import Part, counted
from analytics.records.tables import FAULT_GASES

_NINES = (999, 9_999, 99_999, 999_999)
_ZERO_FILLED = ("water", "acidity", "colour", "dissipation", "furan")


def refuse_nines(quantities: dict[str, Quantity], group: Group, part: Part) -> None:
    """Three of a kind in a row are fillers. A lone one may be a saturated instrument, and stays."""
    nines = [np.isin(quantity.values, _NINES) for quantity in quantities.values()]
    rows = np.flatnonzero(np.logical_or.reduce(nines))
    values = {name: quantity.values[rows] for name, quantity in quantities.items()}
    for name, quantity in quantities.items():
        own, source = values[name], group.sources[name][0].field
        plain = np.isin(own, _NINES) & (quantity.typed is None or quantity.typed[rows] == "")
        high = plain & (own > _NINES[0])
        alike = sum(other == own for other in values.values()) >= 3
        filler = np.zeros(len(quantity.values), bool)
        filler[rows] = (plain & alike) | (high & (name == "water"))
        part.refuse(source, filler, "a placeholder, not a result")
        quantity.values[filler] = np.nan
        quantity.refused |= filler
        if name in (*FAULT_GASES, "furan") and (kept := int((high & ~alike).sum())):
            part.warn(
                f"{counted(kept, 'value')} of all nines in “{source.header}” kept. Exclude any "
                "sample in which that is a placeholder."
            )


def clear_zero_filled(quantities: dict[str, Quantity], part: Part) -> None:
    """Where 0 kV stands for a test not made, so does 0 furan, which would hide the last result."""
    marks = [quantities[name].zeros for name in ("bdv", "ift") if name in quantities]
    if not marks or not (unmade := np.logical_or.reduce(marks)).any():
        return
    count = 0
    for quantity in (quantities[name] for name in _ZERO_FILLED if name in quantities):
        rows = unmade & quantity.zeros
        quantity.values[rows] = np.nan
        count += int(rows.sum())
    if count:
        part.warn(f"{counted(count, 'zero')} among oil tests not made: taken as not measured.")
