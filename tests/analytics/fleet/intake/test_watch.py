import shutil

import pytest

from analytics.errors import StoreUnavailableError
from analytics.fleet.intake import watch
from tests.support import add

HEAD = "transformer,date,h2,ch4\n"


class Watching:
    """A watcher on a clock that the test turns."""

    def __init__(self, workspace, folder, **options):
        self.workspace, self.folder, self.now = workspace, folder, 0
        self.watcher = watch.FolderWatcher(workspace, folder, **options)

    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        with (self.folder / name).open("a", encoding="utf-8", newline="") as file:
            file.write(text)

    def after(self, seconds):
        for step in (0, seconds):
            self.now += step
            self.watcher.look(self.now)
        return self.workspace.store.read("oil")["ch4"].tolist()

    @property
    def failures(self):
        return dict(watch.failures(self.workspace)[["name", "message"]].to_numpy())


@pytest.fixture
def drop(workspace, tmp_path):
    (tmp_path / "drop").mkdir()
    return Watching(workspace, tmp_path / "drop", fleet="Live")


def test_a_file_is_taken_once_it_is_whole(drop):
    drop.write("lab.csv", HEAD + "T1,2024-01-01,5,12")
    drop.write("other.csv.part", HEAD + "T2,2024-01-01,5,7\n")
    assert drop.after(1) == drop.after(3) == []
    drop.write("lab.csv", "5")
    assert drop.after(3) == []
    assert drop.after(8) == [125]
    imports = drop.workspace.store.imports()[["name", "who", "fleet"]]
    assert imports.to_numpy().tolist() == [["lab.csv", "folder watcher", "Live"]]


def test_a_growing_file_is_followed_line_by_line(drop):
    drop.write("monitor.csv", HEAD + "T1,2024-01-01,5,1\n")
    assert drop.after(3) == [1]
    drop.write("monitor.csv", "T1,2024-01-02,5,2\nT1,2024-01-03,5,3")
    assert drop.after(3) == drop.after(60) == [1, 2]
    drop.write("monitor.csv", "0\n")
    assert drop.after(3) == [1, 2, 30]
    (drop.folder / "monitor.csv").write_text(HEAD + "T1,2024-01-04,5,4\n")
    assert drop.after(3) == [1, 2, 30, 4]


def test_a_file_that_never_rests_is_read_all_the_same(drop):
    drop.write("monitor.csv", HEAD + "T1,2024-01-01,5,1")
    for second in range(62):
        drop.write("monitor.csv", f"0\nT1,{1950 + second}-02-01,5,1")
        drop.watcher.look(second)
    assert drop.workspace.store.read("oil")["ch4"].tolist() == [10] * 61


def test_a_restart_does_not_bring_back_an_undone_file(drop):
    drop.write("lab.csv", HEAD + "T1,2024-01-01,5,1\n")
    drop.after(3)
    drop.workspace.store.undo(1, who="w")
    (drop.folder / "lab.csv").touch()
    assert Watching(drop.workspace, drop.folder).after(3) == []


def test_failures_are_listed_and_hold_up_no_other_file(drop):
    drop.write("report.pdf", "%PDF-1.7")
    drop.write("dates.csv", HEAD + "T1,03/04/2024,5,2\n")
    drop.write("T7/gases.csv", "date,h2,ch4\n2024-01-01,5,3\n")
    drop.write("good.csv", HEAD + "T1,2024-01-01,-3,1\n")
    assert drop.after(3) == [1]
    assert "PDF" in drop.failures["report.pdf"] and "--day-first" in drop.failures["dates.csv"]
    assert "names no transformer" in drop.failures["T7/gases.csv"]
    assert watch.watched_files(drop.workspace)["message"].str.contains("Row 2, h2").any()
    (drop.folder / "report.pdf").unlink()
    add(drop.workspace, "transformers", {"transformer": ["T7"]})
    assert drop.after(301) == [1, 3]
    assert list(drop.failures) == ["dates.csv"]
    assert Watching(drop.workspace, drop.folder, answers={"date_order": "day"}).after(3) == [
        1,
        2,
        3,
    ]
    shutil.rmtree(drop.folder)
    drop.after(1)
    assert "cannot be read" in drop.failures[""]


def test_a_file_that_arrives_during_an_outage_is_not_lost(drop, monkeypatch):
    def unavailable(*_, **__):
        raise StoreUnavailableError("down")

    drop.write("lab.csv", HEAD + "T1,2024-01-01,5,1\n")
    with monkeypatch.context() as patch, pytest.raises(StoreUnavailableError):
        patch.setattr(drop.workspace.store, "save", unavailable)
        drop.after(3)
    assert (drop.after(1), drop.failures) == ([1], {})
