"""The model that a fleet is graded against: published, fitted to the fleet, or frozen."""

import re
from dataclasses import asdict, dataclass
from typing import Any, Literal

import pandas as pd

from analytics.errors import CannotFitError, UserError
from analytics.fleet.core import settings as stored
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import count, day
from analytics.fleet.evidence.vibration.settings import VibrationSettings
from analytics.methods.vibration.bootstrap import REFITS, FitTest, goodness_of_fit
from analytics.methods.vibration.copulas import COPULAS
from analytics.methods.vibration.fitting import CopulaFit, JointFit, fit_joint
from analytics.methods.vibration.margins import Margin
from analytics.methods.vibration.model import PUBLISHED, JointModel
from analytics.records.delivery import Document

FROZEN_KIND = "vibration-reference"
_FROZEN_KEY = "frozen"
_VERSION = 1


@dataclass(frozen=True)
class Reference:
    """`description` names the model; `fallback` says why it is not the one asked for.

    `surveys` is how many it was fitted to, where that was in this fleet.
    """

    model: JointModel
    origin: Literal["published", "fitted", "frozen"]
    description: str
    fallback: str = ""
    surveys: int | None = None


def pairs(view: FleetView) -> pd.DataFrame:
    """The whole fleet's surveys that have both metrics."""
    rows = view.peers.readings("vibration")
    return view.peers.memo("vibration pairs", lambda: rows[(rows["rms"] > 0) & (rows["rmsd"] > 0)])


def fleet_fit(view: FleetView, settings: VibrationSettings) -> JointFit:
    """The four copulas fitted to the fleet. Raises CannotFitError with the reason in words."""
    rows = pairs(view)
    units = view.peers.memo("vibration units", rows["transformer"].nunique)
    if len(rows) < settings.fewest_surveys or units < settings.fewest_units:
        raise CannotFitError(
            f"The fleet has {count(len(rows), 'complete survey')} of {count(units, 'unit')}; a "
            f"model of its own needs {settings.fewest_surveys} surveys of "
            f"{count(settings.fewest_units, 'unit')}."
        )
    inputs = _inputs(view, settings)

    def fit() -> dict[str, Any]:
        try:
            return asdict(fit_joint(*inputs))
        except CannotFitError as error:
            return {"refused": str(error)}

    body = view.model("vibration copulas", _VERSION, inputs, fit)
    if "refused" in body:
        raise CannotFitError(body["refused"])
    families = {name: CopulaFit(**family) for name, family in body["families"].items()}
    return JointFit(body["n"], Margin(**body["rms"]), Margin(**body["rmsd"]), families)


def fit_tests(view: FleetView, settings: VibrationSettings) -> tuple[Work, dict[str, FitTest]]:
    """The bootstrap's state, and each family's latest test; none before the first has ended."""
    inputs = _inputs(view, settings)

    def run(progress: Progress) -> dict[str, Any]:
        tests = goodness_of_fit(*inputs, refits=REFITS, progress=progress)
        return {name: asdict(test) for name, test in tests.items()}

    work = view.background("vibration bootstrap", _VERSION, (inputs, REFITS), run)
    return work, {name: FitTest(**test) for name, test in (work.result or {}).items()}


def reference(view: FleetView, settings: VibrationSettings) -> Reference:
    return view.peers.memo(("vibration reference", settings), lambda: _reference(view, settings))


def frozen(view: FleetView) -> Reference | None:
    for document in view.documents(FROZEN_KIND):
        model = document.body["model"]
        margins = {metric: Margin(**model[metric]) for metric in ("rms", "rmsd")}
        description = document.body["description"]
        # The count is stored in the description alone.
        counted = re.search(r"([\d,]+) surveys", description)
        surveys = int(counted[1].replace(",", "")) if counted else None
        return Reference(JointModel(**model | margins), "frozen", description, surveys=surveys)
    return None


def freeze(view: FleetView, settings: VibrationSettings, *, who: str, revision: int) -> None:
    """Keep the fit to this view's surveys as the fleet's reference from now on."""
    fit = fleet_fit(view, settings)
    model = fit.model(None if settings.copula == "best" else settings.copula)
    description = (
        f"the {COPULAS[model.copula].label} model frozen on {fit.n:,} surveys up to "
        f"{day(pairs(view)['date'].max())}"
    )
    body = {"model": asdict(model), "description": description}
    # The settings go first: they hold the revision that stops a second, unaware freeze.
    _save(view, settings.model_copy(update={"model": "frozen"}), who, revision)
    view.workspace.store.put_document(
        Document(FROZEN_KIND, _FROZEN_KEY, body), fleet=view.name, who=who
    )


def adopt(view: FleetView, settings: VibrationSettings, *, who: str, revision: int) -> None:
    """Make these the settings that the fleet's verdicts use."""
    if settings.model == "frozen" and frozen(view) is None:
        raise UserError("No model has been frozen for this fleet yet.")
    _save(view, settings, who, revision)


def settings_revision(view: FleetView) -> int:
    """What `freeze` and `adopt` must name."""
    return stored.load(view.workspace.store, view.name, VibrationSettings)[1]


def _save(view: FleetView, settings: VibrationSettings, who: str, revision: int) -> None:
    values = settings.model_dump()
    stored.save(
        view.workspace.store, view.name, VibrationSettings, values, who=who, revision=revision
    )


def _inputs(view: FleetView, settings: VibrationSettings) -> tuple[Any, Any, Any, Any]:
    rms, rmsd = (pairs(view)[metric].to_numpy() for metric in ("rms", "rmsd"))
    return rms, rmsd, settings.rms_margin, settings.rmsd_margin


def _reference(view: FleetView, settings: VibrationSettings) -> Reference:
    def published(fallback: str = "") -> Reference:
        return Reference(PUBLISHED, "published", "the published model of Hu et al.", fallback)

    if settings.model == "frozen":
        return frozen(view) or published("No model has been frozen for this fleet yet.")
    if settings.model == "published" or (
        settings.model == "automatic" and view.kind == "published"
    ):
        return published()
    try:
        fit = fleet_fit(view, settings)
    except CannotFitError as error:
        return published(str(error))
    model = fit.model(None if settings.copula == "best" else settings.copula)
    label = COPULAS[model.copula].label
    description = f"a {label} model fitted to this fleet's {fit.n:,} surveys"
    return Reference(model, "fitted", description, surveys=fit.n)
