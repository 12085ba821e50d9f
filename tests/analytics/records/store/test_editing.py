from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from analytics.errors import ConflictError, UserError
from analytics.records.delivery import Document
from analytics.records.store import Store
from tests.stores import batch, save


def test_two_engineers_editing_one_record_do_not_overwrite_each_other(store, location):
    save(store, batch(h2=1.0))
    row, unit = store.read("oil").iloc[0], store.register().loc["T1"]
    other = Store(location)

    def edit(session, value):
        try:
            values, who = {"h2": value}, f"engineer {value}"
            session.update_row("oil", row["id"], values, revision=row["revision"], who=who)
        except ConflictError as error:
            return str(error)

    with ThreadPoolExecutor() as pool:
        outcomes = list(pool.map(edit, [store, other], [2, 3]))
    winner = [2, 3][outcomes.index(None)]
    assert store.read("oil")["h2"].tolist() == [winner]
    assert f"by engineer {winner}" in next(filter(None, outcomes))
    with pytest.raises(ConflictError):
        other.delete_row("oil", row["id"], revision=row["revision"], who="w")
    store.update_transformer("T1", {"site": "Quay"}, revision=unit["revision"], who="w")
    with pytest.raises(ConflictError):
        other.update_transformer("T1", {"site": "Dock"}, revision=unit["revision"], who="w")
    store.put_document(Document("settings", "dga", {"a": 1}), who="w", revision=0)
    with pytest.raises(ConflictError):
        other.put_document(Document("settings", "dga", {"a": 2}), who="w", revision=0)
    seen = other.document("settings", "dga").revision
    other.put_document(Document("settings", "dga", {"a": 2}), who="w", revision=seen)
    assert store.document("settings", "dga").body == {"a": 2}
    other.close()


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"h2": -3}, "Hydrogen cannot be below 0"),
        ({"h2": "many"}, "not a number"),
        ({"h2": float("inf")}, "not a number"),
        ({"date": "03/05/2024"}, "not a date"),
        ({"date": None}, "cannot be empty"),
        ({"source": "guess"}, "one of lab, monitor"),
        ({"id": 5}, "no column"),
        ({"transformer": "T7"}, "no transformer named"),
    ],
)
def test_impossible_edits_are_refused(workspace, values, message):
    store = workspace.store
    save(store, batch(h2=1.0))
    row = store.read("oil").iloc[0]
    with pytest.raises(UserError, match=message):
        store.update_row("oil", row["id"], values, revision=row["revision"], who="w")
    assert store.version() == 1


def test_edits_and_deletions_are_logged_and_follow_a_rename(store):
    save(store, batch(h2=0.0, source="monitor", qualifiers='{"h2": "<5"}'))
    row = store.read("oil").iloc[0]
    values = {"h2": "6", "date": "2024-03-06"}
    store.update_row("oil", row["id"], values, revision=row["revision"], who="first")
    row = store.read("oil").iloc[0]
    assert pd.isna(row["qualifiers"])
    assert store.series_index("oil", None)["last"].tolist() == [pd.Timestamp("2024-03-06")]
    store.delete_row("oil", row["id"], revision=row["revision"], who="second")
    store.update_transformer("T1", {"transformer": "T2", "fleet": "East"}, revision=1, who="third")
    log = store.log(transformer="T2")[::-1]
    assert log["who"].tolist() == ["engineer", "first", "second", "third", "third"]
    assert "Hydrogen from 0 to 6" in log["detail"].iloc[1]
    assert "Hydrogen 6" in log["detail"].iloc[2]
    assert [info.name for info in store.fleets()] == ["East"]


def test_merge_keeps_each_record_once_and_remembers_the_spelling(store):
    dates = ["2024-01-01", "2024-02-01", "2024-03-01"]
    misspelt = batch(transformer="T-1", date=dates, h2=[1.0, 2.0, 3.0], furan=50.0)
    save(
        store,
        batch("transformers", transformer="T-1", site="Quay", mva=20.0),
        misspelt,
        batch("loading", transformer="T-1", date=dates[:2], load_pu=0.5),
        documents=[Document("spectra", "first", [1], "T-1")],
        fleet="Old",
    )
    save(
        store,
        batch("transformers", transformer="T1", mva=40.0),
        batch(date=dates[:2], h2=[1.0, 9.0]),
        batch("loading", date=dates[0], load_pu=0.7),
    )
    store.merge_transformers("T-1", "T1", who="w")
    assert store.register()[["site", "mva"]].to_dict("index") == {"T1": {"site": "Quay", "mva": 40}}
    found = store.read("oil")[["h2", "furan"]].fillna(0).to_numpy().tolist()
    assert found == [[1, 50], [2, 50], [9, 0], [3, 50]]
    assert store.read("loading")["load_pu"].tolist() == [0.7, 0.5]
    assert store.log()["detail"].str.contains("Dropped in a merge.*Load 0.5").any()
    assert store.document("spectra", "first", "My fleet").transformer == "T1"
    assert [info.name for info in store.fleets()] == ["My fleet"]
    assert save(store, misspelt).id is None


def test_simulated_records_cannot_be_passed_off_as_real(store):
    save(store, batch(transformer="S1", h2=1.0), fleet="Demo", kind="simulated")
    save(store, batch(h2=1.0))
    with pytest.raises(UserError, match="kept apart"):
        store.merge_transformers("S1", "T1", who="w")
    with pytest.raises(UserError, match="kept apart"):
        store.update_transformer("S1", {"fleet": "Mine"}, revision=1, who="w")
