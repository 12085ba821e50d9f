"""What became of the files in a watched folder."""

import pandas as pd

from analytics.fleet.core import now, wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.intake import watch
from components import blocks
from components.context import Context
from components.page import Node
from components.tables import Col, paged_table

_SILENT = pd.Timedelta(minutes=10)
_HOW = (
    "Files are imported once they stop changing, and again when they grow. They are never moved or "
    "changed. A file that failed is tried again when it changes, and every few minutes; remove it "
    "to clear its line. If it raises a question about its columns, import it once on this page: "
    "the answer is remembered."
)


def render(ctx: Context) -> Node:
    rows = watch.watched_files(ctx.workspace)
    if rows.empty:
        return blocks.finding(
            "No folder is watched.",
            detail="To import what labs and monitors drop into a folder, start the server with: "
            "trafoscope serve --watch FOLDER",
        )
    folders, files = rows[rows["name"] == ""], rows[rows["name"] != ""]
    columns = [
        Col("status", "Result", show=_status),
        *([Col("folder", "Folder", wide=True)] if len(folders) > 1 else []),
        Col("name", "File", wide=True),
        Col("at", "When (UTC)"),
        Col("message", "Detail", wide=True),
    ]
    files = files.sort_values("status", kind="stable")
    listed = paged_table(ctx, files, columns, label="Watched files", key="watched")
    return blocks.stack(
        _finding(folders, files),
        blocks.card(None, listed if len(files) else None, blocks.note(_HOW)),
    )


def _finding(folders: pd.DataFrame, files: pd.DataFrame) -> Node:
    where = f"Watching {wording.listing(list(folders['folder']))}"
    for folder, status, message, at in folders[["folder", "status", "message", "at"]].to_numpy():
        if now() - at > _SILENT:
            stopped = f"{folder} has not been looked at since {wording.moment(at)} UTC."
            return blocks.finding(
                stopped, Verdict.INVESTIGATE, "Was --watch left out at the start?"
            )
        if status == "failed":
            return blocks.finding(f"{message}.", Verdict.INVESTIGATE, where)
    if failed := int((files["status"] == "failed").sum()):
        sentence = f"{wording.count(failed, 'file')} of {len(files):,} could not be imported."
        return blocks.finding(sentence, Verdict.INVESTIGATE, where)
    if files.empty:
        return blocks.finding("No file has arrived yet.", detail=where)
    return blocks.finding(
        f"{wording.count(len(files), 'file')} imported, none failed.", detail=where
    )


def _status(status: str) -> Node:
    level = Verdict.INVESTIGATE if status == "failed" else Verdict.NORMAL
    return blocks.badge(level, status.capitalize())
