"""A track record in sentences, the same on the page, in the report and on the command line."""

from analytics.fleet.core.wording import MISSING, count, day, fixed, number, percent
from analytics.fleet.verdict.track_record.record import (
    FIRM_GASSING_UNITS,
    LEAST_GASSING_UNITS,
    LEAST_QUIET_UNITS,
    ORDERS,
    Score,
    TrackRecord,
)
from analytics.methods.track_record.scoring import Estimate

CAVEAT = "Later gassing is not failure: a unit can gas for years, or fail without gassing."

DEFINITION = (
    "At each past date, or cut, the fleet is assessed with today's settings and no reading after "
    "the cut. The list is the units at Investigate or Act now. A unit counts if it has a gas "
    "sample in the two years before and two in the three years after. It went on gassing if two "
    "successive samples of those three years both show, over its last sample before the cut, "
    "energy intensity up by 0.5 kJ/kL and by 30 %, or acetylene up by 10 ppm and by 30 %. A blank "
    "counts as 0."
)

SAME_LENGTH = "Energy intensity is given a list as long as ours at each date."
OVERFITTING = "Values tuned to this history will do less well on the next."

SCORE_HEADS = ("Choosing by", "Looked at", "Gassing found", "Times chance", "AUC")


def headline(record: TrackRecord) -> str:
    if not record.scored:
        return "There is too little history for a track record."
    ours = record.scores["list"]
    return (
        f"Had you followed this list, you would have looked at {percent(ours.looked_at.value)} of "
        f"your units and found {_in_ten(ours.caught.value)} of those that went on gassing."
    )


def basis(record: TrackRecord) -> str:
    """What the headline rests on and how sure it is, or what is lacking."""
    if not record.cuts:
        return (
            "It needs units with a gas sample before a cut and two after it, and a record that "
            "runs on for two years past a year-end. Import older laboratory results."
        )
    counted = (
        f"Of {count(record.units, 'unit')} replayed at {cuts(record)}, "
        f"{record.gassing_units or 'none'} went on gassing."
    )
    if not record.scored:
        return (
            f"{counted} A score needs at least {LEAST_GASSING_UNITS} that did and "
            f"{LEAST_QUIET_UNITS} that did not."
        )
    thin = f" That is thin evidence: fewer than {FIRM_GASSING_UNITS}." * (record.history == "thin")
    return (
        f"{counted}{thin} Counted date by date, the list held {record.caught_cases:,} of "
        f"{count(record.gassing_cases, 'case')}: "
        f"{share(record.scores['list'].caught, '90 % interval ')}."
    )


def comparison(record: TrackRecord) -> str:
    """Whether our order beat a one-line formula, allowing for chance."""
    lead = record.auc_over_energy
    if lead is None or not record.scored:
        return ""
    ours, theirs = (fixed(record.scores[name].auc.value, 2) for name in ("list", "energy"))
    if lead.low > 0 or lead.high < 0:
        verb = f"foretold later gassing {'better' if lead.low > 0 else 'worse'} than"
    else:
        verb = "cannot be told apart from"
    said = f"The list's order {verb} energy intensity alone (AUC {ours} against {theirs})."
    luck = " A list of its length drawn by lot might have found as much."
    return said + luck * (record.scores["list"].lift.low <= 1)


def difference(saved: TrackRecord, tried: TrackRecord) -> str:
    """What other settings would have changed, in cases."""
    if not tried.scored:
        return f"{headline(tried)} {basis(tried)}"
    looks = _instead(*(sum(cut.listed for cut in record.cuts) for record in (saved, tried)))
    return (
        f"At {cuts(tried)}, units would have been listed {looks} times, and "
        f"{_instead(saved.caught_cases, tried.caught_cases)} of the "
        f"{count(tried.gassing_cases, 'case')} of later gassing found."
    )


def cuts(record: TrackRecord) -> str:
    first, last = (day(record.cuts[end].date) for end in (0, -1))
    return (
        f"{len(record.cuts)} dates from {first} to {last}"
        if first != last
        else f"one date, {first}"
    )


def score_rows(record: TrackRecord) -> list[tuple[str, ...]]:
    return [score_row(ORDERS[name], found) for name, found in record.scores.items()]


def score_row(name: str, found: Score) -> tuple[str, ...]:
    """Under `SCORE_HEADS`, each figure with its 90 % interval."""
    shares = (share(found.looked_at), share(found.caught))
    return name, *shares, _figure(found.lift, 1), _figure(found.auc, 2)


def change(before: float, after: float) -> str:
    return " → ".join(number(round(value, 2)) for value in (before, after))


def share(found: Estimate, lead: str = "") -> str:
    low, high = (fixed(100 * end) for end in (found.low, found.high))
    return f"{percent(found.value)} ({lead}{low}–{high} %)"


def _figure(found: Estimate, decimals: int) -> str:
    value, low, high = (fixed(part, decimals) for part in found)
    return value if value == MISSING else f"{value} ({low}–{high})"


def _in_ten(part: float) -> str:
    if part in (0, 1):
        return "all" if part else "none"
    if abs(part - 0.25) < 0.025:
        return "1 in 4"
    tenths = int(10 * part + 0.5)
    return {0: "fewer than 1 in 10", 10: "more than 9 in 10"}.get(tenths, f"{tenths} in 10")


def _instead(saved: int, tried: int) -> str:
    return f"an unchanged {tried:,}" if tried == saved else f"{tried:,} instead of {saved:,}"
