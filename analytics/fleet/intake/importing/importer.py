"""One import: read every file, then store all or nothing."""

from collections.abc import Callable, Mapping
from functools import cache, partial

from analytics.errors import UserError
from analytics.fleet.core.monitors import digest_ahead
from analytics.fleet.core.wording import count
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.intake.importing import blank_gases, memory
from analytics.fleet.intake.importing.gathering import Files, Gathered, gather
from analytics.fleet.intake.importing.joining import join_names
from analytics.fleet.intake.importing.report import Report
from analytics.records.delivery import Delivery, Joins
from analytics.records.readers.notation.words import shorten
from analytics.records.store import DEFAULT_FLEET

Progress = Callable[[float], object]
_READING_SHARE, _DIGEST_SHARE = 0.4, 0.2
_MANY_READINGS = 5000  # The daily medians of fewer keep no page waiting.


def import_files(
    workspace: Workspace,
    files: Files,
    *,
    who: str,
    fleet: str | None = None,
    transformer: str | None = None,
    answers: Mapping[str, str] | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> Report:
    """Store `(name, content)` files as one import that can be undone.

    Raises UserError if any file is unusable, and NeedsAnswerError if one reads two ways; nothing
    is stored then. Single bad rows and values are only listed in the report.
    """
    given = {**(answers or {}), **({"transformer": transformer} if transformer else {})}
    gathered = _gather(workspace, files, given, progress)
    gathered.check()
    joins = join_names(workspace, gathered, fleet, given)
    gathered.check()
    return _save(workspace, files, gathered, joins, who, fleet, given, dry_run, progress)


def preview_files(
    workspace: Workspace,
    files: Files,
    *,
    fleet: str | None = None,
    answers: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> tuple[Gathered, Report | None]:
    """What was understood, and if nothing stands in the way, what an import would change."""
    given = answers or {}
    gathered = _gather(workspace, files, given, progress)
    if not gathered.problems and not gathered.questions:
        try:
            joins = join_names(workspace, gathered, fleet, given)
            if not gathered.questions:
                rest = ("preview", fleet, given, True, progress)
                return gathered, _save(workspace, files, gathered, joins, *rest)
        except UserError as error:
            gathered.problems.append(str(error))
    return gathered, None


def _gather(
    workspace: Workspace, files: Files, answers: Mapping[str, str], progress: Progress | None
) -> Gathered:
    if not files:
        raise UserError("There is no file to import.")
    recall = cache(partial(memory.recall, workspace.store))
    return gather(files, answers, recall, _within(progress, 0, _READING_SHARE))


def _save(
    workspace: Workspace,
    files: Files,
    gathered: Gathered,
    joins: Joins,
    who: str,
    fleet: str | None,
    answers: Mapping[str, str],
    dry_run: bool,
    progress: Progress | None,
) -> Report:
    delivery = gathered.delivery()
    delivery.joins = joins
    fleet = (fleet or "").strip() or None
    blanks = blank_gases.propose(
        workspace.store, fleet or DEFAULT_FLEET, delivery, answers.get(blank_gases.KEY)
    )
    delivery.documents += blanks.documents()
    delivery.notes += filter(None, [blanks.note])
    more = f" and {count(len(files) - 1, 'more file')}" if len(files) > 1 else ""
    digesting = not dry_run and _monitor_rows(delivery) >= _MANY_READINGS
    saved, keep_days = 1 - _DIGEST_SHARE * digesting, None
    with workspace.store.writing():
        before = workspace.store.version()
        result = workspace.store.save(
            delivery,
            name=shorten(files[0][0], 150) + more,
            who=who,
            fleet=fleet,
            dry_run=dry_run,
            progress=_within(progress, _READING_SHARE, saved),
        )
        if not dry_run:
            memory.remember(workspace.store, gathered.parts, who)
        if digesting:
            rest = _within(progress, saved, 1)
            keep_days = digest_ahead(workspace.store, workspace.models, before, rest)
    if keep_days:
        keep_days()
    return Report.of(result, gathered, blanks.meaning)


def _monitor_rows(delivery: Delivery) -> int:
    oil = (batch.rows for batch in delivery.batches if batch.table == "oil")
    return sum(int(rows["source"].eq("monitor").sum()) for rows in oil if "source" in rows)


def _within(progress: Progress | None, start: float, end: float) -> Progress:
    return lambda share: progress and progress(start + (end - start) * share)
