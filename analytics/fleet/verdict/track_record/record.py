"""The score of a replay."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from pydantic import TypeAdapter

from analytics.fleet.evidence.kind import Verdict
from analytics.frames import named_rows
from analytics.methods.arrays import Flags, Floats
from analytics.methods.track_record.scoring import (
    Estimate,
    Resampled,
    estimate,
    place_within_cut,
    ratio,
)

LEAST_GASSING_UNITS, FIRM_GASSING_UNITS, LEAST_QUIET_UNITS = 5, 20, 10
"""Ours. Resampling fewer than five units says little about other units."""

ORDERS = {"list": "This list", "ieee_status": "IEEE status 3", "energy": "Energy intensity"}

History = Literal["too little", "thin", "enough"]


class Point(NamedTuple):
    """`low` and `high` are the interval of `caught`."""

    looked_at: float
    caught: float
    low: float
    high: float


@dataclass(frozen=True)
class Score:
    """One way to choose units. `lift` is `caught` over `looked_at`; `auc` is of its whole order."""

    looked_at: Estimate
    caught: Estimate
    lift: Estimate
    auc: Estimate
    curve: list[Point]
    """Going down the order, the chosen units of every cut first."""


@dataclass(frozen=True)
class Cut:
    date: str
    units: int
    listed: int
    gassed: int
    caught: int


@dataclass(frozen=True)
class Miss:
    """A unit that was not on the list at a cut and went on gassing, at the last such cut."""

    transformer: str
    cut: str
    verdict: str
    rank: int
    of: int
    seen: str
    energy: float
    energy_seen: float
    c2h2: float
    c2h2_seen: float
    times_missed: int
    times_caught: int


@dataclass(frozen=True)
class TrackRecord:
    """A case is one unit at one cut. `scores` is empty where no case, or every case, gassed."""

    history: History
    units: int
    gassing_units: int
    cuts: list[Cut]
    scores: dict[str, Score]
    called_normal: Estimate | None
    """The share of the later gassing whose verdict was Normal."""
    auc_over_energy: Estimate | None
    missed: list[Miss]

    @property
    def cases(self) -> int:
        return sum(cut.units for cut in self.cuts)

    @property
    def gassing_cases(self) -> int:
        return sum(cut.gassed for cut in self.cuts)

    @property
    def caught_cases(self) -> int:
        return sum(cut.caught for cut in self.cuts)

    @property
    def scored(self) -> bool:
        return self.history != "too little"


_JSON = TypeAdapter(TrackRecord)


def packed(record: TrackRecord) -> Any:
    return _JSON.dump_python(record)


def unpacked(body: Any) -> TrackRecord:
    return _JSON.validate_python(body)


def on_list(cases: pd.DataFrame) -> Flags:
    return np.asarray(cases["level"] >= Verdict.INVESTIGATE)


def score(cases: pd.DataFrame) -> TrackRecord:
    """From the rows of `replay`, with the cuts pooled."""
    gassed, listed = cases["gassed"].to_numpy(), on_list(cases)
    units, gassing = cases["transformer"].nunique(), cases["transformer"][gassed].nunique()
    counts = cases.assign(units=1, listed=listed, caught=listed & gassed).groupby("cut")
    cuts = [
        Cut(f"{cut:%Y-%m-%d}", *row)
        for cut, *row in counts[["units", "listed", "gassed", "caught"]].sum().itertuples()
    ]
    history: History = "enough" if gassing >= FIRM_GASSING_UNITS else "thin"
    quiet = cases["transformer"][~gassed].nunique()
    if gassing < LEAST_GASSING_UNITS or quiet < LEAST_QUIET_UNITS:
        history = "too little"
    if not gassing or not quiet:
        return TrackRecord(history, units, gassing, cuts, {}, None, None, _missed(cases))

    draws = Resampled(cases["transformer"])
    status = cases["dga_status"].fillna(0).to_numpy()
    energy = place_within_cut(cases["energy"], cases["cut"])
    # Energy intensity has no limit of its own, so it gets a list as long as ours at each cut.
    by_energy = cases.groupby("cut")["energy"].rank(method="first", ascending=False)
    orders = {
        "list": (place_within_cut(-cases["rank"], cases["cut"]), listed),
        "ieee_status": (status, status == 3),
        "energy": (energy, (by_energy <= counts["listed"].transform("sum")).to_numpy()),
    }
    areas = {name: draws.auc(order, gassed) for name, (order, _) in orders.items()}
    scores = {name: _score(draws, *orders[name], gassed, areas[name]) for name in orders}
    normal = draws.share((cases["level"] == Verdict.NORMAL).to_numpy(), gassed)
    lead = estimate(areas["list"] - areas["energy"])
    return TrackRecord(
        history, units, gassing, cuts, scores, estimate(normal), lead, _missed(cases)
    )


def _score(draws: Resampled, order: Floats, chosen: Flags, gassed: Flags, auc: Floats) -> Score:
    looked_at, caught = draws.share(chosen), draws.share(chosen, gassed)
    seen, found = draws.gains(order, gassed, chosen)
    curve = [Point(float(x), *estimate(y)) for x, y in zip(seen[:, 0], found, strict=True)]
    lift = ratio(caught, looked_at)
    return Score(estimate(looked_at), estimate(caught), estimate(lift), estimate(auc), curve)


def _missed(cases: pd.DataFrame) -> list[Miss]:
    """Those whose energy intensity rose most come first."""
    rows = cases.assign(of=cases.groupby("cut")["rank"].transform("size"), listed=on_list(cases))
    rows = rows[rows["gassed"]]
    caught = rows.groupby("transformer")["listed"].transform("sum")
    rows = rows.assign(caught=caught, rise=rows["energy_seen"] - rows["energy"])[~rows["listed"]]
    rows = rows.assign(missed=rows.groupby("transformer")["cut"].transform("size"))
    rows = rows.sort_values("cut").drop_duplicates("transformer", keep="last")
    return [
        Miss(
            row.transformer,
            f"{row.cut:%Y-%m-%d}",
            Verdict(row.level).label,
            row.rank,
            row.of,
            f"{row.seen:%Y-%m-%d}",
            row.energy,
            row.energy_seen,
            row.c2h2,
            row.c2h2_seen,
            row.missed,
            row.caught,
        )
        for row in named_rows(rows.sort_values(["rise", "transformer"], ascending=[False, True]))
    ]
