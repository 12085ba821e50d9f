"""Decide from a whole column how its dates are written."""

import numpy as np

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.notation.dates import NO_DATE, Dates, Form, parse_dates, parse_times
from analytics.records.readers.part import Field, Part, counted

DATE_ORDERS = {"day": "Day first", "month": "Month first", "year": "Year first"}
_NULL_TIME = np.datetime64("1970-01-01")  # what many systems write for no date
_FLAGS = "--day-first or --month-first"


def read_timestamps(dates: Field, times: Field | None, part: Part, needed: bool) -> Array:
    """Each row's time, or NaT. Dates that are not `needed` are left out rather than asked about."""
    parsed = parse_dates(dates.cells, partial=True)
    stamps = _in_order(parsed, dates, part, needed)[dates.cells.codes]
    if not part.is_export:
        stamps[stamps == _NULL_TIME] = NO_DATE
    if times is not None:
        clock = parse_times(times.cells)
        untimed = (stamps == stamps.astype("datetime64[D]")) & ~np.isnan(clock)
        stamps[untimed] += clock[untimed].astype("timedelta64[us]")
        if unread := int((np.isnan(clock) & times.cells.filled).sum()):
            part.warn(f"{counted(unread, 'cell')} in “{times.header}” gave no time of day.")
    if parsed.zoned:
        part.warn("Times with a zone were converted to UTC.")
    if (parsed.forms == Form.MONTH_ONLY).any():
        part.warn("Dates without a day were put on the first of the month.")
    if years := int(
        ((parsed.forms == Form.YEAR_ONLY)[dates.cells.codes] & ~np.isnat(stamps)).sum()
    ):
        part.warn(
            f"{counted(years, 'row')} with only a year in “{dates.header}”: the day is not known, "
            "and 1 January stands for it."
        )
    if future := int(_in_future(stamps).sum()):
        part.warn(f"{counted(future, 'row')} dated in the future, up to {np.nanmax(stamps)!s:.10}.")
    return stamps


def mistyped_year(stamps: Array) -> Array:
    """A sample of 2099 would stand as the latest for good."""
    return np.asarray(stamps > np.datetime64("today") + np.timedelta64(366, "D"))


def _in_future(stamps: Array) -> Array:
    return np.asarray(stamps > np.datetime64("today") + np.timedelta64(2, "D"))


def _in_order(parsed: Dates, source: Field, part: Part, needed: bool) -> Array:
    is_open = parsed.forms == Form.OPEN
    if not is_open.any():
        return parsed.read("day")
    if needed:
        _check_swapped(parsed, source, part)
    orders = ["day", "month", *(["year"] if parsed.short_years else [])]
    readings = {order: parsed.read(order) for order in orders}
    given = part.answer("date_order", DATE_ORDERS)
    fitting = _fitting(readings, parsed, source)
    if given in fitting or (given == "year" and given in readings):
        order = given
    elif len(fitting) == 1:
        order = fitting[0]
        if given:
            part.warn(
                f"The dates in “{source.header}” can only be {order} first, and were read so."
            )
    else:
        differing = np.logical_or.reduce(
            [_differ(readings[fitting[0]], readings[o]) for o in fitting]
        )
        agreed = np.fmin.reduce([readings[order] for order in fitting])
        if not differing.any():
            return np.asarray(agreed)
        if not needed:
            return np.where(differing, NO_DATE, agreed)
        if fitting == ["day", "month"] and parsed.dotted and _all_read(readings["day"], agreed):
            order = "day"  # no country writes month first with dots
        else:
            order = part.ask(_question(source, readings, fitting, differing)) or fitting[0]
    part.facts["date_order"] = order
    return readings.get(order, readings["day"])


def _differ(one: Array, other: Array) -> Array:
    return np.asarray((one != other) & ~np.isnat(one) & ~np.isnat(other))


def _all_read(reading: Array, agreed: Array) -> bool:
    return bool((np.isnat(reading) == np.isnat(agreed)).all())


def _fitting(readings: dict[str, Array], parsed: Dates, source: Field) -> list[str]:
    """The orders that the column allows. One slip among many dates does not keep an order open."""
    valid = {order: ~np.isnat(stamps) for order, stamps in readings.items()}
    day_only = int((valid["day"] & ~valid["month"]).sum())
    month_only = int((valid["month"] & ~valid["day"]).sum())
    fitting = ["day"] * (month_only <= 10 * day_only or not month_only)
    fitting += ["month"] * (day_only <= 10 * month_only or not day_only)
    if "year" in readings and valid["year"].sum() >= max(valid[o].sum() for o in fitting):
        usual = readings[fitting[0]]
        dashed = "-" in str(source.cells.texts[(parsed.forms == Form.OPEN).argmax()])
        odd = _in_future(usual).any() or valid["year"].sum() > valid[fitting[0]].sum()
        # Read the wrong way round, the days of a few weeks scatter over thirty years.
        scattered = _span(usual) > 20 * _span(readings["year"]) and _span(usual) > 8 * 365
        if (dashed or odd or scattered) and not _in_future(readings["year"]).any():
            fitting.append("year")
    return fitting


def _span(stamps: Array) -> float:
    known = stamps[~np.isnat(stamps)]
    return float((known.max() - known.min()) / np.timedelta64(1, "D")) if len(known) else 0.0


def _question(
    source: Field, readings: dict[str, Array], fitting: list[str], differing: Array
) -> Question:
    row = int(differing[source.cells.codes].argmax())
    code = source.cells.codes[row]
    choices = {
        order: f"{DATE_ORDERS[order]}: {day.day} {day:%B %Y}"
        for order in fitting
        if (day := readings[order][code].item())
    }
    text = (
        f"The dates in “{source.header}” are ambiguous: “{source.cells[row]}” in row "
        f"{source.lines[row]} reads {' or '.join(f'{order} first' for order in choices)}."
    )
    flags = _FLAGS + (", or --answer date_order=year" if "year" in choices else "")
    return Question("date_order", text, choices, flags)


def _check_swapped(parsed: Dates, source: Field, part: Part) -> None:
    """A spreadsheet in the wrong locale converts days 1 to 12, swapped, and leaves the rest."""
    is_open, fixed = parsed.forms == Form.OPEN, parsed.forms == Form.FIXED
    if fixed.sum() < 3 or (parsed.numbers[fixed, 2] > 12).any():
        return
    if (parsed.numbers[is_open, :2].max(axis=1) > 12).all() and (
        parsed.numbers[fixed, 0] != 1970
    ).all():
        text = (
            f"In “{source.header}” every date up to the 12th is a spreadsheet date and every later "
            "one is text, so the spreadsheet may have swapped day and month in the former."
        )
        choices = {"swap": "Swap them back", "keep": "They are right as they are"}
        if part.ask(Question("swapped_dates", text, choices)) == "swap":
            parsed.numbers[fixed, 1:] = parsed.numbers[fixed, :0:-1]
