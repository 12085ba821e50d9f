"""Import what labs and monitors drop into a folder. Files are only read, never moved or changed.

The folder is polled, because change notifications do not work on network shares.
"""

import hashlib
import logging
import math
import os
import threading
import time
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path, PurePosixPath
from typing import Any

import pandas as pd

from analytics.errors import StoreUnavailableError, UserError
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.intake import importing
from analytics.fleet.intake.importing.joining import UNATTENDED
from analytics.records.store.database import utc_now
from analytics.records.store.plain import PlainTable, Row

WHO = "folder watcher"

_FILES = "watched_files"
_FOLDER = ""
"""The name of the row that tells how the folder itself is doing."""

_POLL_SECONDS = 1.0
_SETTLED_SECONDS = 2.0
_OPEN_LINE_SECONDS = 10.0  # A new file whose last line has no end may still be on its way.
_RESTLESS_SECONDS = 60.0  # A file that never rests is read all the same, up to its last whole line.
_RETRY_SECONDS = 300.0
_HEARTBEAT_SECONDS = 60.0
_FORGOTTEN = timedelta(days=1)

_UNFINISHED = (".tmp", ".temp", ".part", ".partial", ".filepart", ".crdownload", ".lock", "~")
_CLUTTER = ("thumbs.db", "desktop.ini")
_NOT_TEXT = (b"PK", b"\xd0\xcf", b"MATLAB", b"%PDF", b"{", b"<")
_UTF16 = {b"\xff\xfe": b"\n\0", b"\xfe\xff": b"\0\n"}

_log = logging.getLogger(__name__)


def watched_files(workspace: Workspace) -> pd.DataFrame:
    """Newest first: folder, name, status ("imported" or "failed"), message and at (UTC).

    A row with an empty name is about the folder: "watching", or "failed" if it cannot be read.
    """
    files = PlainTable(workspace.store, _FILES).frame("folder", "name", "status", "message", "at")
    recent = files[(files["name"] == _FOLDER) & (files["at"] > utc_now() - _FORGOTTEN)]
    files = files[files["folder"].isin(recent["folder"])]
    return files.sort_values("at", ascending=False, ignore_index=True)


def failures(workspace: Workspace) -> pd.DataFrame:
    files = watched_files(workspace)
    return files[files["status"] == "failed"]


@dataclass
class _Seen:
    """A file's size and time as last seen, since when it has had them, and when to look again."""

    signature: str
    still_since: float
    waiting_since: float | None
    due: float = 0.0


class FolderWatcher:
    """Any number of processes may watch one folder; a file is taken by one of them."""

    def __init__(
        self,
        workspace: Workspace,
        folder: Path,
        *,
        fleet: str | None = None,
        answers: Mapping[str, str] | None = None,
    ) -> None:
        self._workspace = workspace
        self._store = workspace.store
        self._known = PlainTable(workspace.store, _FILES)
        self._folder = folder.resolve()
        self._label = _text(str(self._folder))
        answers = UNATTENDED | dict(answers or {})
        self._options: dict[str, Any] = {"who": WHO, "fleet": fleet, "answers": answers}
        self._owner = uuid.uuid4().hex
        self._seen: dict[Path, _Seen] = {}
        self._reported = ("", -_HEARTBEAT_SECONDS)

    def start(self) -> None:
        """Watch until the workspace closes."""
        threading.Thread(target=self._run, name="folder watcher", daemon=True).start()

    def look(self, now: float) -> None:
        """One round. `now` is a steady clock in seconds; a share's own clock is not trusted."""
        errors: list[OSError] = []
        present = dict(self._files(errors))
        self._report("; ".join(_cause(error) for error in errors[:3]), now)
        if not errors and (self._seen.keys() - present.keys() or not self._seen):
            self._forget_gone(present)
        for path, signature in present.items():
            seen = self._seen.setdefault(path, _Seen(signature, now, now))
            if seen.signature != signature:
                since = now if seen.waiting_since is None else seen.waiting_since
                seen = self._seen[path] = _Seen(signature, now, since)
            restless = now - (now if seen.waiting_since is None else seen.waiting_since)
            ready = now - seen.still_since >= _SETTLED_SECONDS or restless >= _RESTLESS_SECONDS
            if ready and now >= seen.due:
                seen.due = now + self._take(path, signature, now - seen.still_since)
                seen.waiting_since = None

    def _run(self) -> None:
        failing = False
        while not self._workspace.closed.wait(_POLL_SECONDS):
            try:
                self.look(time.monotonic())
                failing = False
            except Exception:  # The store may be back at the next round.
                if not failing:
                    _log.exception("Watching %s failed, and will be tried again", self._folder)
                failing = True

    def _files(self, errors: list[OSError]) -> Iterator[tuple[Path, str]]:
        """Oldest first, so that a correction follows what it corrects."""
        found = []
        for folder, below, names in os.walk(self._folder, onerror=errors.append):
            below[:] = [name for name in below if not name.startswith(".")]
            for path in (Path(folder, name) for name in names if _wanted(name)):
                try:
                    if not path.is_symlink() and path.is_file():
                        found.append((path.stat(), path))
                except OSError as error:
                    errors.append(error)
        for status, path in sorted(found, key=lambda pair: (pair[0].st_mtime_ns, pair[1])):
            yield path, _signature(status)

    def _take(self, path: Path, signature: str, still: float) -> float:
        """Import a file unless that has been done. Returns the seconds until it is worth a look."""
        name = self._name(path)
        last = self._known.first(folder=self._label, name=name)
        if last and last.status == "imported" and last.signature == signature:
            return math.inf
        key = f"watch:{self._label}:{name}"
        if not self._store.results.claim(key, self._owner, _HEARTBEAT_SECONDS):
            return _SETTLED_SECONDS
        try:
            return self._read(path, signature, still, last)
        except StoreUnavailableError:
            raise
        except OSError as error:
            self._record(name, "failed", _cause(error))
            return _OPEN_LINE_SECONDS
        except UserError as error:
            self._record(name, "failed", _refusal(error, name))
        except Exception:
            _log.exception("The watched file %s could not be imported", path)
            self._record(name, "failed", "It could not be read. The server's log has the cause.")
        finally:
            self._store.results.release(key, self._owner, "done")
        return _RETRY_SECONDS

    def _read(self, path: Path, signature: str, still: float, last: Row | None) -> float:
        if path.stat().st_size > importing.MAX_FILE_BYTES:
            raise UserError(f"It is over {importing.MAX_FILE_BYTES // importing.MEGABYTE:,} MB.")
        data, name = path.read_bytes(), self._name(path)
        if still >= _SETTLED_SECONDS and _signature(path.stat()) != signature:
            return 0.0
        imported = data[: last.bytes_read] if last and last.status == "imported" else b""
        if last and _digest(imported) != last.digest:
            imported = b""  # The file was replaced; it did not grow.
        length, wait = _safe_part(data, imported, still)
        if length is not None:
            message = last.message if last and 0 < length <= len(imported) else ""
            data = data[: max(length, len(imported))]
            read: dict[str, Any] = {"bytes_read": len(data), "digest": _digest(data)}
            read["signature"] = signature if wait == math.inf else ""
            self._record(name, "imported", message or self._import(name, data), **read)
        return wait

    def _import(self, name: str, data: bytes) -> str:
        try:
            report = importing.import_files(self._workspace, [(name, data)], **self._options)
        except importing.NeedsAnswerError as error:
            if all(question.key != "transformer" for question in error.questions):
                raise
            report = importing.import_files(
                self._workspace, [(name, data)], transformer=self._unit_for(name), **self._options
            )
        refused = report.refused.head(3)[["row", "column", "cause"]].to_numpy().tolist()
        causes = [f"Row {row}, {column}: {cause}." for row, column, cause in refused]
        return " ".join([f"{report.summary}.", *causes])

    def _unit_for(self, name: str) -> str:
        """For a file that names no transformer: one in the register that its path names."""
        path = PurePosixPath(name)
        candidates = [path.stem, *reversed(path.parent.parts)]
        own = [info.name for info in self._workspace.fleets() if info.kind == "user"]
        register = self._store.register(units=candidates)
        known = register.index[register["fleet"].isin(own)]
        if (unit := next((one for one in candidates if one in known), None)) is None:
            raise UserError(
                "It names no transformer. Name the file, or a folder that it lies in, exactly "
                "after a transformer in the register."
            )
        return unit

    def _report(self, trouble: str, now: float) -> None:
        if trouble != self._reported[0] or now - self._reported[1] >= _HEARTBEAT_SECONDS:
            self._record(_FOLDER, "failed" if trouble else "watching", trouble)
            self._reported = (trouble, now)

    def _forget_gone(self, present: Mapping[Path, str]) -> None:
        """Removing a file clears its failure. Imported ones stay known, in case they return."""
        self._seen = {path: seen for path, seen in self._seen.items() if path in present}
        failed = {row.name for row in self._known.rows(folder=self._label, status="failed")}
        for name in failed - {_FOLDER, *map(self._name, present)}:
            self._known.delete(folder=self._label, name=name)

    def _record(self, name: str, status: str, message: str, **read: Any) -> None:
        unread = {"bytes_read": 0, "digest": ""}
        place = {"folder": self._label, "name": name}
        row = {"status": status, "message": _text(message), "at": utc_now(), "signature": ""}
        with self._store.writing():
            self._known.delete(**place)
            self._known.insert(**(place | row | unread | read))

    def _name(self, path: Path) -> str:
        return _text(path.relative_to(self._folder).as_posix())


def _wanted(name: str) -> bool:
    name = name.lower()
    return not (name.startswith((".", "~$")) or name.endswith(_UNFINISHED) or name in _CLUTTER)


def _safe_part(data: bytes, imported: bytes, still: float) -> tuple[int | None, float]:
    """How much of a file to import now, if any, and the seconds until more of it may be.

    Half a line must not be stored, since "12" may be the start of "125". A last line with no end
    counts once the file has been still for a while, and a long while if its writer ends its lines.
    """
    whole, settled = _whole_lines(data), still >= _SETTLED_SECONDS
    ends_lines = bool(imported) and _whole_lines(imported) == len(imported)
    patience = _RETRY_SECONDS if ends_lines else _OPEN_LINE_SECONDS
    if settled and (whole is None or (data and whole == len(data)) or still >= patience):
        return len(data), math.inf
    if not settled:
        return whole or None, 0.0
    return (whole if imported and whole else None), patience - still


def _whole_lines(data: bytes) -> int | None:
    """The length of a text up to its last line end, or None if it is not made of lines."""
    if data.startswith(_NOT_TEXT):
        return None
    end = _UTF16.get(data[:2], b"\n")
    return data.rfind(end) + len(end) if end in data else 0


def _signature(status: os.stat_result) -> str:
    return f"{status.st_size} {status.st_mtime_ns}"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _refusal(error: UserError, name: str) -> str:
    cause = str(error).removeprefix(f"{name}: ")
    if any(question.key == "date_order" for question in getattr(error, "questions", ())):
        cause += " Start the server with --day-first or --month-first."
    return cause[:1].upper() + cause[1:]


def _cause(error: OSError) -> str:
    return f"{error.filename} cannot be read: {error.strerror}"


def _text(text: str) -> str:
    """A file name in another encoding, or a binary cell, is not text that a database takes."""
    return text.encode(errors="backslashreplace").decode().replace("\0", "")
