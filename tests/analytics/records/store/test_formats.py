import subprocess
import sys
from contextlib import closing

import pandas as pd
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from analytics.errors import UserError
from analytics.records.delivery import Batch
from analytics.records.store import Store, alarm_schema, backup, upgrade
from analytics.records.store.backup import restore
from analytics.records.store.database import Database, locate
from tests.analytics.records.store.old_stores import old_store
from tests.stores import batch, save


def test_the_migrations_give_the_declared_schema(store):
    with store.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), alarm_schema.metadata) == []


@pytest.mark.parametrize("version", upgrade.formats())
def test_a_store_of_each_format_opens_with_its_history(version, tmp_path):
    with closing(Store(old_store(version, tmp_path / "old.db"))) as store:
        assert store.read("oil")["h2"].tolist() == [12]
        assert store.document("note", "first", "My fleet").body == {"text": "Ölprobe"}
        store.undo(2, who="w")
        assert store.read("oil")["h2"].tolist() == [10]
    copies = list(tmp_path.glob("*.bak"))
    assert len(copies) == (version != upgrade.formats()[-1])
    for copy in copies:
        with closing(Database(locate(copy))) as database:
            assert upgrade.format_of(database) == version


def test_an_old_backup_restores_into_an_old_database(nowhere, tmp_path):
    with closing(Database(locate(nowhere))) as database:
        upgrade.upgrade(database, "0001")
    saved = old_store("0001", tmp_path / "backup.db")
    untouched = saved.read_bytes()
    restore(saved, nowhere, who="w")
    with closing(Store(nowhere)) as store:
        assert store.register()["site"].to_dict() == {"T1": "Quay"}
    assert saved.read_bytes() == untouched


def test_a_failed_migration_leaves_the_old_format(nowhere, monkeypatch):
    migrate = upgrade._migrate

    def interrupted(connection, target):
        migrate(connection, target)
        raise KeyboardInterrupt

    with closing(Database(locate(nowhere))) as database:
        upgrade.upgrade(database, "0001")
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(upgrade, "_migrate", interrupted)
            Store(nowhere)
        assert upgrade.format_of(database) == "0001"
    Store(nowhere).close()


def test_a_store_from_a_newer_release_is_refused_untouched(store, location):
    save(store, batch(h2=1.0))
    with store.writing() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '0999'")
    store.close()
    path = store.database.path
    before = path and path.read_bytes()
    with pytest.raises(UserError, match=r"newer release.*0999"):
        Store(location)
    assert before == (path and path.read_bytes())
    assert len(store.read("oil")) == 1


def test_other_files_are_refused_untouched(tmp_path):
    (text := tmp_path / "samples.csv").write_text("transformer,date\n" * 50)
    other = tmp_path / "other.db"
    with closing(Database(locate(other))) as database, database.writing() as connection:
        connection.exec_driver_sql("CREATE TABLE invoices (id INTEGER)")
    for path in (text, other):
        before = path.read_bytes()
        with pytest.raises(UserError, match="not a Trafoscope store"):
            Store(path)
        assert path.read_bytes() == before
    for place in (tmp_path, "mysql://host/name", "://", ":memory:"):
        with pytest.raises(UserError):
            Store(place)


def test_opening_a_current_store_does_not_import_alembic(workspace, request):
    script = "import sys, analytics.records.store as s; s.Store(); exit('alembic' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", script], cwd=request.config.rootpath).returncode == 0
    )


@pytest.mark.parametrize("version", ["0001", "0002"])
def test_an_old_database_is_migrated_in_place_and_its_imports_undone(version, nowhere, tmp_path):
    old = Database(locate(old_store(version, tmp_path / "old.db")))
    with closing(old), closing(Database(locate(nowhere))) as database:
        upgrade.upgrade(database, version)
        with old.reading() as reader, database.writing() as writer:
            backup._copy_rows(reader, writer)
    backup.back_up(nowhere, tmp_path / "before.db")
    restore(tmp_path / "before.db", tmp_path / "restored.db", who="w")
    for place in (nowhere, tmp_path / "restored.db"):
        with closing(Store(place)) as store:
            sample = store.read("oil").iloc[0]
            assert sample[["h2", "ch4", "c2h2"]].tolist() == [12, 20, 0]
            assert sample[["oil_temperature", "bdv_method"]].isna().all()
            warm = pd.DataFrame([sample[["transformer", "date"]]]).assign(oil_temperature=55.0)
            save(store, Batch("oil", warm))
            store.undo(2, who="w")
            assert store.read("oil")[["h2", "oil_temperature"]].to_numpy().tolist() == [[10, 55]]
            for number in (1, 3):
                store.undo(number, who="w")
            assert store.register().empty and store.read("oil").empty
