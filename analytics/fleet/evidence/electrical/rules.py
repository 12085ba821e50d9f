"""The verdict on each electrical test, after the limits of IEEE C57.152-2013."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.electrical.series import compared, numbered
from analytics.fleet.evidence.electrical.settings import ElectricalSettings
from analytics.fleet.evidence.kind import Verdict

RATIOS = ("turns ratio", "ratio deviation")
IMPEDANCES = ("impedance", "leakage reactance")
_EXTRA_HIGH_KV = 230
# Ours, in %: phases "agree" within the first, and no design misses a middle tap by the second.
_AGREE, _MOST_BY_DESIGN = 0.2, 2.0


@dataclass(frozen=True)
class Rule:
    """Among `rows`, `level` applies where the column `on` is past `limit`."""

    rows: pd.Series
    on: str
    limit: float | pd.Series
    level: Verdict
    under: bool = False
    clears: bool = True
    """Whether a result within the limit has passed."""


def electrical_tests(view: FleetView) -> pd.DataFrame:
    """`compared`, with each result's `level` (No data if not judged) and what gave it.

    That is the column `on`, its `limit`, and the `excess` as a multiple of it. `slip` names a
    likely mistake of notation, and `by_design` marks a middle tap that passes off its ratio.
    """
    return view.memo(
        "electrical tests", lambda: _judged(compared(view), view.settings(ElectricalSettings))
    )


def standing(view: FleetView) -> pd.DataFrame:
    """The results that have not been repeated since, the worst first."""
    rows = electrical_tests(view)
    return rows[rows["stands"]].sort_values(["level", "excess", "date"], ascending=False)


def rules(rows: pd.DataFrame, limits: ElectricalSettings) -> Iterator[Rule]:
    def of(*tests: str) -> pd.Series:
        return rows["test"].isin(tests)

    watch, investigate, act = Verdict.WATCH, Verdict.INVESTIGATE, Verdict.ACT_NOW
    fluid = rows["fluid"].fillna("mineral")
    usual = pd.Series(limits.power_factor_watch, rows.index)
    by_voltage = usual.mask(rows["kv"] >= _EXTRA_HIGH_KV, limits.power_factor_watch_230)
    yield Rule(of("power factor") & (fluid == "mineral"), "good", by_voltage, watch)
    covered = of("power factor") & fluid.isin(["mineral", "natural ester"])
    yield Rule(covered, "good", limits.power_factor_investigate, investigate)
    yield Rule(of("capacitance"), "change", limits.capacitance_investigate, investigate)
    yield Rule(of("capacitance"), "change", limits.capacitance_act, act)
    allowed = pd.Series(limits.ratio, rows.index)
    allowed = allowed.mask(rows["by_design"], max(_MOST_BY_DESIGN, limits.ratio))
    yield Rule(of(*RATIOS), "change", allowed, investigate)
    # Phases twice the limit apart cannot all be within it, whatever the nameplate says.
    unplated = of(*RATIOS) & rows["change"].isna()
    yield Rule(unplated, "spread", 2 * limits.ratio, investigate, clears=False)
    resistance = of("winding resistance")
    yield Rule(resistance & ~rows["lower"], "spread", limits.resistance_watch, watch)
    yield Rule(resistance, "change", limits.resistance_investigate, investigate)
    yield Rule(resistance & ~rows["lower"], "spread", limits.resistance_investigate, investigate)
    yield Rule(of(*IMPEDANCES), "change", limits.impedance, investigate)
    yield Rule(of(*IMPEDANCES), "off_mean", limits.impedance, investigate)
    aged = of("polarisation index") & ~(rows["date"].dt.year - rows["year"] < limits.index_years)
    yield Rule(aged, "good", limits.index_watch, watch, under=True)
    yield Rule(aged, "good", limits.index_investigate, investigate, under=True)
    # The guide calls 100 MΩ itself deteriorating.
    inclusive = float(np.nextafter(limits.core_watch, np.inf))
    yield Rule(of("core insulation"), "good", inclusive, watch, under=True)
    yield Rule(of("core insulation"), "good", limits.core_investigate, investigate, under=True)


def _judged(rows: pd.DataFrame, settings: ElectricalSettings) -> pd.DataFrame:
    rows = rows.assign(by_design=_by_design(rows, settings.ratio), slip=_slips(rows))
    level, excess = np.zeros(len(rows), int), np.zeros(len(rows))
    on, limit = np.full(len(rows), "", dtype=object), np.full(len(rows), np.nan)
    for rule in rules(rows, settings):
        size = rows[rule.on].abs().where(rule.rows).to_numpy()
        bound = np.broadcast_to(np.asarray(rule.limit, float), size.shape)
        past = size < bound if rule.under else size > bound
        found = np.where(past, rule.level, ~np.isnan(size) * rule.clears * Verdict.NORMAL)
        if rule.on == "change":
            found = np.where(past & (rows["slip"] != ""), Verdict.WATCH, found)
        with np.errstate(divide="ignore"):
            times = bound / size if rule.under else size / bound
        worse = (found > level) | ((found == level) & (found > 0) & (times > excess))
        level[worse], excess[worse] = found[worse], times[worse]
        on[worse], limit[worse] = rule.on, bound[worse]
    return rows.assign(level=level, on=on, limit=limit, excess=excess)


def _by_design(rows: pd.DataFrame, limit: float) -> pd.Series:
    """Whole turns cannot give every step: a middle tap may be off if the end taps are right."""
    ratios = rows[rows["test"].isin(RATIOS) & rows["change"].notna() & (rows["step"] != "")]
    run = numbered(ratios, "transformer", "test", "side", "day")
    nominal = ratios["reference"].groupby(ratios["set"]).transform("mean")
    place = nominal.where(ratios["test"] == "turns ratio", ratios["tap_number"])
    middle = (place > place.groupby(run).transform("min")) & (
        place < place.groupby(run).transform("max")
    )
    off = ratios["change"].abs()
    ends_pass = off.mask(middle).groupby(run).transform("max") <= limit
    passes = middle & ends_pass & ~(ratios["spread"] > _AGREE) & (off > limit)
    return (passes & (off <= _MOST_BY_DESIGN)).reindex(rows.index, fill_value=False)


def _slips(rows: pd.DataFrame) -> np.ndarray:
    """No fault moves a result a thousandfold, or a ratio by just the root of three."""
    times = np.exp(np.abs(np.log((1 + rows["change"] / 100).clip(lower=1e-12))))
    vector_group = (rows["test"] == "turns ratio") & np.isclose(times, np.sqrt(3), rtol=0.005)
    prefix = np.isclose(times, 1000, rtol=0.05)
    return np.select([vector_group, prefix], ["the vector group", "the units"], "")
