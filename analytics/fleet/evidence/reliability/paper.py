"""One unit's hot-spot temperature and loss of paper life, from its load record."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.fleet.core.recent import recent
from analytics.fleet.core.snapshot import Memo
from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import listing, percent
from analytics.fleet.evidence.reliability.settings import ThermalSettings
from analytics.frames import cell_at, counted_in, row_at
from analytics.methods.arrays import Flags, Floats
from analytics.methods.reliability.ageing import Paper, loss_of_life, steps_and_gaps
from analytics.methods.reliability.thermal import COOLING, Rating, temperatures

PAPERS: tuple[Paper, ...] = ("plain", "upgraded")
_DAY = 1440.0
_LARGEST_DISTRIBUTION_MVA = 2.5
_LOAD_CHANGES = range(-20, 51, 5)
_RATINGS = {
    "top_oil_rise": "a top-oil rise of {:g} K",
    "hot_spot_rise": "a hot-spot rise of {:g} K",
    "loss_ratio": "a loss ratio of {:g}",
}
# The most forced stage named decides, since the rated power is that stage's. K and L are
# fluids other than mineral oil; the bare codes are the older American ones.
_COOLING_CODES = {
    "OD": r"[OKL]D[AW][FN]|\bOD\b",
    "OF": r"[OKL]F[AW][FN]|\b(OF|FOA|FOW)\b",
    "ONAF": r"[OKL]N[AW]F|\bFA\b",
    "ONAN": r"[OKL]NAN|\b(OA|ON)\b",
}


@dataclass(frozen=True)
class PaperAgeing:
    """A load record and what follows from it. `steps` is in minutes, infinite after a gap."""

    unit: str
    paper: Paper
    cooling: str
    rating: Rating
    dates: np.ndarray
    steps: Floats
    longest_step: float
    load: Floats
    ambient: Floats
    measured: Floats
    assumptions: tuple[str, ...]
    _kept: Memo = field(default_factory=lambda: Memo(most=2), repr=False)
    top_oil: Floats | None = None
    """As measured, where the record has it."""

    @property
    def is_measured(self) -> Flags:
        return ~np.isnan(self.measured)

    @property
    def has_load(self) -> bool:
        return not np.isnan(self.load).all()

    @property
    def days_covered(self) -> float:
        return float(self.steps[np.isfinite(self.steps)].sum() / _DAY)

    @cached_property
    def gaps(self) -> pd.DataFrame:
        """`start`, `end` and `days` of each silence that is not counted."""
        after = np.flatnonzero(np.isinf(self.steps))[1:]
        gaps = pd.DataFrame({"start": self.dates[after - 1], "end": self.dates[after]})
        return gaps.assign(days=counted_in(gaps["end"] - gaps["start"], pd.Timedelta(days=1)))

    def hot_spot(self, more_load: float = 0.0) -> Floats:
        """In °C: as measured, else modelled. More load, in %, adds the model's rise to either."""
        as_run = np.where(self.is_measured, self.measured, self._as_modelled)
        if not more_load:
            return as_run
        loaded = self._kept.get(more_load, lambda: self._modelled(1 + more_load / 100))
        rise: Floats = np.nan_to_num(loaded - self._as_modelled)
        return as_run + rise

    def days_used(self, paper: Paper, more_load: float = 0.0) -> Floats:
        """Days of normal life used in each step."""
        return loss_of_life(self.steps / _DAY, self.hot_spot(more_load), paper)

    def mean_rate(self, paper: Paper, more_load: float = 0.0) -> float:
        return float(self.days_used(paper, more_load).sum() / self.days_covered)

    @cached_property
    def load_effect(self) -> pd.DataFrame:
        """By change of load in %: the mean ageing rate of each paper, and the peak hot spot."""
        rows = []
        for change in _LOAD_CHANGES:
            hot_spot = self.hot_spot(change)
            used = [loss_of_life(self.steps / _DAY, hot_spot, paper).sum() for paper in PAPERS]
            rows.append([*(days / self.days_covered for days in used), hot_spot.max()])
        return pd.DataFrame(rows, _LOAD_CHANGES, [*PAPERS, "peak"])

    @cached_property
    def _as_modelled(self) -> Floats:
        return self._modelled(1.0)

    def _modelled(self, factor: float) -> Floats:
        known = ~np.isnan(self.load)
        minutes = (self.dates[known] - self.dates[0]) / np.timedelta64(1, "m")
        steps = np.diff(minutes, prepend=-np.inf)
        steps[steps > self.longest_step] = np.inf
        result = temperatures(steps, factor * self.load[known], self.ambient[known], self.rating)
        hot_spot = np.full(len(known), np.nan)
        hot_spot[known] = result.hot_spot
        return hot_spot


def paper_ageing(view: FleetView, unit: str, days: int | None = 365) -> PaperAgeing | None:
    """Over the last `days` of the unit's record, or all of it. None with no load or hot spot."""
    index = view.series_index("loading")
    if unit not in index.index:
        return None
    newest: pd.Timestamp = cell_at(index, unit, "last")
    last = newest if view.until is None else min(newest, view.until)
    start = None if days is None else last - pd.Timedelta(days=days)
    return recent(view, "paper ageing", (unit, days), lambda: _read(view, unit, start))


def cooling_kind(text: object, mva: float) -> str | None:
    """The standard's kind of cooling for a nameplate's code, such as "ONAN/ONAF"."""
    code = text.upper() if isinstance(text, str) else ""
    kind = next((kind for kind, codes in _COOLING_CODES.items() if re.search(codes, code)), None)
    return "distribution ONAN" if kind == "ONAN" and mva <= _LARGEST_DISTRIBUTION_MVA else kind


def _read(view: FleetView, unit: str, start: pd.Timestamp | None) -> PaperAgeing | None:
    rows = view.series("loading", unit, start).sort_values("date")
    rows = rows.assign(ambient=_held(rows)).dropna(subset=["load_pu", "hot_spot"], how="all")
    if rows.empty:
        return None
    settings, plate = view.settings(ThermalSettings), row_at(view.register, unit)
    dates = rows["date"].to_numpy()
    minutes = (dates - dates[0]) / np.timedelta64(1, "m")
    steps, longest = steps_and_gaps(minutes, 60 * settings.bridged_hours)
    cooling = cooling_kind(plate["cooling"], plate["mva"]) or "ONAN"
    rated = [getattr(settings, name) if pd.isna(plate[name]) else plate[name] for name in _RATINGS]
    return PaperAgeing(
        unit=unit,
        paper="upgraded" if plate["paper"] == "upgraded" else "plain",
        cooling=cooling,
        rating=Rating(COOLING[cooling], rated[0], rated[1], rated[2], settings.restricted_flow),
        dates=dates,
        steps=steps,
        longest_step=longest,
        load=rows["load_pu"].to_numpy(dtype=float),
        ambient=rows["ambient"].fillna(settings.ambient).to_numpy(dtype=float),
        measured=rows["hot_spot"].to_numpy(dtype=float),
        assumptions=tuple(_assumptions(rows, plate, settings)),
        top_oil=rows["top_oil"].to_numpy(dtype=float) if rows["top_oil"].notna().any() else None,
    )


def _held(rows: pd.DataFrame) -> pd.Series:
    """Ambient is often logged less often than load: the last value holds for up to a day."""
    read_at = rows["date"].where(rows["ambient"].notna()).ffill()
    return rows["ambient"].ffill().where(rows["date"] - read_at <= pd.Timedelta(days=1))


def _assumptions(rows: pd.DataFrame, plate: pd.Series, settings: ThermalSettings) -> list[str]:
    modelled = rows[rows["hot_spot"].isna()]
    assumed = ["plain paper"] if pd.isna(plate["paper"]) else []
    if rows["load_pu"].notna().any():
        assumed += ["ONAN cooling"] if cooling_kind(plate["cooling"], plate["mva"]) is None else []
        assumed += [
            words.format(getattr(settings, name))
            for name, words in _RATINGS.items()
            if pd.isna(plate[name])
        ]
    said = [f"Not in the register, so assumed: {listing(assumed)}."] if assumed else []
    if modelled["ambient"].isna().any():
        share = percent(modelled["ambient"].isna().sum() / len(rows))
        said.append(f"{share} of the readings have no ambient; {settings.ambient:g} °C is assumed.")
    if rows["date"].diff().median() > pd.Timedelta(hours=2):
        said.append("Readings over two hours apart miss load peaks, so ageing may be understated.")
    if rows["load_pu"].isna().any() and rows["load_pu"].notna().any():
        said.append("A change of load affects only the readings that have a load.")
    if pd.notna(plate["fluid"]) and plate["fluid"] != "mineral":
        said.append(f"The constants are for mineral oil; this unit's fluid is {plate['fluid']}.")
    return said
