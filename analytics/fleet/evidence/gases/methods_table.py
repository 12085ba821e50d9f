"""What each method says about a case, or why it does not apply, and one conclusion."""

import math

import pandas as pd

from analytics.fleet.core.wording import listing, number, percent
from analytics.fleet.evidence.gases.case import Case
from analytics.fleet.evidence.gases.chances import type_words
from analytics.methods.dga import ratios
from analytics.methods.dga.classifiers import FAMILIES, METHODS
from analytics.methods.dga.gases import FAULT_GASES, FAULTS, FORMULAS, ratio
from analytics.methods.dga.patterns import KEY_GAS_PATTERNS, ORDINARY_CO
from analytics.methods.dga.pentagons import duval_pentagon
from analytics.methods.dga.triangles import FOLLOWS, TRIANGLES, duval_triangle
from analytics.methods.dga.uncertainty import zone_probabilities

FIGURES = ("triangle_1", "triangle_4", "triangle_5", "pentagon_1", "pentagon_2")
_NEEDS = {f"triangle_{n}": triangle.gases for n, triangle in TRIANGLES.items()}
_HINT_RATIOS = {
    ("co2", "co"): ("paper", "mild_paper"),
    ("o2", "n2"): ("oxygen",),
    ("c2h2", "h2"): ("tap_changer",),
}


def zone_chances(case: Case, figure: str) -> dict[str, float]:
    """Each zone's probability in a figure such as "triangle_1", given the lab's error."""
    shape, _, which = figure.partition("_")
    zones = duval_triangle if shape == "triangle" else duval_pentagon
    return zone_probabilities(zones(case.draws, int(which)))


def chance_words(chances: dict[str, float]) -> str:
    """Such as "D2 81 %, DT 19 %"."""
    return ", ".join(
        f"{zone} {percent(share)}" for zone, share in chances.items() if share >= 0.005
    )


def opinions(case: Case, *, regardless: bool = False) -> pd.DataFrame:
    """A row for each method: `method`, `says`, `remark` and `agrees` ("Yes", "No" or "").

    Unless `regardless`, no method is applied to gas that does not call for a diagnosis.
    """
    votes, rows = _votes(case), []
    for key, answer in case.answers.items():
        says, remark = "", _lacking(case, key)
        if not remark and not (case.abnormal or regardless):
            remark = "Not applied: levels and rates do not call for a diagnosis"
        elif not remark:
            says, remark = _says(key, answer), _remark(case, key, answer)
        agrees = {True: "Yes", False: "No", None: ""}[votes.get(key)]
        rows.append((METHODS[key][0], says, remark, agrees))
    return pd.DataFrame(rows, columns=["method", "says", "remark", "agrees"])


def _votes(case: Case) -> dict[str, bool]:
    """Whether each method that answers names the family of the case's fault."""
    kin = {code for members in FAMILIES.values() if case.fault in members for code in members}
    answers = case.answers if case.fault else {}
    return {key: answer in kin for key, answer in answers.items() if answer not in ("", "ND")}


def conclusion(case: Case) -> str:
    """One plain statement of the fault and of how far the methods agree."""
    if case.figure == "triangle_3":
        return _by_triangle_3(case)
    if case.fluid:
        return f"No fault is named: the methods are for mineral oil, and this is {case.fluid}."
    if not case.fault:
        return _no_fault(case)
    refinements = [
        f" {METHODS[key][0].removeprefix('Duval ')} suggests {FAULTS[zone]}."
        for key in ("triangle_4", "triangle_5")
        if (zone := case.answers[key]) in ("S", "O", "C") and zone != case.fault
    ]
    return _agreement(case) + "".join(refinements) + _unreported(case)


def _by_triangle_3(case: Case) -> str:
    if case.fault:
        return (
            f"Triangle 3 for {case.fluid} shows {FAULTS[case.fault]} ({case.fault}). "
            "No other method can check it in this fluid."
        )
    if case.abnormal:
        return f"No fault can be named. {_lacking(case, 'triangle_1') or 'Its gases are all zero'}."
    return f"No fault is named: no gas that would tell one is over its limit for {case.fluid}."


def _unreported(case: Case) -> str:
    missing = [FORMULAS[gas] for gas in FAULT_GASES if math.isnan(case.gases[gas])]
    return f" Not reported, and allowed for: {listing(missing)}." if missing else ""


def _agreement(case: Case) -> str:
    yes, votes = sum(_votes(case).values()), len(_votes(case))
    family = " or ".join(name for name, members in FAMILIES.items() if case.fault in members)
    kind = {"thermal": "a thermal cause", "discharge": "a discharge"}.get(family, family)
    if case.fault == "DT":
        kind = "a discharge or a thermal cause"
    if case.method in METHODS:
        named = f"{FAULTS[case.fault]} ({case.fault}, by {METHODS[case.method][0]})"
    else:
        named = f"{FAULTS[case.fault]} ({type_words(case.chances)})"
    if votes < 2:
        return f"Most likely: {named}. No other method can check it."
    if yes == votes:
        return f"Most likely: {named}. All {votes} methods that answer agree on {kind}."
    if 3 * yes >= 2 * votes:
        return f"Most likely: {named}. {yes} of {votes} methods that answer agree on {kind}."
    return f"Possibly {named}, but the methods disagree: {yes} of {votes} point to {kind}."


def hints(case: Case) -> pd.DataFrame:
    """CO₂/CO, O₂/N₂ and C₂H₂/H₂ of the sample itself: `ratio`, `value` and `suggests`."""
    gases = case.total or case.gases
    holds = ratios.ratio_hints(gases)
    rows = []
    for (top, bottom), names in _HINT_RATIOS.items():
        missing = [FORMULAS[gas] for gas in (top, bottom) if math.isnan(gases[gas])]
        said = next((ratios.HINTS[name] for name in names if holds[name][0]), "Nothing of note")
        words = f"Needs {listing(missing)}" if missing else said
        rows.append((f"{FORMULAS[top]}/{FORMULAS[bottom]}", ratio(gases, top, bottom)[0], words))
    return pd.DataFrame(rows, columns=["ratio", "value", "suggests"])


def _no_fault(case: Case) -> str:
    if lacking := _lacking(case, "triangle_1"):
        return f"No fault can be named. {lacking}."
    if case.abnormal:
        if lacking := _lacking(case, "pentagon_1"):
            return f"No fault can be named. {lacking}."
        return (
            "No fault is named: the gases of Triangle 1 are not abnormal, and the other figures "
            "cannot tell stray gassing from partial discharge or mild heating."
        )
    if case.baseline is not None:
        return "No fault is named: too little gas has formed since the baseline."
    if case.status > 1:
        return "No fault is named: no fault gas is high enough, or rising fast enough, to tell one."
    return "No fault is named: gas levels and rates are typical of a healthy unit."


def _lacking(case: Case, key: str) -> str:
    missing = [FORMULAS[g] for g in _NEEDS.get(key, FAULT_GASES) if math.isnan(case.gases[g])]
    return f"Needs {listing(missing)}" if missing else ""


def _says(key: str, answer: str) -> str:
    if not answer:
        return ""
    if key == "key_gas":
        return KEY_GAS_PATTERNS[answer][0]
    if answer in ("N", "D", "T", "ND"):
        return FAULTS[answer].capitalize()
    return f"{answer}, {FAULTS[answer]}"


def _remark(case: Case, key: str, answer: str) -> str:
    if key in FIGURES:
        if answer:
            return f"Within lab error: {chance_words(zone_chances(case, key))}"
        follows = FOLLOWS.get(int(key[-1]), ())
        if follows and case.answers["triangle_1"] not in follows:
            return f"Only after {listing(list(follows)).replace(' and ', ' or ')}"
        return "Its gases are all zero"
    if key == "key_gas":
        if not answer:
            return "Like none of its patterns"
        return "Ordinary CO left out" if 0 < case.gases["co"] <= ORDINARY_CO else ""
    if key == "doernenburg":
        if not ratios.doernenburg_valid(case.gases)[0]:
            return "Not valid: too little gas"
        return "" if answer else "The ratios match no row"
    return _ratio_remark(case, key, answer)


def _ratio_remark(case: Case, key: str, answer: str) -> str:
    code = ratios.three_ratio_code(case.gases)[0]
    if code is None and not answer:
        return "A ratio is 0 / 0"
    if key in ("iec_599", "dlt_722"):
        return f"Three-ratio code {code}" if answer else f"Code {code} has no row"
    if answer:
        return "Ratios " + ", ".join(
            number(round(value[0], 3)) for value in ratios.three_ratios(case.gases)
        )
    simplified = ratios.iec_simplified(case.gases)[0] if key == "iec_60599" else None
    return "The ratios match no row" + (f"; simplified: {FAULTS[simplified]}" if simplified else "")
