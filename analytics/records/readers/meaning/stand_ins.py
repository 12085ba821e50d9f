"""The next best column for a date, a name or a compartment that no header gives."""

from dataclasses import replace
from itertools import pairwise

from analytics.records.readers.meaning.compartments import compartments_in
from analytics.records.readers.meaning.guessing import (
    holds_numbers,
)
from analytics.records.readers.meaning.source import (
    CORRECTED,
    FROM_TITLE,
    GUESSED,
    Source,
)
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.dates import are_dates
from analytics.records.readers.notation.headers import (
    columns_read,
    is_name_on_site,
)
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.words import squash
from analytics.records.readers.part import Field, Part


def holds_dates(source: Field) -> bool:
    texts = source.cells.sample(40)
    return bool(texts) and bool(are_dates(texts).mean() >= 0.5)


def stand_ins(fields: list[Field], found: list[Source], part: Part) -> list[Source]:
    """Where no header names the date or the transformer, the next best column."""
    columns = columns_read(part.table)
    named = {source.column.name for source in found if source.rank < FROM_TITLE}
    extra = []
    if "date" in columns and "date" not in named:
        timed = [s for s in found if s.column.name == "time_of_day" and holds_dates(s.field)]
        taken = {source.field.header for source in found}
        unnamed = [
            f
            for f in fields
            if f.header not in taken
            and not part.uses[f.header].remark
            and f.cells.share(is_number) < 0.5
            and holds_dates(f)
        ]
        if timed:
            found.remove(timed[0])
            extra.append(Source(timed[0].field, columns["date"], 0))
        elif len(unnamed) == 1:
            extra.append(Source(unnamed[0], columns["date"], GUESSED))
    if "transformer" in columns and "transformer" not in named:
        serials = [s for s in found if s.column.name == "serial" and not counts_rows(s.field)]
        extra += [replace(s, column=columns["transformer"], rank=s.rank + 1) for s in serials[:1]]
        if not serials and part.table == "oil" and "transformer" not in part.answers:
            extra += _places_as_names(fields, found, part)
    return extra


def name_on_site(found: list[Source], part: Part) -> list[Source]:
    """Beside an equipment number, a "Designation" is what the crew calls the unit."""
    names = sorted((s for s in found if s.column.name == "transformer"), key=lambda s: s.rank)
    if len(names) < 2 or any(source.column.name == "local_name" for source in found):
        return []
    spare = [s for s in names[1:] if s.rank != CORRECTED and is_name_on_site(s.field.name)]
    spare = [source for source in spare if not holds_numbers(source.field)]
    column = columns_read(part.table)["local_name"]
    return [replace(source, column=column) for source in spare[:1]]


def _places_as_names(fields: list[Field], found: list[Source], part: Part) -> list[Source]:
    """Samples from several sites or sampling points are not one transformer's."""
    places = [f for f in fields if squash(f.name) == "samplingpoint" and part.uses[f.header].remark]
    if len(found) == len(fields):  # an unknown column might tell a site's units apart
        places += [source.field for source in found if source.column.name == "site"]
    places = [
        f for f in places if not f.cells.share(lambda t: choice_named("compartment", t)) > 0.5
    ]
    titled = any(source.column.name == "transformer" for source in found)
    place = next((f for f in places if len(f.cells.sample()) > 1 and not f.target), None)
    if titled or place is None:
        return []
    part.warn(f"No column names the transformer, so each “{place.header}” was taken as one.")
    return [Source(place, columns_read("oil")["transformer"], GUESSED)]


def unheaded_compartments(fields: list[Field], found: list[Source], part: Part) -> list[Source]:
    """The column that tells tanks apart goes by many names, but its cells give it away."""
    if part.table != "oil" or any(source.column.name == "compartment" for source in found):
        return []
    taken = {source.field.header for source in found}
    names = sorted((s for s in found if s.column.name == "transformer"), key=lambda s: s.rank)
    for source in fields:
        free = source.header not in taken and f"column:{source.header}" not in part.answers
        if free and (told := compartments_in(source, names[0].field if names else None)):
            part.warn(f"“{source.header}” was taken to name the compartment.")
            return [Source(told, columns_read("oil")["compartment"], GUESSED)]
    return []


def counts_rows(source: Field) -> bool:
    """A "Serial no." often just numbers the lines, with gaps, or afresh under each heading."""
    cells = (source.cells[row].rstrip(".)") for row in range(min(len(source.cells), 40)))
    texts = [text for text in cells if text]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 5]
    if len(numbers) < max(2, 0.8 * len(texts)):
        return False
    steps = [after == before + 1 or after == 1 < before for before, after in pairwise(numbers)]
    from_the_top = numbers[0] <= 1 or (numbers[0] < 100 and len(numbers) > 2)
    return from_the_top and sum(steps) >= 0.6 * len(steps)
