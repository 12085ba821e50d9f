"""What a sheet's name says of its rows: their transformer, their compartment or their date."""

import numpy as np

from analytics.records.readers.notation.dates import parse_dates
from analytics.records.readers.part import Block
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import column_named, is_written_date
from analytics.records.readers.tables.titles import bare_facts, names_a_transformer


def sheet_facts(name: str, block: Block, *, alone: bool) -> dict[str, str]:
    """`alone` says that the file has no other table; a word is then more often its subject."""
    own = {column_named(field.name) for field in block.fields}
    if is_written_date(name):
        return {} if "date" in own else {"date": name}
    told = bare_facts(name, wordy=False)
    if not told and not alone and names_a_transformer(name) and not measurement_named(name):
        told = {"transformer": name}
    if "transformer" in told and "transformer" not in own and not _is_one_history(block):
        del told["transformer"]
    return {k: v for k, v in told.items() if k == "transformer" or k not in own}


def _is_one_history(block: Block) -> bool:
    """One unit's samples are listed by date, and few share one. A collection's are not."""
    dates = next((f for f in block.fields if column_named(f.name) == "date"), None)
    wide = any(measurement_named(field.name) for field in block.fields)
    if dates is None or not wide or len(block.lines) < 5:
        return True
    timed = {"time_of_day", "compartment", "phase"} & {column_named(f.name) for f in block.fields}
    parsed = parse_dates(dates.cells)
    for order in ("day", "month"):
        stamps = parsed.read(order)[dates.cells.codes]
        steps = np.sign(np.diff(stamps[~np.isnat(stamps)]).astype(np.int64))
        steps = steps[steps != 0] if timed else steps
        if max((steps > 0).sum(), (steps < 0).sum()) >= 0.6 * len(steps):
            return True
    return False
