"""Collections of fault cases: how their classes are numbered, and cases that come again."""

from dataclasses import replace

import pandas as pd

from analytics.records.delivery import Question
from analytics.records.readers.notation.words import is_missing
from analytics.records.readers.part import IGNORE, Field, Part, counted
from analytics.records.tables import FAULT_CASES, FAULT_GASES

_FAULTS = FAULT_CASES["fault"].choices
_IN_ORDER = ", ".join(_FAULTS)
_EACH = "Another order: ask me for each number"
_MOST_CLASSES = 12
# A gas, a fault of whose gases it makes up more, and one of whose it makes up less.
_SIGNATURES = (
    *(("c2h2", arc, other) for arc in ("D1", "D2") for other in ("PD", "T1", "T2", "T3")),
    *(("h2", "PD", thermal) for thermal in ("T1", "T2", "T3")),
    ("c2h4", "D2", "D1"),
    ("c2h4", "T2", "T1"),
    ("c2h4", "T3", "T2"),
    ("c2h4", "T3", "T1"),
)


def numbered_faults(labels: Field, part: Part) -> dict[str, str] | None:
    """What each cell means, if the classes are numbers other than the usual 1 to 6."""
    texts = [text for text in labels.cells.sample(10_000) if not is_missing(text)]
    wholes = {text: text.replace(",", ".").partition(".")[0] for text in texts}
    if not texts or not all(whole.isdecimal() and len(whole) < 4 for whole in wholes.values()):
        return None
    numbers = {text: int(whole) for text, whole in wholes.items()}
    classes = sorted(set(numbers.values()))
    if set(classes) <= set(range(1, 7)) and "faults" not in part.answers:
        if not any(f"value:{text}" in part.answers for text in texts):
            part.facts["faults"] = "1-6"
        return None
    if "faults" not in part.answers and any(f"value:{text}" in part.answers for text in texts):
        return {}
    choices = {
        f"{first}-{first + 5}": f"{first} to {first + 5} are {_IN_ORDER}; leave the rest out"
        for first in (1, 2, 0)
        if first or 0 in classes
    }
    if len(classes) <= _MOST_CLASSES:
        choices["each"] = _EACH
    text = (
        f"“{labels.header}” numbers its classes {classes[0]} to {classes[-1]}, while six faults "
        "are known here. What does each number mean?"
    )
    order = part.ask(Question("faults", text, choices)) or "1-6"
    if order == "each":
        offered = {fault: fault for fault in _FAULTS} | {IGNORE: "No fault, or another"}
        asked = (Question(f"value:{t}", f"What is class {t}?", offered) for t in sorted(texts))
        return {q.key.removeprefix("value:"): part.ask(q) or _FAULTS[0] for q in asked}
    meant = dict(enumerate(_FAULTS, int(order[0])))
    return {text: meant.get(number, IGNORE) for text, number in numbers.items()}


def check_numbering(cases: pd.DataFrame, part: Part) -> None:
    """Collections number the six faults in many orders; the gases tell whether it is ours."""
    if part.facts.get("faults") != "1-6":
        return
    gases = cases[list(FAULT_GASES)]
    shares = gases.div(gases.sum(axis=1), axis=0).groupby(cases["fault"]).median()
    fits = all(
        shares[gas][more] >= shares[gas][less]
        for gas, more, less in _SIGNATURES
        if more in shares.index and less in shares.index
    )
    if fits:
        part.warn(f"Faults 1 to 6 were taken as {_IN_ORDER}; the gases agree with that.")
        return
    text = f"The gases do not fit faults 1 to 6 being {_IN_ORDER}. What does each number mean?"
    part.ask(Question("faults", text, {"each": _EACH, "1-6": "They are in that order"}))


def drop_repeated_cases(parts: list[Part]) -> None:
    """Working sheets copy the cases of the first. Equal rows within a sheet are separate cases."""
    earlier: set[int] = set()
    for part in (part for part in parts if part.table == "fault_cases" and part.batches):
        rows = part.batches[0].rows
        cases = pd.util.hash_pandas_object(rows, index=False)
        again = cases.isin(earlier)
        earlier.update(cases)
        if count := int(again.sum()):
            part.skipped += count
            part.warn(f"{counted(count, 'case')} of an earlier sheet came again: stored once.")
            rest = replace(part.batches[0], rows=rows[~again].reset_index(drop=True))
            part.batches = [rest] if len(rest.rows) else []
