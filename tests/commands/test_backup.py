from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from analytics.fleet.access.accounts import Accounts
from analytics.fleet.core.workspace import Workspace
from analytics.records.delivery import Document
from analytics.records.store import Store
from tests.stores import batch, contents, location, save, store

__all__ = ["location", "store"]


def fill(store):
    sample = batch(transformer="a\tb\\N\n'变", h2=0.1 + 0.2, ch4=2.0, excluded=True)
    save(store, sample, batch("loading", load_pu=0.5), documents=[Document("network", "N", [1])])
    save(store, batch("loading", load_pu=0.6))
    return Accounts(store).create_token("screen", "wall", who="admin")


def test_a_backup_taken_during_an_import_restores_into_sqlite(store, location, run, tmp_path):
    token, file = fill(store), tmp_path / "backup.db"
    before, log = contents(store), store.log()
    with ThreadPoolExecutor() as pool:
        during = lambda _: pool.submit(run, "backup", file, "--db", location).result()  # noqa: E731
        save(store, batch(transformer="T9", h2=1.0), progress=during)
    assert run("restore", file).exit_code == 0
    with closing(Store()) as restored:
        assert contents(restored) == before
        assert restored.log()[1:].reset_index(drop=True).equals(log)
        assert Accounts(restored).by_token(token).name == "token:screen"


def test_restore_from_sqlite_under_a_running_server(workspace, location, run, tmp_path):
    fill(workspace.store)
    assert run("backup", tmp_path / "backup.db").exit_code == 0
    with closing(Workspace(location)) as running:
        for number in range(4):
            save(running.store, batch(transformer="other", date=f"202{number}-01-01", h2=1.0))
        assert list(running.view().units) == ["other"]
        refused = run("restore", tmp_path / "backup.db", "--db", location)
        assert refused.exit_code == 1 and "--replace" in refused.stderr
        done = run("restore", tmp_path / "backup.db", "--db", location, "--replace")
        assert contents(running.store) == contents(workspace.store)
        assert list(running.view().units) == list(workspace.view().units)
        assert len(list(tmp_path.glob("*.bak"))) == ("held before" in done.stderr)
        running.store.undo(2, who="w")
        assert running.store.read("loading")["load_pu"].tolist() == [0.5]
        assert save(running.store, batch(transformer="new", h2=1.0)).id == 3


def test_refusals_change_nothing(workspace, run, tmp_path):
    fill(workspace.store)
    before, good = contents(workspace.store), tmp_path / "backup.db"
    run("backup", good)
    (cut := tmp_path / "cut.db").write_bytes(good.read_bytes()[:50_000])
    (text := tmp_path / "text.db").write_text("no store")
    for words, cause in [
        (["backup", good], "exists already"),
        (["backup", tmp_path / "default.db", "--overwrite"], "the store itself"),
        (["backup", tmp_path / "none" / "b.db"], "no folder"),
        (["backup", tmp_path / "b.db", "--db", tmp_path / "typo.db"], "no store at"),
        (["restore", cut, "--replace"], "damaged"),
        (["restore", text, "--replace"], "not a Trafoscope backup"),
    ]:
        result = run(*words)
        assert result.exit_code == 1 and cause in result.stderr, result.stderr
    assert contents(workspace.store) == before
    assert not list(tmp_path.glob(".trafoscope-*")) and not (tmp_path / "typo.db").exists()
