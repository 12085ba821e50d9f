"""Samples judged one by one, with no names, dates or store."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.fleet.core.oil import drop_outs
from analytics.fleet.core.wording import listing
from analytics.fleet.evidence.gases.chances import chances_by_type
from analytics.fleet.evidence.gases.fluid_words import USUAL
from analytics.fleet.evidence.gases.switch_samples import LEAK, judge_switches, kinds_of
from analytics.methods.arrays import Flags, Floats, Labels
from analytics.methods.dga import non_mineral
from analytics.methods.dga.classifiers import agreement, classify
from analytics.methods.dga.conditions import condition, liu_guide
from analytics.methods.dga.diagnosis import justifying, name_fault
from analytics.methods.dga.gases import (
    FAULT_GASES,
    FORMULAS,
    HYDROCARBONS,
    STATUS_GASES,
    column,
    matrix,
    tdcg,
    total,
)
from analytics.methods.dga.limits import Rules
from analytics.methods.dga.ratios import HINTS, ratio_hints, three_ratio_code
from analytics.methods.dga.status import exceeded_by_samples
from analytics.methods.health import health_index
from analytics.methods.health.scheme import FACTORS
from analytics.methods.tap_changer import TapLimits, may_be_leak
from analytics.records.tables import GASES

_PUBLIC_NAMES = {"triangle_1": "duval_zone", "pentagon_1": "pentagon_zone"}


def diagnose_samples(
    frame: pd.DataFrame, rules: Rules | None = None, tap_limits: TapLimits | None = None
) -> pd.DataFrame:
    """Each row of oil readings, in order, followed by what every method makes of it.

    First come `dga_status` (from levels alone), `duval_zone`, `pentagon_zone`, `fault` (only
    where levels justify one) and `hi`. Optional columns `age`, `kv`, `fluid` and `compartment`
    are heeded: a tap changer gets a `tap_changer_verdict` by its kind (`tap_changer`), and a
    `duval_zone` from Triangle 2 unless it is a vacuum type or a selector.
    An ester or silicone has only its own limits and Triangle 3, with the outcome in `notes`.
    Then comes `fault_probabilities`: each type's probability if there is a fault, as a dict, for
    every main-tank sample of mineral oil with gas to place, healthy or not.
    """
    rules = rules or Rules()
    rows = frame.reset_index(drop=True).rename(columns={"fault": "known_fault"})
    about = rows.reindex(columns=["compartment"]).astype(object)
    compartment = about["compartment"].fillna("main")
    dropped = drop_outs(rows)
    tests = rows.assign(**{gas: np.where(dropped, np.nan, column(rows, gas)) for gas in GASES})
    in_tank = tests[list(GASES)].where(compartment == "main")
    named = _fluids(rows)
    fluid, mineral = non_mineral.non_mineral(named), named.fillna("mineral") == "mineral"
    own = pd.Series(fluid != "")
    main = in_tank.mask(own)

    over = exceeded_by_samples(main, _optional(rows, "age"), rules)
    levels, justified = matrix(main.where(mineral), FAULT_GASES), justifying(over)
    five = matrix(in_tank, FAULT_GASES)
    high = matrix(in_tank, STATUS_GASES) > non_mineral.fluid_levels(fluid, rules)
    fault = non_mineral.with_fluid_faults(
        name_fault(levels, justified), five, non_mineral.naming_gases(high), fluid
    )["fault"]
    answers = classify(main)
    # Zones are places in a figure; the other methods name faults, which typical oil has not.
    naming = [key for key in answers.columns if not key.startswith(("triangle", "pentagon"))]
    answers.loc[over.status == 1, naming] = np.nan
    results = answers.astype("str").rename(columns=_PUBLIC_NAMES)
    switch = judge_switches(tests, compartment, mineral, tap_limits)
    # As in the verdict, the oil-quality limits hold for mineral oil only.
    quality = tests.reindex(columns=FACTORS["oil"]).where(mineral)
    hi = pd.Series(health_index(tests.assign(**quality), _optional(rows, "kv")))
    zones = pd.Series(non_mineral.main_tank_zones(five, fluid), dtype="str")
    del results["duval_zone"]
    lead = {
        "dga_status": pd.Series(over.status).astype("Int64"),
        "duval_zone": zones.where(compartment == "main", switch["zone"]),
        "pentagon_zone": results.pop("pentagon_zone"),
        "fault": fault.where(compartment == "main", switch["fault"]),
        "hi": hi.where((compartment == "main") & ~own),
    }
    votes = agreement(answers, fault).astype("Int64").where(fault.notna() & ~own)
    return rows.assign(
        **lead,
        **results,
        ratio_code=pd.Series(three_ratio_code(main), dtype="str"),
        methods_answering=votes["answering"],
        methods_agreeing=votes["agreeing"],
        **_guides(main, rules),
        notes=_notes(tests, dropped, compartment, mineral | own, own)
        .pipe(_led_by, _fluid_notes(high, fluid, in_tank.notna().any(axis=1)))
        .pipe(_led_by, switch["note"]),
        fault_probabilities=pd.Series(chances_by_type(levels, justified), dtype=object),
        tap_changer_verdict=switch["verdict"],
    )


def _fluids(rows: pd.DataFrame) -> pd.Series:
    """A file may name a unit's fluid on only some of its rows."""
    about = rows.reindex(columns=["transformer", "fluid"]).astype(object)
    return about["fluid"].combine_first(about.groupby("transformer")["fluid"].transform("last"))


def _fluid_notes(high: Flags, fluid: Labels, analysed: pd.Series) -> pd.Series:
    """What an ester's or silicone's own limits make of each sample; missing for the others."""
    words = np.full(len(fluid), None, dtype=object)
    usual, formulas = non_mineral.usual_gases(fluid), np.array([FORMULAS[g] for g in STATUS_GASES])
    for row in np.flatnonzero((fluid != "") & analysed).tolist():
        over, noted = (list(formulas[high[row] & part]) for part in (~usual[row], usual[row]))
        state = f"{listing(over)} over the limit" if over else "Gases typical"
        words[row] = f"{state} for {fluid[row]}. The zone is from Triangle 3"
        if noted:
            words[row] += f". {listing(noted)} over the limit, but {USUAL}"
    return pd.Series(words, dtype="str")


def _led_by(notes: pd.Series, first: pd.Series) -> pd.Series:
    return (first + ". " + notes).fillna(first).fillna(notes)


def _optional(rows: pd.DataFrame, name: str) -> Floats:
    return np.asarray(rows.reindex(columns=[name])[name], dtype=float)


def _guides(gases: pd.DataFrame, rules: Rules) -> dict[str, pd.Series]:
    combustible, no_rate = tdcg(gases), np.full(len(gases), np.nan)
    hydrocarbons = total(matrix(gases, HYDROCARBONS))
    guide = liu_guide(column(gases, "h2"), column(gases, "c2h2"), hydrocarbons, no_rate, oil_m3=0)
    return {
        "tdcg": pd.Series(combustible.round(6)),
        "tdcg_condition": pd.Series(condition(combustible, rules.conditions["tdcg"])).astype(
            "Int64"
        ),
        "liu_guide": pd.Series(guide, dtype="str"),
    }


def _notes(
    tests: pd.DataFrame,
    dropped: pd.Series,
    compartment: pd.Series,
    known: pd.Series,
    own: pd.Series,
) -> pd.Series:
    main = compartment == "main"
    kinds, hints = kinds_of(tests), ratio_hints(tests)
    leak = may_be_leak(tests["h2"], tests["c2h2"], kinds) & main
    hints["tap_changer"] = hints["tap_changer"] & ~leak & ~kinds.isin(("none", "vacuum"))
    remarks: dict[str, ArrayLike] = {
        "All gases read 0: a likely drop-out": dropped,
        "Not the main tank: no zones or limits apply": compartment.isin(["other", "bushing"]),
        "Zones and limits are for mineral oil": ~known,
        **{f"{FORMULAS[gas]} not measured": tests[gas].isna() & ~dropped for gas in FAULT_GASES},
        **{HINTS[name]: holds & main & ~own for name, holds in hints.items()},
        f"The acetylene {LEAK}": leak,
    }
    flags = np.column_stack(list(remarks.values()))
    codes, which = np.unique(flags @ (1 << np.arange(len(remarks))), return_inverse=True)
    texts = [
        ". ".join(t for bit, t in enumerate(remarks) if code >> bit & 1) or None for code in codes
    ]
    return pd.Series(np.array(texts, dtype=object)[which], dtype="str")
