"""CNAIM beside the verdict: its keys and its card."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.cnaim.scoring import cnaim_of
from analytics.fleet.evidence.kind import Evidence, Key, Source
from analytics.methods.cnaim import VERSION

_DATES = ["gas_date", "oil_date", "furan_date", "tap_oil_date"]


def _evaluate(view: FleetView) -> Evidence:
    scored = cnaim_of(view)
    units = scored.units
    summaries = [
        f"{band}, score {score:.2f} (from 0.5, new, to 10 today and 15 in forecasts), "
        f"set by {cause}; {later} in ten years. "
        f"Any functional failure, mostly minor: {100 * pof:.1f} % a year"
        for band, score, cause, later, pof in zip(
            *(units[name].tolist() for name in ("band", "score", "cause", "later_band", "pof")),
            strict=True,
        )
    ]
    values = {f"cnaim_{name}": units[name] for name in ("score", "band", "pof")}
    return Evidence(
        pd.DataFrame(values).assign(date=scored.inputs[_DATES].max(axis=1), summary=summaries)
    )


SOURCES = (
    Source(
        "cnaim",
        VERSION,
        "/planning",
        "cnaim-steps",
        ("oil", "events"),
        _evaluate,
        decides=False,
        tab="cnaim",
        caveat="The long-term health score that British networks report to their regulator.",
        order=95,
        wide=True,
        keys=(
            Key("cnaim_score", float | None, f"{VERSION} score, 0.5 (new) to 10", 2),
            Key("cnaim_band", str | None, "CNAIM band"),
            Key("cnaim_pof", float | None, "CNAIM probability of functional failure a year", 4),
        ),
    ),
)
