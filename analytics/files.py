"""The one way to write a file: whole or not at all."""

import errno
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from analytics.errors import UserError

_WINDOWS = sys.platform == "win32"
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\..*)?", re.I)
_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f]|[. ]$')
# On Windows, a reader or a virus scanner that has the file open stops it from being replaced.
_WAITS_FOR_READERS = (0.01, 0.05, 0.1, 0.3, 0.6)


def write_file(target: Path, content: bytes | Iterable[bytes]) -> None:
    """Write a file, or leave the earlier one as it was. A pipe or device is written in place."""
    parts = [content] if isinstance(content, bytes) else content
    if target.is_char_device() or target.is_fifo():
        with _explained(target, kept=False), target.open("wb") as device:
            device.writelines(parts)
        return
    with replacing(target) as draft, draft.open("wb") as file:
        file.writelines(parts)


@contextmanager
def replacing(target: Path, *, private: bool = False) -> Iterator[Path]:
    """A path to write to, which becomes `target` if the block ends well.

    A link is followed, and an earlier file's permissions stay, unless the new one is `private`.
    """
    check_target(target)
    real = target.resolve()
    # A folder, since SQLite puts journals beside a file. Not tempfile's: on Windows a file made
    # in one of those stays unreadable to colleagues wherever it is moved.
    folder = real.with_name(f".trafoscope-{secrets.token_hex(4)}")
    draft = folder / "new"
    with _explained(target, kept=real.exists()):
        folder.mkdir(mode=0o700 if private else 0o777)
        try:
            yield draft
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            with suppress(OSError):  # There may be no earlier file, and a share may have no modes.
                draft.chmod(0o600 if private else real.stat().st_mode)
            _move(draft, real)
        finally:
            shutil.rmtree(folder, ignore_errors=True)


def check_target(target: Path) -> None:
    """Refuse what cannot become a file, so that a command can do so before its work."""
    if target.is_char_device() or target.is_fifo():
        return
    if _WINDOWS and (_DEVICE.fullmatch(target.name) or _FORBIDDEN.search(target.name)):
        raise UserError(f"{target}: Windows allows no file of this name. Choose another.")
    if not target.parent.is_dir():
        raise UserError(f"{target}: there is no folder {target.parent}.")
    if target.exists() and not os.access(target, os.W_OK):
        raise UserError(f"{target} is read-only. Name another file.")


def _move(draft: Path, target: Path) -> None:
    if target.exists() and not target.is_file():
        raise OSError("it is not an ordinary file")
    for wait in _WAITS_FOR_READERS if _WINDOWS else ():
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(wait)
    draft.replace(target)


@contextmanager
def _explained(target: Path, *, kept: bool) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            cause = "its disk is full"
        elif isinstance(error, PermissionError) and _WINDOWS and kept:
            cause = "it is open in another program, such as Excel, or you may not change it"
        else:
            cause = error.strerror or str(error)
        earlier = " The earlier file is unchanged." if kept else ""
        raise UserError(f"{target} cannot be written: {cause}.{earlier}") from error
