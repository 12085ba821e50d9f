"""Which failure-probability model a fleet gets, and what it says of each unit."""

import functools
from dataclasses import dataclass
from importlib.resources import files

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import GAS_FORMULAS, count, listing, percent
from analytics.fleet.evidence.failure_probability.distributions import gas_samples, gas_spreads
from analytics.fleet.evidence.failure_probability.settings import FailureSettings
from analytics.fleet.evidence.kind import Evidence, Key, Source
from analytics.methods import failure_probability as method
from analytics.methods.failure_probability import GASES, MODES
from analytics.methods.failure_probability.classifiers import MIN_CASES

_LABEL = "Likeness to known fault samples"


@dataclass(frozen=True)
class FleetModel:
    """`own_gases` have the fleet's own limits; `basis` says in words what the model rests on."""

    model: method.FailureModel
    own_gases: tuple[str, ...]
    basis: str


def fleet_model(view: FleetView) -> FleetModel:
    return view.peers.memo("failure model", lambda: _fleet_model(view.peers))


def own_limits(view: FleetView) -> tuple[method.GasLimits, tuple[str, ...]]:
    """The fleet's own limits for the gases named, and the published ones for the others."""
    settings, limits = view.settings(FailureSettings), method.gas_limits()
    fits = {gas: spread.fit for gas, spread in gas_spreads(view).items() if spread.fit}
    own = method.gas_limits(
        {**method.PUBLISHED_WEIBULLS, **fits}, settings.shares, settings.warning_share
    )
    fitted = [GASES.index(gas) for gas in fits]
    limits.knots[fitted], limits.warning[fitted] = own.knots[fitted], own.warning[fitted]
    return limits, tuple(fits)


def probability_history(view: FleetView, unit: str) -> pd.DataFrame:
    """For each of a unit's samples: date, the gases, G1 to G4 and `overall`."""
    own = view.only([unit])
    return own.memo("failure history", lambda: _probabilities(view, gas_samples(own)))


def latest_probabilities(view: FleetView) -> pd.DataFrame:
    """The last row of each unit's `probability_history`, by transformer."""

    def build() -> pd.DataFrame:
        latest = gas_samples(view).drop_duplicates("transformer", keep="last")
        return _probabilities(view, latest).set_index("transformer")

    return view.memo("failure latest", build)


def failure_evidence(view: FleetView) -> Evidence:
    latest = latest_probabilities(view)
    rounded = latest["overall"].round(2).clip(0.001, 0.999)
    words = {share: f"{_LABEL} {percent(share)}" for share in rounded.unique()}
    values = {"summary": rounded.map(words), "failure_probability": latest["overall"]}
    return Evidence(latest[["date"]].assign(**values))


@functools.cache
def default_counts() -> method.CaseCounts:
    """The fault cases compiled by Nanfak et al., counted at the published limits."""
    case = files("analytics.records") / "demo" / "cases" / "failure-mode-counts.csv"
    with case.open(encoding="utf-8") as text:
        table = pd.read_csv(text, index_col=["mode", "gas"])
    ordered = table.loc[pd.MultiIndex.from_product([MODES, GASES])]
    counts = ordered.to_numpy(float).reshape(len(MODES), len(GASES), -1)
    return method.CaseCounts(counts[..., :4], counts[..., 4])


def _fleet_model(view: FleetView) -> FleetModel:
    settings, cases = view.settings(FailureSettings), view.readings("fault_cases")
    limits = method.gas_limits()
    own: tuple[str, ...] = ()
    if len(cases) < MIN_CASES:
        counts = default_counts()
        basis = (
            "The published limits of Liu et al., with the fault cases compiled by Nanfak et al. "
            f"Import {MIN_CASES} or more fault cases to refit it"
            + (f"; this fleet has {len(cases)}." if len(cases) else " to this fleet.")
        )
    else:
        if settings.limits != "published":
            limits, own = own_limits(view)
        counts = method.count_cases(cases[list(GASES)].to_numpy(float), cases["fault"], limits)
        basis = f"Refitted to this fleet's {count(len(cases), 'fault case')}, at {_whose(own)}."
    model = method.build_model(limits, counts, settings.min_support, settings.min_confidence)
    return FleetModel(model, own, basis)


def _whose(own: tuple[str, ...]) -> str:
    if not own:
        return "the published limits"
    others = [GAS_FORMULAS[gas] for gas in GASES if gas not in own]
    return "its own limits" + (f" (published ones for {listing(others)})" if others else "")


def _probabilities(view: FleetView, samples: pd.DataFrame) -> pd.DataFrame:
    modes = fleet_model(view).model.mode_probabilities(samples[list(GASES)].to_numpy(float))
    rows = samples.drop(columns="qualifiers").assign(
        **dict(zip(MODES, modes.T, strict=True)), overall=method.equipment_probability(modes)
    )
    return rows[rows["overall"].notna()]


SOURCES = (
    Source(
        "failure",
        _LABEL,
        "/reliability",
        "failure-probability",
        ("oil", "fault_cases"),
        failure_evidence,
        population=lambda view: len(view.readings("fault_cases")) >= MIN_CASES,
        decides=False,
        tab="failure",
        caveat="How far its gases resemble those of faulty units. It is not a chance of failing.",
        order=90,
        keys=(Key("failure_probability", float | None, "Likeness to known fault samples, 0–1", 3),),
    ),
)
