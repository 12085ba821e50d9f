"""Hold each column's values against the meaning that its header gives it.

What cannot be the reading is left out with the reason; what only might not be is asked about. The
thresholds are ours, and lie far from anything that oil in service gives.
"""

from dataclasses import replace

import numpy as np

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.source import (
    Source,
    glance,
    is_answered,
    known_numbers,
    usual_size,
)
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import shorten
from analytics.records.readers.part import IGNORE, Part
from analytics.records.readers.tables.measurements import MEASUREMENTS
from analytics.records.tables import FAULT_GASES, GASES, OIL_TESTS

GAS_UNITS = {
    "%": "Percent by volume of the oil",
    "ppm": "ppm, as they stand",
    IGNORE: "No concentrations: leave them out",
}
_HIGHEST_GRADE = 6
_NEVER_GRADE_SIZED = ("bdv", "ift", "dp", "acidity", "co2", "o2", "n2")
_TEMPERATURES = ("hot_spot", "top_oil", "ambient", "oil_temperature")
# The median of a real column lies within these, whatever the state of the fleet.
_USUAL = {"water": (0.3, 1000), "bdv": (5, 150), "ift": (4, 80), "acidity": (0, 2), "dp": (50, 2e3)}
_OTHER_UNITS = {"bdv": (5e3, 15e4), "ift": (0.004, 0.08)}  # volts and N/m, which are converted
# Of each pair the first is the smaller, by this factor at the least if the two are swapped.
_ORDERED = (("co", "co2", 3.0), ("o2", "n2", 1.5), ("top_oil", "hot_spot", 1.15))


def plausible(sources: list[Source], part: Part) -> list[Source]:
    """The sources to read. Those that are asked about stay, for the preview."""
    if part.is_export:
        return sources
    readings = [s for s in sources if s.column.name in (*MEASUREMENTS, *_TEMPERATURES)]
    numbers = {s.field.header: known_numbers(s.field) for s in readings}
    doubted = [s for s in readings if not is_answered(s.field, part)]
    doubted = [s for s in doubted if len(numbers[s.field.header])]
    graded = [s for s in doubted if _are_grades(numbers[s.field.header]) and s.unit != "%"]
    gases = [s for s in doubted if s.column.name in GASES and not _has_rival(s, graded, readings)]
    gases = [s for s in gases if _may_be_misread(s, numbers[s.field.header])]
    gas_unit = _unit_of_all_gases(gases, numbers, part)
    kept = []
    for source in sources:
        if gas_unit and _among(source, gases):
            if gas_unit == IGNORE:
                part.uses[source.field.header].remark = "left out by you"
            else:
                kept.append(replace(source, unit=gas_unit))
        elif not _among(source, doubted):
            kept.append(source)
        elif cause := _misfit(source, numbers[source.field.header], graded, readings):
            _leave_out(source, cause, part)
        else:
            _ask_if_odd(source, numbers[source.field.header], part)
            kept.append(source)
    _warn_of_swaps([source for source in doubted if _among(source, kept)], part)
    return kept


def _among(source: Source, sources: list[Source]) -> bool:
    return any(source is other for other in sources)


def _are_grades(values: Array) -> bool:
    return bool(
        (values % 1 == 0).all() and values.min() >= 0 and 0 < values.max() <= _HIGHEST_GRADE
    )


def _has_rival(source: Source, graded: list[Source], readings: list[Source]) -> bool:
    """Whether the source holds grades, and another column of the same name holds results."""
    return _among(source, graded) and any(
        other.column is source.column
        and (other.extra == source.extra or not other.extra)
        and other.unit != "%"
        and not _among(other, graded)
        and _disagree(source, other)
        for other in readings
    )


def _disagree(one: Source, other: Source) -> bool:
    """A rounded copy, or a second method that fills gaps, is no grade."""
    own, theirs = glance(one.field), glance(other.field)
    return bool((np.abs(own - theirs) > 0.5).any())


def _misfit(source: Source, values: Array, graded: list[Source], readings: list[Source]) -> str:
    name, count = source.column.name, len(values)
    span = f"{values.min():g} to {values.max():g}" if np.ptp(values) else f"{values[0]:g}"
    # The air may stay at 0 and 1 °C for some hours.
    least = 24 if name == "ambient" else 3
    if name in _TEMPERATURES and count >= least and np.isin(values, (0, 1)).all():
        return "it holds only 0 and 1, as a contact does"
    if not _among(source, graded) or name not in (*GASES, *OIL_TESTS):
        return ""
    tests = [s for s in graded if s.column.name in OIL_TESTS and s.column.name != "colour"]
    never = [s for s in tests if s.column.name in _NEVER_GRADE_SIZED]
    if (
        (count >= 3 and _has_rival(source, graded, readings))
        or (name in ("bdv", "ift", "dp") and (count >= 3 or len(never) > 1))
        or (_among(source, tests) and len(never) > 1)
    ):
        return f"it holds only scores of {span}"
    return ""


def _leave_out(source: Source, cause: str, part: Part) -> None:
    header, label = source.field.header, source.column.label.lower()
    part.uses[header].remark = f"not {label}: {cause}"
    part.warn(f"“{header}” was not read as {label}: {cause}.")


def _ask_if_odd(source: Source, values: Array, part: Part) -> None:
    column, header = source.column, source.field.header
    name, usual = column.name, usual_size(values)
    low, high = _USUAL.get(name, (0, np.inf))
    least, most = _OTHER_UNITS.get(name, (0, 0))
    converted = source.unit not in (None, column.unit, "mg/kg") or source.field.units is not None
    if converted or (source.unit is None and least <= usual <= most):
        return
    if name in ("bdv", "ift", "acidity") and _are_grades(values) and values.min() > 0:
        oddity = "which look like scores"
    elif usual < low or (usual > high and len(values) >= 3):
        oddity = f"which is far from any {column.label.lower()} in {column.unit or 'service'}"
    elif name == "load_pu" and len(values) >= 12 and set(values.tolist()) == {0, 1}:
        oddity = "and only 0 and 1, as a breaker's state does"
    elif name in GASES and len(values) >= 10 and (values < 0).mean() > 0.4 and values.max() > 1:
        oddity = "and is often below zero, as changes or scaled values are"
    else:
        return
    stated = f" in {column.unit}" if column.unit else ""
    choices = {IGNORE: "No, leave it out", name: f"Yes, read it as it stands{stated}"}
    text = f"“{header}” holds values such as {usual:g}, {oddity}. Is it {column.label.lower()}?"
    part.doubtful[header] = name
    part.ask(Question(f"column:{header}", text, choices))


def _may_be_misread(gas: Source, values: Array) -> bool:
    beside = gas.field.units.sample(20) if gas.field.units else []
    stated = gas.unit not in (None, "ppm") or any(
        unit_named(t) not in (None, "ppm") for t in beside
    )
    stated |= any("%" in text for text in gas.field.cells.sample(20))
    return not stated and (gas.column.name not in ("o2", "n2") or values.max() <= 100)


def _unit_of_all_gases(gases: list[Source], numbers: dict[str, Array], part: Part) -> str | None:
    """The user's word on gases that cannot be ppm. It never touches a later file's that can."""
    if (doubt := _doubt_about_gases(gases, numbers)) is None:
        return None
    text, order = doubt
    question = Question("gases", text, {unit: GAS_UNITS[unit] for unit in order})
    return part.answer("gases", GAS_UNITS) or part.ask(question) or "ppm"


def _doubt_about_gases(
    gases: list[Source], numbers: dict[str, Array]
) -> tuple[str, tuple[str, ...]] | None:
    columns = {s.column.name: numbers[s.field.header] for s in gases}
    # Oxygen and nitrogen are often in percent beside gases in ppm.
    columns = {name: values for name, values in columns.items() if name not in ("o2", "n2")}
    if len(columns) < 3:
        return None
    values = np.concatenate(list(columns.values()))
    rows, top = max(map(len, columns.values())), values.max()
    headers = shorten(", ".join(s.field.header for s in gases), 50)
    no_oxides = "co2" in columns and 0 < columns["co2"].max() < 10
    varied = rows >= 4 and sum(np.ptp(column) > 0 for column in columns.values()) >= 2
    if _are_grades(values) and ((no_oxides and top <= 5) or (varied and values.min() >= 1)):
        text = f"The gases ({headers}) hold only {values.min():g} to {top:g}."
        return f"{text} These look like condition classes, not ppm. Which are they?", (
            IGNORE,
            "ppm",
        )
    if sum((column < 0).mean() > 0.25 for column in columns.values()) >= 3:
        text = f"The gases ({headers}) are often below zero, as scaled values or logarithms are."
        return f"{text} Are they concentrations?", (IGNORE, "ppm")
    if _are_shares([s for s in gases if s.column.name in FAULT_GASES]):
        text = f"In each row the gases ({headers}) add up to the same whole, as shares do."
        return f"{text} Are they concentrations?", (IGNORE, "ppm")
    small = 0 < top < 0.1 or (0 < top <= 1 and (rows >= 5 or "co" in columns))
    found = values[values > 0]
    small |= len(found) >= 12 and top < 20 and bool(np.percentile(found, 75) < 0.1)
    if small or (no_oxides and top < 10 and (values % 1).any()):
        text = f"No value of the gases ({headers}) is above {top:g}, which is too little for ppm."
        return f"{text} Are the gases in percent?", ("%", "ppm", IGNORE)
    return None


def _are_shares(gases: list[Source]) -> bool:
    """Duval's triangle takes shares of three gases, and his pentagon of five."""
    triangle = [s for s in gases if s.column.name in ("ch4", "c2h4", "c2h2")]
    for chosen in (gases, triangle):
        if len(chosen) >= 3:
            sums = np.unique([glance(source.field) for source in chosen], axis=1).sum(axis=0)
            sums = sums[sums > 0]
            wholes = (np.isclose(sums, whole, rtol=0.011).mean() for whole in (1, 100))
            if len(sums) >= 3 and max(wholes) > 0.9:
                return True
    return False


def _warn_of_swaps(sources: list[Source], part: Part) -> None:
    plain = {s.column.name: s for s in reversed(sources) if not s.extra}
    for smaller, larger, factor in _ORDERED:
        if smaller not in plain or larger not in plain or plain[smaller].unit != plain[larger].unit:
            continue
        one, other = plain[smaller], plain[larger]
        low, high = glance(one.field), glance(other.field)
        both = (low > 0) & (high > 0)
        if both.sum() >= 5 and (low[both] > factor * high[both]).mean() > 0.9:
            part.warn(
                f"“{one.field.header}” is above “{other.field.header}” in nearly every row, which "
                "is most unusual. Check that the two are not swapped, or in different units."
            )
