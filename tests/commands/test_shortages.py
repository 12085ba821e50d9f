"""Commands on disks that really fill, each a small tmpfs that only the test's shell can see."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from analytics.records.readers import limits
from tests.stores import postgres

ROOT = Path(__file__).parent.parent.parent
UNSHARE = ["unshare", "--mount", "--map-root-user"]


@pytest.fixture
def shell(tmp_path, demo_store_file):
    """Runs a script beside `demo.db` and a disk `small`; `t` is the command."""
    if not shutil.which("unshare") or subprocess.run([*UNSHARE, "true"]).returncode:
        pytest.skip("this needs a mount namespace (unshare)")
    shutil.copy(demo_store_file, tmp_path / "demo.db")
    (tmp_path / "small").mkdir()

    def run(kilobytes, script):
        start = f'mount -t tmpfs -o size={kilobytes}k none small; t() {{ "$PY" -m cli "$@"; }}; '
        env = os.environ | {"PY": sys.executable, "PYTHONPATH": str(ROOT)}
        command = [*UNSHARE, "sh", "-c", start + script]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert "Traceback" not in done.stderr and "Exception" not in done.stderr, done.stderr
        return done.stdout.split(), done.stderr.splitlines()

    return run


def test_export_and_backup_keep_the_earlier_file_and_name_it(shell):
    out, err = shell(
        16,
        "echo good > small/oil.csv; echo good > small/b.db; "
        "t --db demo.db export oil -o small/oil.csv; echo $?; "
        "t --db demo.db backup small/b.db --overwrite; echo $?; cat small/*; ls -A small",
    )
    assert out == ["1", "1", "good", "good", "b.db", "oil.csv"]
    assert err[0] == (
        "Error: small/oil.csv cannot be written: its disk is full. The earlier file is unchanged."
    )
    assert err[1].startswith("Error: The backup small/b.db cannot be written: its disk is full.")


def test_full_standard_output_and_temporary_folder(shell):
    out, err = shell(
        16,
        "t template oil > /dev/full; echo $?; "
        "TMPDIR=$PWD/small t --db demo.db export oil -o oil.xlsx; echo $?; ls oil.* 2> /dev/null",
    )
    assert out == ["1", "1"]
    assert len(err) == 2 and all("No space left on device" in line for line in err)


def test_a_restore_names_the_store_whose_disk_is_full(shell, empty_store_file, tmp_path):
    _, err = shell(
        900, f"cp {empty_store_file} small/s.db; t --db small/s.db restore demo.db --replace"
    )
    assert err[0].startswith(f"Error: The store at {tmp_path}/small/s.db cannot be written")


def test_a_store_on_a_disk_with_no_byte_free_can_be_backed_up(shell, tmp_path, run):
    size = (tmp_path / "demo.db").stat().st_size // 1024 + 64
    out, _ = shell(
        size,
        "cp demo.db small/s.db; cat /dev/zero > small/filler; "
        "t --db small/s.db backup rescued.db; echo $?",
    )
    assert out == ["0"]
    rescued, whole = (
        run("--db", tmp_path / name, "export", "oil") for name in ("rescued.db", "demo.db")
    )
    assert rescued.stdout == whole.stdout and len(whole.stdout) > 10_000


@pytest.fixture
def lab_file(tmp_path):
    rows = [f"T{n},2024-03-05,10,-5" for n in range(130)]
    (tmp_path / "lab.csv").write_text("\n".join(["transformer,date,h2,ch4", *rows, ""]))
    return tmp_path / "lab.csv"


@pytest.mark.parametrize(
    "error", [MemoryError(), ImportError("x.so: failed to map segment from shared object")]
)
def test_memory_that_runs_out_is_one_message(run, workspace, lab_file, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("analytics.fleet.intake.importing.memory.remember", fail)
    done = run("import", lab_file)
    assert done.exit_code == 1 and workspace.store.read("oil").empty
    assert "not enough memory to import lab.csv. Nothing was stored. Split the file" in done.stderr

    monkeypatch.setattr("analytics.fleet.core.workspace.Workspace.fleets", fail)
    assert run("assess").stderr.startswith("Error: There is not enough memory")


def test_refusals_are_counted_beyond_the_end_of_their_list(run, workspace, lab_file, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LISTED_REFUSALS", 100)
    done = run("import", lab_file)
    assert "… and 110 more; --refused FILE writes a list that stops at 100." in done.stderr


def test_a_file_with_too_many_cells_is_refused_before_it_is_split(run, lab_file, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TEXT_CELLS", 131 * 4 - 1)
    with monkeypatch.context() as unsplit:
        unsplit.delattr("analytics.records.readers.grids.delimited.build_sheet")
        assert "more than 523 cells" in run("import", lab_file).stderr
    monkeypatch.setattr(limits, "MAX_TEXT_CELLS", 131 * 4)
    assert run("import", lab_file).exit_code == 0


@pytest.mark.postgres
def test_postgresql_in_sql_ascii(request, run, tmp_path):
    url = postgres(request).database("template0", "SQL_ASCII")
    (tmp_path / "lab.csv").write_text("transformer,date,h2\nPřerov T1,2024-03-05,10\n", "utf-8")
    assert run("--db", url, "import", tmp_path / "lab.csv").exit_code == 0
    assert run("--db", url, "backup", tmp_path / "b.db").exit_code == 0
    for store in (url, tmp_path / "b.db"):
        assert "Přerov T1" in run("--db", store, "export", "oil").stdout
