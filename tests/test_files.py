import errno
import os
import re
import stat
import threading
from pathlib import Path

import pytest

from analytics import files
from analytics.errors import UserError
from analytics.files import write_file

posix = pytest.mark.skipif(os.name != "posix", reason="needs links, modes and pipes")


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "oil.csv").write_bytes(b"good")
    return tmp_path / "oil.csv"


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "full"), UserError), (MemoryError(),) * 2, (KeyboardInterrupt(),) * 2],
)
def test_a_write_that_stops_half_way_leaves_the_earlier_file_alone(earlier, failure, raised):
    def parts():
        yield b"x" * 100_000
        raise failure

    with pytest.raises(raised if raised is UserError else type(raised)):
        write_file(earlier, parts())
    assert list(earlier.parent.iterdir()) == [earlier] and earlier.read_bytes() == b"good"


@posix
def test_links_permissions_and_pipes_stay_what_they_are(earlier, tmp_path):
    earlier.chmod(0o640)
    (link := tmp_path / "latest.csv").symlink_to(earlier)
    write_file(link, b"new")
    assert link.is_symlink() and earlier.read_bytes() == b"new"
    assert stat.S_IMODE(earlier.stat().st_mode) == 0o640

    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write_file, args=(pipe, b"through"), daemon=True).start()
    assert pipe.read_bytes() == b"through" and pipe.is_fifo()


@pytest.mark.parametrize("name", ["aux.csv", "CON", "com1.tar.gz", "10:30.csv", "T1?.png", "a."])
def test_names_that_windows_reserves_are_refused_there(tmp_path, monkeypatch, name):
    monkeypatch.setattr(files, "_WINDOWS", True)
    with pytest.raises(UserError, match="Windows allows no file of this name"):
        write_file(tmp_path / name, b"x")
    write_file(tmp_path / "auxiliary.csv", b"x")
    assert [path.name for path in tmp_path.iterdir()] == ["auxiliary.csv"]


@pytest.mark.parametrize("refusals", [2, 100])
def test_windows_refuses_to_replace_a_file_while_it_is_open(earlier, monkeypatch, refusals):
    answers, replace = [PermissionError(errno.EACCES, "Access is denied")] * refusals, Path.replace

    def held(self, target):
        if answers:
            raise answers.pop()
        return replace(self, target)

    monkeypatch.setattr(files, "_WINDOWS", True)
    monkeypatch.setattr(files.time, "sleep", lambda _: None)
    monkeypatch.setattr(Path, "replace", held)
    if refusals == 2:
        write_file(earlier, b"new")
    else:
        with pytest.raises(UserError, match=r"oil\.csv cannot be written: it is open in another"):
            write_file(earlier, b"new")
    assert earlier.read_bytes() == (b"new" if refusals == 2 else b"good")


def test_no_command_writes_a_file_another_way():
    sources = list((Path(__file__).parent.parent / "commands").glob("*.py"))
    direct = re.compile(r"\.write_(bytes|text)\(|open\([^)]*\"[wax]b?\"")
    assert len(sources) > 10
    assert [path.name for path in sources if direct.search(path.read_text("utf-8"))] == []
