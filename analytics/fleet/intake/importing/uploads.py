"""Files on their way in from a browser.

They wait in a temporary folder, with the user's answers, because each request between the upload
and the import may reach another process.
"""

import contextlib
import hashlib
import json
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from analytics.errors import StoreUnavailableError, UserError
from analytics.files import write_file
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.intake.importing import memory
from analytics.fleet.intake.importing.importer import import_files, preview_files
from analytics.fleet.intake.importing.preview import describe, outcome
from analytics.fleet.intake.importing.report import refusals
from analytics.records.readers import limits
from analytics.records.readers.notation.words import tidy
from analytics.records.writers import csv_bytes

FLEET = "fleet"
"""Among the answers, the fleet for new transformers."""

_PREFIX = "trafoscope-upload-"
_KEPT_SECONDS = 24 * 3600
_QUICK_BYTES = 2 * limits.MEGABYTE
_GONE = "This upload is finished or has expired. Drop the files again."


class Upload:
    """One drop of files, known by a token that cannot be guessed."""

    def __init__(self, token: str) -> None:
        self.token = token
        self._folder = Path(tempfile.gettempdir()) / f"{_PREFIX}{token}"
        if not re.fullmatch(r"[0-9a-f]{32}", token) or not self._folder.is_dir():
            raise UserError(_GONE)

    @classmethod
    def begin(cls) -> "Upload":
        temporary = Path(tempfile.gettempdir())
        for old in temporary.glob(f"{_PREFIX}*"):
            with contextlib.suppress(OSError):
                if time.time() - old.stat().st_mtime > _KEPT_SECONDS:
                    shutil.rmtree(old)
        token = secrets.token_hex(16)
        (temporary / f"{_PREFIX}{token}").mkdir(mode=0o700)
        return cls(token)

    def add(self, name: str, stream: IO[bytes]) -> None:
        """Keep a file. It is stored under a number, so its name is never a path."""
        names = self.names()
        name = tidy(re.split(r"[/\\]", name)[-1])[-150:] or "file"
        room = limits.MAX_UPLOAD_BYTES - self._size()
        try:
            if len(names) >= limits.MAX_UPLOAD_FILES:
                raise UserError(f"One upload may hold {limits.MAX_UPLOAD_FILES} files.")
            with (self._folder / f"{len(names)}.data").open("wb") as file:
                while block := stream.read(limits.MEGABYTE):
                    if file.tell() + len(block) > room:
                        raise UserError(too_large())
                    file.write(block)
            self._write("names", [*names, name])
        except UserError:
            self.discard()
            raise
        except OSError as error:
            self.discard()
            raise StoreUnavailableError(
                f"The server could not keep {name}: {error.strerror}."
            ) from None

    def names(self) -> list[str]:
        return list(self._read("names") or [])

    def answers(self) -> dict[str, str]:
        return dict(self._read("answers") or {})

    def answer(self, given: dict[str, str]) -> None:
        """A column given a new meaning loses the unit that was chosen for the old one."""
        stale = {key.replace("::column:", "::unit:"): "" for key in given if "::column:" in key}
        self._revise(self.answers() | stale | given)

    def reset(self, workspace: Workspace, signature: str | None, who: str) -> None:
        """Drop the answers, and what is remembered for the headers with this signature."""
        if signature:
            memory.forget(workspace.store, signature, who)
        self._revise({})

    def preview(self, workspace: Workspace, fleet: str | None) -> Work:
        """Small files are read at once, large ones in the background."""
        answers = self.answers()
        fleet = answers.pop(FLEET, None) or fleet

        def look(progress: Progress) -> dict[str, Any]:
            gathered, report = preview_files(
                workspace, self._files(), fleet=fleet, answers=answers, progress=progress
            )
            write_file(self._folder / "refused.csv", csv_bytes(refusals(gathered)))
            return describe(gathered, report)

        key = self._key("preview", [answers, fleet, self._read("revision")])
        if self._size() <= _QUICK_BYTES:
            return Work(key, "done", look(lambda share: None))
        work = workspace.jobs.request(key, "upload-preview", look)
        # The last result of this kind may be of someone else's files.
        return work if work.done else Work(key, work.status, None, work.progress, work.message)

    def refused(self) -> bytes:
        """All that the latest preview refused, as CSV."""
        return self._bytes("refused.csv")

    def store(self, workspace: Workspace, fleet: str | None, who: str) -> Work:
        """Import the files. A large import goes on in the background; `storing` follows it."""
        answers = self.answers()
        fleet = answers.pop(FLEET, None) or fleet

        def run(progress: Callable[[float], None]) -> dict[str, Any]:
            files = self._files()
            return outcome(
                import_files(
                    workspace, files, who=who, fleet=fleet, answers=answers, progress=progress
                )
            )

        key = self._key("import", [])
        if self._size() <= _QUICK_BYTES:
            return Work(key, "done", run(lambda share: None))
        workspace.jobs.retry(key)
        return workspace.jobs.request(key, "upload-import", run)

    def storing(self, workspace: Workspace) -> Work | None:
        return workspace.jobs.state(self._key("import", []))

    def discard(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)

    def _revise(self, answers: dict[str, str]) -> None:
        self._write("answers", answers)
        self._write("revision", secrets.token_hex(8))

    def _files(self) -> list[tuple[str, bytes]]:
        return [(name, self._bytes(f"{number}.data")) for number, name in enumerate(self.names())]

    def _size(self) -> int:
        return sum(path.stat().st_size for path in self._folder.glob("*.data"))

    def _key(self, step: str, inputs: list[Any]) -> str:
        return hashlib.sha256(json.dumps([self.token, step, inputs]).encode()).hexdigest()

    def _bytes(self, name: str) -> bytes:
        try:
            return (self._folder / name).read_bytes()
        except FileNotFoundError:
            raise UserError(_GONE) from None

    def _read(self, name: str) -> Any:
        path = self._folder / f"{name}.json"
        return json.loads(path.read_bytes()) if path.exists() else None

    def _write(self, name: str, value: object) -> None:
        """Whole or not at all, for another process may be reading."""
        write_file(self._folder / f"{name}.json", json.dumps(value).encode())


def too_large() -> str:
    return (
        f"One upload may hold {limits.MAX_UPLOAD_BYTES // limits.MEGABYTE} MB. Split the files, or "
        "use `trafoscope import`, which takes larger ones."
    )
