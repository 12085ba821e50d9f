"""Numbers and signs that a database writes where it has no result."""

import numpy as np

from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.quantities import Quantity
from analytics.records.readers.meaning.source import Group
from analytics.records.readers.notation.words import squash
from analytics.records.readers.part import Part, counted
from analytics.records.tables import FAULT_GASES, GASES, HOT_DISSIPATION

_NINES = (999, 9_999, 99_999, 999_999)
_ALWAYS_FOUND = ("co2", "n2", "water", "bdv", "ift", "colour")
_ZERO_FILLED = ("water", "acidity", "colour", "dissipation", *HOT_DISSIPATION.values(), "furan")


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


def clear_not_available(quantities: dict[str, Quantity], group: Group, part: Part) -> None:
    """ "n.d." is "not detected", but also "non disponibile" or "no determinado".

    A row that has it for a test that always finds something uses it for tests not made. Beside a
    measured fault gas, another is still one that was not detected.
    """
    cells = {name: group.sources[name][0].field.cells for name in quantities}

    def marked(name: str) -> Array:
        texts = cells[name].texts
        short = np.flatnonzero(np.isin(np.strings.str_len(texts), (2, 3, 4, 5)) & (texts >= "N"))
        codes = [code for code in short if squash(str(texts[code])) == "nd"]
        return np.isin(cells[name].codes, codes)

    unmade = np.logical_or.reduce([marked(name) for name in _ALWAYS_FOUND if name in cells])
    if not unmade.any():
        return
    analysed = np.zeros(len(unmade), bool)
    for name in set(GASES) & set(quantities):
        analysed |= quantities[name].values > 0
    count = 0
    for name, quantity in quantities.items():
        rows = unmade & marked(name) & ~(quantity.values > 0)
        rows &= ~analysed if name in FAULT_GASES else True
        count += int(rows.sum())
        quantity.values[rows] = np.nan
        if quantity.typed is not None:
            quantity.typed[rows] = ""
    part.warn(f"“n.d.” in {counted(count, 'cell')} stands for a test not made: not measured.")


def clear_drop_outs(quantities: dict[str, Quantity], part: Part) -> None:
    """A logger that loses its signal writes 0 throughout, though oil is seldom at just 0 °C."""
    inside = [quantities[name].values for name in ("top_oil", "hot_spot") if name in quantities]
    if not inside or len(quantities) < 2 or not (inside[0] > 10).any():
        return
    rows = np.logical_and.reduce([quantity.zeros for quantity in quantities.values()])
    if count := int(rows.sum()):
        for quantity in quantities.values():
            quantity.values[rows] = np.nan
        part.warn(f"{counted(count, 'row')} with every value 0 skipped as a drop-out.")
