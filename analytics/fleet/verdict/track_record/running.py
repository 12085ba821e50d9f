"""A track record is worked out once, in the background, for its data, settings and rules."""

import functools
from dataclasses import replace
from pathlib import Path

import analytics
from analytics.fleet.core import settings
from analytics.fleet.core.fingerprint import fingerprint
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.verdict.track_record.past import Trial
from analytics.fleet.verdict.track_record.record import TrackRecord, packed, score, unpacked
from analytics.fleet.verdict.track_record.replaying import changed_verdicts, closed_months, replay

_MOST_UNITS_WAITED_FOR = 2000


def track_record(view: FleetView, trial: Trial | None = None) -> tuple[Work, TrackRecord | None]:
    """The record is None until the work is done. Only the dashboard does not wait for it."""
    name, inputs = _address(view.peers, trial or Trial())
    work = view.background(
        name, 1, inputs, lambda progress: _run(view.peers, trial or Trial(), progress)
    )
    return (work, unpacked(work.result)) if work.done else (_bare(work), None)


def moved_today(view: FleetView, trial: Trial) -> tuple[Work, dict[str, list[int]] | None]:
    """The levels, as saved and as tried, of the units whose verdict a trial changes."""
    fleet = view.peers
    inputs = (_address(fleet, trial), _address(fleet, Trial()), fleet.as_of.normalize())
    work = view.background(
        "verdicts tried", 1, inputs, lambda progress: changed_verdicts(fleet, trial, progress)
    )
    return (work, work.result) if work.done else (_bare(work), None)


def reported_record(view: FleetView) -> TrackRecord | None:
    """Waited for, unless that would hold up a download for long: then None until it is done."""
    if len(view.peers.units) > _MOST_UNITS_WAITED_FOR:
        return track_record(view)[1]
    return finished_record(view)


def finished_record(
    view: FleetView, trial: Trial | None = None, progress: Progress = lambda share: None
) -> TrackRecord:
    """The same record, waited for."""
    name, inputs = _address(view.peers, trial or Trial())
    return unpacked(
        view.model(name, 1, inputs, lambda: _run(view.peers, trial or Trial(), progress))
    )


def _bare(work: Work) -> Work:
    """The last result may be of other settings or another date, so it is not offered."""
    return replace(work, result=None)


def _run(view: FleetView, trial: Trial, progress: Progress) -> object:
    return packed(score(replay(view, trial, progress)))


def _address(view: FleetView, trial: Trial) -> tuple[str, object]:
    name = "track record" + " of gases" * trial.gases_only + " tried" * bool(trial.tried)
    tried = {type(values): values for values in trial.tried}
    sections = {
        key: tried.get(section) or view.settings(section)
        for key, section in settings.sections().items()
    }
    data = view.memo("track record data", lambda: _data(view))
    return name, (_rules(), data, sections, trial.cuts)


def _data(view: FleetView) -> str:
    parts: list[object] = [view.name, view.units, view.register["revision"], closed_months(view)]
    for name in sorted({name for source in sources().values() for name in source.reads}):
        kind = name.removeprefix("document:")
        if kind != name:
            parts.append([(document.key, document.revision) for document in view.documents(kind)])
        elif name != "loading":
            rows = view.readings(name)
            rows = rows[rows["date"] <= view.as_of] if "date" in rows else rows
            parts.append(rows[["id", "revision"]].to_numpy())
    return fingerprint(parts)


@functools.cache
def _rules() -> str:
    """A change to any method can change a verdict, so the code itself is the version."""
    root = Path(analytics.__file__).parent
    files = sorted([*root.rglob("*.py"), *(root / "methods").rglob("*.json")])
    return fingerprint([file.read_bytes() for file in files])
