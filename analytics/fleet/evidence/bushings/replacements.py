"""Which place a bushing's label names, and when the events say that it got a new bushing."""

import re

import pandas as pd

from analytics.fleet.core.view import FleetView

PLACE = ["transformer", "position"]

_LABEL = r"(?:[hxy]\d|\d[uvwn]|(?:[hmlt]v[ -])?(?:phase )?[a-z\d])"
_LABELS = rf"({_LABEL}(?:(?:, | and |, and ){_LABEL})*)"
_NAMED = rf"(?:bushings? {_LABELS}|{_LABELS} bushings?)"
_DONE = "(?:replaced|renewed|exchanged)"
# Strict, since "gasket of bushing H1 replaced" must not clear a finding.
_REPLACED = re.compile(
    rf"(?:^|[.;] )(?:{_NAMED}(?: was| were)? {_DONE}|{_DONE} {_NAMED})"
    r"(?=$|[.;,]| (?:after|by|with|because|due|on) )",
    re.IGNORECASE,
)


def named(bushing: str) -> str:
    """The label alone, so that no reason reads "Bushing Bushing H1"."""
    return bushing[7:].strip() or bushing if bushing.lower().startswith("bushing") else bushing


def spelt_alike(names: pd.Series) -> pd.Series:
    """H 1, h1 and Bushing H1 are one place. Case matters only where it is all there is."""
    short = names.fillna("").str.replace(r"(?i)bushing|phase|[\W_]", "", regex=True)
    # Chinese and Russian plates mark the high side A, B, C and the low side a, b, c.
    return short.where(short.str.len() == 1, short.str.upper())


def replacements(view: FleetView) -> pd.DataFrame:
    """`transformer`, `position` and `date` of each repair such as "Bushing H1 replaced"."""
    events = view.readings("events")
    repairs = events[(events["kind"] == "repair") & events["text"].str.contains("(?i)bushing")]
    found = [
        (unit, label, date)
        for unit, date, text in repairs[["transformer", "date", "text"]].to_numpy()
        for named in _REPLACED.findall(" ".join(text.split()))
        for label in re.split(r"(?i),? and |, ", "".join(named))
    ]
    rows = pd.DataFrame(found, columns=[*PLACE, "date"]).astype(dict.fromkeys(PLACE, "str"))
    dates = pd.to_datetime(rows["date"]).dt.normalize()
    return rows.assign(position=spelt_alike(rows["position"]), date=dates)


def replaced_after(rows: pd.DataFrame, changes: pd.DataFrame) -> pd.Series:
    """How many of `changes` came to each row's place on a later day."""
    pairs = rows[[*PLACE, "date"]].reset_index(names="row").merge(changes, on=PLACE)
    later = pairs["row"][pairs["date_y"] > pairs["date_x"]]
    return later.value_counts().reindex(rows.index, fill_value=0)
