"""`/healthz` for load balancers, and `/metrics` for Prometheus."""

from collections.abc import Iterator

import dash
import flask

from analytics.errors import StoreUnavailableError
from analytics.fleet.access import Role
from analytics.fleet.core import FleetView
from analytics.fleet.intake import watch
from analytics.fleet.verdict import assessment_of
from analytics.fleet.work import alarms
from components.callbacks import route
from components.context import workspace

Sample = tuple[str, dict[str, str], int]

_GAUGES = {
    "transformers": "Transformers in service, by verdict.",
    "transformers_overdue": "Transformers in service whose evidence is overdue.",
    "alarms": "Alarms that are not closed, by priority and state.",
    "alarm_check_up": "1 while this process checks the fleet's alarms, else 0.",
    "watched_files_failed": "Files in watched folders that could not be imported.",
    "store_version": "Rises with each change of the data.",
}


def install(app: dash.Dash) -> None:
    route(app, "/healthz", Role.PUBLIC)(health)
    route(app, "/metrics", Role.WALL)(metrics)


def health() -> tuple[dict[str, str], int, dict[str, str]]:
    """Open to all, so it says nothing about the store but whether it answers."""
    fresh = {"Cache-Control": "no-store"}
    try:
        workspace().version()
    except StoreUnavailableError:
        return {"status": "store unavailable"}, 503, fresh
    return {"status": "ok"}, 200, fresh


def metrics() -> flask.Response:
    space = workspace()
    samples = [one for info in space.fleets() for one in _of_fleet(space.view(info.name))]
    samples.append(("watched_files_failed", {}, len(watch.failures(space))))
    samples.append(("store_version", {}, space.version()))
    lines = []
    for gauge, meaning in _GAUGES.items():
        name = f"trafoscope_{gauge}"
        lines += [f"# HELP {name} {meaning}", f"# TYPE {name} gauge"]
        lines += [f"{name}{_labels(labels)} {n}" for kind, labels, n in samples if kind == gauge]
    kind = "text/plain; version=0.0.4; charset=utf-8"
    return flask.Response("\n".join(lines) + "\n", content_type=kind)


def _of_fleet(view: FleetView) -> Iterator[Sample]:
    """Zeros are given too, since a series that vanishes is hard to alert on."""
    fleet = {"fleet": view.name, "kind": view.kind}
    assessment = assessment_of(view)
    for verdict, count in assessment.counts().items():
        yield "transformers", fleet | {"verdict": verdict.name.lower()}, count
    yield "transformers_overdue", fleet, int((assessment.in_service["overdue"] != "").sum())
    listed = alarms.list_alarms(view.workspace, view.name)
    counts = listed.value_counts(["priority", "state"]).to_dict()
    for priority in alarms.PRIORITIES.values():
        for state in alarms.STATES:
            labels = fleet | {"priority": priority, "state": state.replace(" ", "_")}
            yield "alarms", labels, counts.get((priority, state), 0)
    watching = flask.current_app.extensions["watcher"].is_watching(view.name)
    yield "alarm_check_up", fleet, int(watching)


def _labels(labels: dict[str, str]) -> str:
    escapes = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n"})
    pairs = ",".join(f'{name}="{value.translate(escapes)}"' for name, value in labels.items())
    return f"{{{pairs}}}" if pairs else ""
