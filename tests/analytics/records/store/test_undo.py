import shutil

import numpy as np
import pytest

from analytics.errors import UserError
from analytics.records.delivery import Document
from analytics.records.store import Store
from tests.stores import batch, contents, save


def edit(store, **values):
    row = store.read("oil").iloc[0]
    store.update_row("oil", row["id"], values, revision=row["revision"], who="w")


def test_undo_restores_values_documents_and_fleets(store):
    empty = contents(store)
    register = batch("transformers", transformer="T1", site="Quay", year=1980.0)
    sample = batch(h2=1.0, ch4=2.0, co=3.0, source="monitor")
    first = save(store, register, sample, documents=[Document("network", "N", {"a": 1})])
    before = contents(store)
    second = save(
        store,
        batch("transformers", transformer="T1", site="Dock", year=1981.0, mva=40.0, fleet="East"),
        batch(date=["2024-03-05", "2024-04-01"], source="monitor", h2=9.0, ch4=2.0, excluded=True),
        batch("health_by_age", age=1.0, hi=90.0),
        documents=[Document("network", "N", {"a": 2})],
    )
    store.undo(second.id, who="w")
    assert contents(store) == before
    assert store.document("network", "N", "My fleet").body == {"a": 1}
    assert store.series_index("oil", "My fleet")["rows"].tolist() == [1]
    assert store.imports()["undone"].tolist() == [True, False]
    with pytest.raises(UserError, match="undone already"):
        store.undo(second.id, who="w")
    store.undo(first.id, who="w")
    assert contents(store) == empty
    assert store.series_index("oil", None).empty


def test_rows_that_a_later_file_also_held_stay(store):
    short = save(store, batch(date=["2024-01-01", "2024-01-02"], h2=1.0, co=7.0))
    save(store, batch(date=["2024-01-02", "2024-01-03"], h2=1.0))
    store.undo(short.id, who="w")
    rows = store.read("oil")
    assert rows["date"].dt.day.tolist() == [2, 3]
    assert rows["co"].isna().all()


def test_an_edit_outlasts_undo_but_keeps_no_row_alive(store):
    first = save(store, batch(h2=1.0, ch4=2.0, co=3.0, co2=4.0))
    second = save(store, batch(h2=5.0, ch4=6.0, co=3.0, co2=4.0))
    edit(store, h2=7, excluded=True)
    store.undo(second.id, who="w")
    assert store.read("oil")[["h2", "ch4", "excluded"]].to_numpy().tolist() == [[7, 2, True]]
    store.undo(first.id, who="w")
    assert store.register().empty


def test_undo_after_a_merge_takes_only_its_own_rows(store):
    first = save(store, batch(transformer="T-1", date="2020-01-01", h2=1.0))
    second = save(store, batch(transformer="T1", h2=2.0))
    store.merge_transformers("T-1", "T1", who="w")
    store.undo(second.id, who="w")
    assert store.read("oil")[["transformer", "h2"]].to_numpy().tolist() == [["T1", 1]]
    store.undo(first.id, who="w")
    assert store.read("oil").empty


def test_a_sample_that_came_under_both_spellings_outlasts_undoing_one(store):
    save(store, batch(transformer="T-1", h2=1.0))
    second = save(store, batch(h2=1.0, co=5.0))
    store.merge_transformers("T-1", "T1", who="w")
    store.undo(second.id, who="w")
    assert store.read("oil")[["h2", "co"]].fillna(0).to_numpy().tolist() == [[1, 0]]


@pytest.mark.parametrize("seed", range(4))
def test_undo_in_any_order_equals_never_having_imported(
    workspace, seed, tmp_path, empty_store_file
):
    random = np.random.default_rng(seed)

    def sparse():
        return random.choice([1.0, 2.0, np.nan], 4)

    files = []
    for _ in range(4):
        places = random.choice(6, 4, replace=False)
        units, dates = [f"T{p % 2}" for p in places], [f"2024-01-0{p // 2 + 1}" for p in places]
        loading = batch(
            "loading", transformer=units, date=dates, load_pu=sparse(), ambient=sparse()
        )
        files.append([loading, batch("transformers", transformer=units[0], mva=sparse()[0])])
    store = workspace.store
    ids = {n: save(store, *file).id for n, file in enumerate(files)}
    standing = [n for n in ids if ids[n]]
    for gone in random.permutation(standing):
        store.undo(ids[gone], who="w")
        standing.remove(gone)
        replay = Store(shutil.copy(empty_store_file, tmp_path / f"replay{gone}.db"))
        for n in standing:
            save(replay, *files[n])
        assert contents(store) == contents(replay)
        replay.close()
