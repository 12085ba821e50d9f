"""Dates and times as they are typed, in each language, with spreadsheet serials and zones."""

import re
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analytics.records.aliases import entries, section, split_names
from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.notation.digit_patterns import Shape, shapes_of
from analytics.records.readers.notation.words import fold

NO_DATE = np.datetime64("NaT", "us")
_SECOND = 1_000_000
_SERIAL_ZERO = -25_569  # 1899-12-30, in days from 1970
_YEARS = (1920, 2200)  # outside lie placeholders such as 1900-01-01 and 9999-12-31

_MONTHS = [
    {fold(name) for names in month for name in split_names(names)}
    for month in zip(*(year.split(";") for year in section("calendar")["months"]), strict=True)
]
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_FILLER = frozenset(map(fold, entries("calendar", "filler")))
_ZONE_HOURS = {
    "Z": 0,
    "UTC": 0,
    "GMT": 0,
    "WET": 0,
    "BST": 1,
    "CET": 1,
    "MEZ": 1,
    "CEST": 2,
    "MESZ": 2,
    "EET": 2,
    "EEST": 3,
    "EST": -5,
    "EDT": -4,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
    "BRT": -3,
    "MSK": 3,
    "WIB": 7,
    "WITA": 8,
    "WIT": 9,
    "JST": 9,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
    # These name several zones; the clock time is kept.
    "CST": 0,
    "IST": 0,
    "AST": 0,
}
_CLOCK = (
    r"(?:(?P<noon>[上下])午 ?)?(?P<hour>\d{1,2})"
    r"(?:[:h时]|(?<=[ -]\d\d)\.(?=\d\d\.\d\d)|(?<=\d{4} \d\d)\.)(?P<minute>\d\d)分?"
    r"(?:[:.](?P<second>\d\d)(?:[.,:](?P<fraction>\d{1,6})\d*)?秒?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr)?"
)
_ZONE = (
    rf" ?(?P<zone>{'|'.join(_ZONE_HOURS)})?"
    r" ?(?:(?P<sign>[+-])(?P<zone_hour>\d\d?):?(?P<zone_minute>\d\d)?)?"
)
_FLAGS = re.IGNORECASE | re.ASCII
_AT = r"[T ,_:-]+|(?<=日)|,? (?:at|um|à|às|a las|alle|ore|pukul|jam|в) "
_TIMED = re.compile(rf"(?P<date>.{{5,}}?[\d日г]\.?)(?:{_AT}){_CLOCK}{_ZONE}", _FLAGS)
_COMPACT = re.compile(
    rf"(?P<date>\d{{8}})[T _]?(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?{_ZONE}", _FLAGS
)
_TIME_ALONE = re.compile(rf"(?:\d{{4}}-\d\d-\d\d[ T])?{_CLOCK}{_ZONE}", _FLAGS)
_PLAIN_CLOCKS = (
    re.compile(r"(\d\d?)(?:[.,](\d\d?))?(?: ?(?:h|Uhr|WIB|时))?", re.ASCII),
    re.compile(r"(\d{0,2}?)(\d\d|0)", re.ASCII),
)
_DATE_PARTS = re.compile(r"[0-9]+|[^\W\d_]+")
_YEAR = re.compile(r"(?P<year>[0-9]{4})(?:[.,]0+| ?(?:年|г\.?|год))?")
_MONTH_AND_YEAR = re.compile(r"(?P<month>[^\W\d_]+)\.?[ /'’-]{1,2}(?P<year>[0-9]{2})")
_QUARTERS = (
    re.compile(r"(?P<year>\d{4})[ /-]?Q(?P<quarter>\d)", _FLAGS),
    re.compile(r"Q(?P<quarter>\d)[ /-](?P<year>\d{4})", _FLAGS),
)


class Form(IntEnum):
    NONE = 0
    FIXED = 1
    MONTH_ONLY = 2
    OPEN = 3
    """Three numbers whose order the text does not settle."""
    YEAR_ONLY = 4


@dataclass
class Dates:
    """Each text of a column as three numbers (year, month, day unless OPEN) and a time of day."""

    forms: Array
    numbers: Array
    microseconds: Array
    dotted: bool = True
    short_years: bool = True
    zoned: bool = False
    clocked: bool = False
    """Whether any text gives a time other than its own zone's midnight."""

    def read(self, order: str) -> Array:
        """Timestamps, with OPEN texts taken as "day", "month" or "year" first."""
        places = {"day": [2, 1, 0], "month": [2, 0, 1], "year": [0, 1, 2]}[order]
        is_open = (self.forms == Form.OPEN)[:, None]
        year, month, day = np.where(is_open, self.numbers[:, places], self.numbers).T
        latest = int(str(np.datetime64("today", "Y"))) + 10
        year = np.where(year < 100, latest - (latest - year) % 100, year)
        first = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
        days = first.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
        valid = (
            (self.forms != Form.NONE)
            & (month >= 1)
            & (month <= 12)
            & (days.astype("datetime64[M]") == first)
            & (year >= _YEARS[0])
            & (year <= _YEARS[1])
        )
        return np.where(valid, days + self.microseconds.astype("timedelta64[us]"), NO_DATE)


def parse_dates(cells: Cells, partial: bool = False) -> Dates:
    """With `partial`, also "2021", "Mar-21" and "Q3 2021", which elsewhere may be no dates."""
    count = len(cells.texts)
    dates = Dates(
        np.zeros(count, np.int8), np.ones((count, 3), np.int32), np.zeros(count, np.int64)
    )
    for shape in shapes_of(cells.texts):
        if not (partial and _read_partial(shape, dates)) and not _read_count(shape, dates):
            _read_written(shape, dates)
    if dates.zoned and not dates.clocked:
        # These are days, which UTC would move to the evening before.
        dates.microseconds[:], dates.zoned = 0, False
    return dates


def are_dates(texts: list[str], partial: bool = False) -> Array:
    """Which texts are dates in some order."""
    dates = parse_dates(Cells.of(texts), partial)
    return np.asarray(~(np.isnat(dates.read("day")) & np.isnat(dates.read("month"))))


def parse_times(cells: Cells) -> Array:
    """Each row's time of day in microseconds, or NaN."""
    if (plain := _plain_clock(cells)) is not None:
        return np.asarray(plain[cells.codes])
    times = np.full(len(cells.texts), np.nan)
    for shape in shapes_of(cells.texts):
        if found := _TIME_ALONE.fullmatch(shape.example):
            time, valid = _time_of_day(shape, found)
            times[shape.where] = np.where(valid, time, np.nan)
        elif re.fullmatch(r"0[.,]\d+", shape.example, re.ASCII):
            days = shape.floats((0, len(shape.example)), shape.example[1], "")
            times[shape.where] = np.round(days * 86_400) * _SECOND
    return np.asarray(times[cells.codes])


def _plain_clock(cells: Cells) -> Array | None:
    """Each text's time, if all are written with no colon: 14, 14.30 or 1430."""
    texts = cells.sample(2000)
    for pattern in _PLAIN_CLOCKS:
        if texts and all(map(pattern.fullmatch, texts)):
            # A spreadsheet keeps 14.30 as 14.3, and a time below 1 alone is a share of the day.
            found = map(pattern.fullmatch, cells.texts.tolist())
            clock = [(f[1] or 0, (f[2] or "").ljust(2, "0")) if f else ("nan", 0) for f in found]
            hours, minutes = np.array(clock, float).T
            if 1 <= np.nanmax(hours) <= 24 and minutes.max() < 60:
                return np.asarray((hours * 3600 + minutes * 60) * _SECOND)
    return None


def _read_partial(shape: Shape, dates: Dates) -> bool:
    month: Array | int = 1
    if found := _YEAR.fullmatch(shape.example):
        form = Form.YEAR_ONLY
    elif (found := _MONTH_AND_YEAR.fullmatch(shape.example)) and (month := _month(found["month"])):
        form = Form.MONTH_ONLY
    elif found := next(filter(None, (p.fullmatch(shape.example) for p in _QUARTERS)), None):
        form, month = Form.MONTH_ONLY, 3 * shape.integers(found.span("quarter")) - 2
    else:
        return False
    year = shape.integers(found.span("year"))
    dates.forms[shape.where] = np.where((year >= 100) | (len(found["year"]) == 2), form, Form.NONE)
    dates.numbers[shape.where, 0], dates.numbers[shape.where, 1] = year, month
    return True


def _read_count(shape: Shape, dates: Dates) -> bool:
    """Spreadsheet serial days, or Unix seconds or milliseconds."""
    found = re.fullmatch(r"(\d{5}|\d{9,10}|\d{13})(?:([.,])\d+)?", shape.example, re.ASCII)
    if found is None:
        return False
    count = shape.floats(found.span(), found[2] or "", "")
    if len(found[1]) == 5:
        seconds = np.round((count + _SERIAL_ZERO) * 86_400)
    else:
        seconds = count / (1000 if len(found[1]) == 13 else 1)
    # Counts beyond 2050 are more likely order numbers or yyyymmddhh than times.
    plausible = seconds < (2.5e9 if len(found[1]) == 5 else 1.99e9)
    dates.forms[shape.where] = np.where(plausible, Form.FIXED, Form.NONE)
    dates.numbers[shape.where] = (1970, 1, 1)
    dates.clocked = True
    dates.microseconds[shape.where] = np.round(seconds * 1000).astype(np.int64) * 1000
    return True


def _read_written(shape: Shape, dates: Dates) -> None:
    text = shape.example
    timed = _COMPACT.fullmatch(text) or _TIMED.fullmatch(text)
    written = timed["date"] if timed else re.sub(r"(?<=\d)Z$|(?<=^\d{8})\.0+$", "", text)
    form, numbers = _calendar(shape, written)
    if form == Form.NONE:
        return
    dates.forms[shape.where] = form
    for place, number in enumerate(numbers):
        dates.numbers[shape.where, place] = number
    if form == Form.OPEN:
        dates.dotted &= "." in written
        dates.short_years &= bool(re.fullmatch(r"\d\d\D\d\d\D\d\d", written))
    if timed:
        dates.microseconds[shape.where], valid = _time_of_day(shape, timed)
        dates.forms[shape.where[~valid]] = Form.NONE
        dates.clocked |= any(shape.integers(timed.span(part)).any() for part in ("hour", "minute"))
        shifted = timed["zone_hour"] and shape.integers(timed.span("zone_hour")).any()
        dates.zoned |= bool(shifted or _ZONE_HOURS.get((timed["zone"] or "").upper()))


def _calendar(shape: Shape, written: str) -> tuple[Form, list[Array | int]]:
    parts = [part for part in _DATE_PARTS.finditer(written) if fold(part[0]) not in _FILLER]
    spans = [part.span() for part in parts if part[0][0] in "0123456789"]
    months = [_month(part[0]) for part in parts if part[0][0] not in "0123456789"]
    if len(parts) == 3 and parts[1][0] in _ROMAN and written.count(".") >= 2:
        months = [_ROMAN.index(parts[1][0]) + 1]
    lengths = [end - start for start, end in spans]
    if 0 in months or len(months) > 1 or max(lengths, default=9) > 8:
        return Form.NONE, []
    if lengths == [8] and not months:
        return _eight_digits(shape, spans[0][0])
    numbers: list[Array | int] = [shape.integers(span) for span in spans]
    pattern = "".join("Y" if n == 4 else "n" if n <= 2 else "?" for n in lengths)
    match ("M" if months else "") + pattern:
        case "Ynn":
            return Form.FIXED, numbers
        case "nnY" | "nnn":
            return (Form.FIXED if "年" in written else Form.OPEN), numbers
        case "MYn":
            return Form.FIXED, [numbers[0], months[0], numbers[1]]
        case "MnY" | "Mnn":
            return Form.FIXED, [numbers[1], months[0], numbers[0]]
        case "MY":
            return Form.MONTH_ONLY, [numbers[0], months[0], 1]
        case "Yn" | "nY" if not re.search("[.,]", written):
            return Form.MONTH_ONLY, [numbers[pattern.index("Y")], numbers[pattern.index("n")], 1]
    return Form.NONE, []


def _eight_digits(shape: Shape, start: int) -> tuple[Form, list[Array | int]]:
    """yyyymmdd, or ddmmyyyy and mmddyyyy, whose fifth and sixth digits are no month."""
    digits = shape.integers((start, start + 8))
    if np.isin(digits // 100 % 100, (19, 20)).mean() > 0.5:
        return Form.OPEN, [digits // 1_000_000, digits // 10_000 % 100, digits % 10_000]
    year = np.where(digits < 10_000_000, 9999, digits // 10_000)
    return Form.FIXED, [year, digits // 100 % 100, digits % 100]


def _month(word: str) -> int:
    start = fold(word)
    fitting = [
        number
        for number, names in enumerate(_MONTHS, 1)
        if start in names or (len(start) >= 3 and any(name.startswith(start) for name in names))
    ]
    return fitting[0] if len(fitting) == 1 else 0


def _time_of_day(shape: Shape, found: re.Match[str]) -> tuple[Array, Array]:
    """Microseconds from the day's midnight, in UTC if a zone is given, and which are valid."""
    given = found.groupdict()

    def field(name: str) -> Array:
        return shape.integers(found.span(name) if given.get(name) else (0, 0))

    hour, minute, second = field("hour"), field("minute"), field("second")
    valid = (minute < 60) & (second <= 60) & (hour * 60 + minute <= 24 * 60)
    if half := given.get("half") or given.get("noon"):
        hour = np.where(hour > 12, hour, hour % 12 + (12 if half in "pP下" else 0))
    offset = (field("zone_hour") * 60 + field("zone_minute")) * (-1 if given["sign"] == "-" else 1)
    offset += 60 * _ZONE_HOURS.get((given["zone"] or "").upper(), 0)
    fraction = field("fraction") * 10 ** (6 - len(given.get("fraction") or ""))
    return ((hour * 60 + minute - offset) * 60 + second) * _SECOND + fraction, valid
