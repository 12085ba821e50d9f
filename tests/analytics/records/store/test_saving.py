import json

import numpy as np
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.records.delivery import Document
from analytics.records.store import Counts, saving
from analytics.records.tables import TABLES
from tests.stores import batch, contents, save

GASES = {"h2": 10.0, "ch4": 20.0, "c2h6": 30.0, "c2h4": 40.0, "c2h2": 0.0}
NAMES = ["<b>B</b>", "'; DROP TABLE oil; --", "=1+1", "a/b\\c", "two\nlines\t", "007", "%s ? :x 变"]


def test_every_table_comes_back_as_saved_and_a_repeat_changes_nothing(store):
    examples = {"text": NAMES, "number": [0.1 + n / 3 for n in range(7)], "flag": [True] * 7}
    examples |= {"integer": [1990.0 + n for n in range(7)], "date": "1965-03-05 01:02:03.000004"}
    types = {"text": "str", "choice": "str", "date": "datetime64[us]", "flag": "bool"}
    for name, table in TABLES.items():
        promised = {column.name: types.get(column.kind, "float64") for column in table.columns}
        promised |= {"id": "int64", "revision": "int64"}
        assert store.read(name).dtypes.astype(str).to_dict() == promised
        given = batch(
            name,
            **{
                column.name: column.choices[-1] if column.choices else examples[column.kind]
                for column in table.columns
                if column.name != "qualifiers"
            },
        )
        assert save(store, given).counts == {name: Counts(7, 0, 0)}
        version = store.version()
        again = save(store, given)
        assert (again.id, again.counts, store.version()) == (None, {name: Counts(0, 0, 7)}, version)
        found, expected = store.read(name), given.rows
        if table.per_transformer:
            expected = expected.sort_values("transformer", ignore_index=True)
        assert found.dtypes.astype(str).to_dict() == promised
        assert found[expected.columns].to_dict("list") == expected.to_dict("list")


def test_gaps_are_filled_and_missing_overwrites_nothing(store):
    save(store, batch(**GASES))
    row = store.read("oil").iloc[0]
    store.update_row("oil", row["id"], {"excluded": True}, revision=row["revision"], who="w")
    result = save(store, batch(h2=np.nan, ch4=20.0, furan=150.0))
    assert result.counts == {"oil": Counts(0, 1, 0)}
    assert store.read("oil")[["h2", "furan", "excluded"]].to_numpy().tolist() == [[10, 150, True]]


@pytest.mark.parametrize(
    ("second", "hydrogen"),
    [
        (GASES | {"h2": 11.0}, [11]),
        (GASES | {"h2": 11.0, "sample_id": "B"}, [10, 11]),
        (GASES | {"h2": 11.0, "ch4": 21.0, "c2h6": 31.0}, [10, 11]),
        (GASES | {"h2": 11.0, "ch4": 21.0, "c2h6": 31.0, "sample_id": "A"}, [11]),
        (GASES | {"h2": 11.0, "compartment": "ltc"}, [10, 11]),
    ],
)
def test_a_correction_is_told_from_a_second_sample(workspace, second, hydrogen):
    store = workspace.store
    save(store, batch(**GASES, sample_id="A"))
    save(store, batch(**second))
    assert store.read("oil")["h2"].tolist() == hydrogen
    assert save(store, batch(**second)).id is None


def test_rows_of_one_day_in_one_file(store):
    nan = np.nan
    day = batch(h2=[10, 11, nan, 10], ch4=[5, 5, nan, 5], furan=[nan, nan, 90, nan])
    assert save(store, day).counts == {"oil": Counts(2, 0, 2)}
    assert store.read("oil")[["h2", "furan"]].fillna(-1).to_numpy().tolist() == [[10, 90], [11, -1]]
    assert save(store, day).id is None
    result = save(store, batch("loading", load_pu=[0.5, 0.6], ambient=[20, nan]))
    assert store.read("loading")[["load_pu", "ambient"]].to_numpy().tolist() == [[0.6, 20]]
    assert "1 row differs from a later row" in result.notes[0]


def test_equal_rows_of_a_keyless_table_are_separate_cases(store):
    save(store, batch("lifetimes", time=[30.0, 30.0], event=True))
    result = save(store, batch("lifetimes", time=[30.0] * 3, event=True, entry=np.nan))
    assert result.counts == {"lifetimes": Counts(1, 0, 2)}
    assert save(store, batch("lifetimes", time=30.0, event=True), fleet="Other").id
    assert len(store.read("lifetimes", fleet="My fleet")) == 3


def test_a_below_detection_mark_goes_with_its_value(store):
    save(store, batch(**GASES | {"h2": 0.0}, qualifiers='{"h2": "<5", "c2h2": "ND"}'))
    assert save(store, batch(**GASES | {"h2": 0.0})).id is None
    save(store, batch(**GASES, furan=0.0, qualifiers='{"furan": "<10"}'))
    assert json.loads(store.read("oil")["qualifiers"][0]) == {"c2h2": "ND", "furan": "<10"}


def test_a_dry_run_says_what_would_change_and_changes_nothing(store):
    save(store, batch(**GASES))
    before = contents(store), store.version(), len(store.log())
    incoming = batch(transformer=["T1", "T9"], **GASES | {"h2": 12.0})
    dry = save(store, incoming, dry_run=True, fleet="New")
    assert (contents(store), store.version(), len(store.log())) == before
    assert (dry.id, dry.new_units, dry.units) == (None, ["T9"], ["T1", "T9"])
    date = pd.Timestamp("2024-03-05")
    assert dry.changes.to_numpy().tolist() == [["oil", "T1", date, "h2", 10, 12]]
    assert save(store, incoming, fleet="New").counts == dry.counts == {"oil": Counts(1, 1, 0)}
    assert "Hydrogen from 10 to 12" in store.log(transformer="T1")["detail"][0]


def test_units_land_in_the_right_fleet(store):
    save(store, batch(h2=1.0), fleet="North")
    register = batch("transformers", transformer=["T2", "T3"], fleet=["East", None])
    result = save(store, register, batch(transformer=["T1", "T2", "T3"], h2=1.0), fleet="South")
    assert store.register()["fleet"].to_dict() == {"T1": "North", "T2": "East", "T3": "South"}
    assert result.counts["transformers"] == Counts(2, 0, 0)
    save(store, batch("transformers", transformer="T1", fleet="East"))
    assert [(info.name, info.units) for info in store.fleets()] == [("East", 2), ("South", 1)]


def test_user_records_never_join_the_demo(store):
    spectra = Document("spectra", "T1 2024", [1], "T1")
    save(store, batch(h2=1.0), documents=[spectra], fleet="Demo", kind="simulated")
    result = save(store, batch(h2=2.0), fleet="Demo")
    assert result.fleet == "My fleet"
    assert store.register()["fleet"].to_dict() == {"T1": "My fleet", "T1 (demo)": "Demo"}
    assert store.documents("spectra", fleet="Demo")[0].transformer == "T1 (demo)"
    store.remove_demo(who="admin")
    assert [info.name for info in store.fleets()] == ["My fleet"]
    assert (store.read("oil")["h2"].tolist(), store.documents("spectra", fleet="Demo")) == ([2], [])
    save(store, batch(h2=1.0), fleet="Demo", kind="simulated")
    assert store.read("oil", units=["T1"])["h2"].tolist() == [2]


def test_a_failure_part_way_stores_nothing(store):
    def cancel(fraction):
        raise KeyboardInterrupt

    before = contents(store)
    with pytest.raises(KeyboardInterrupt):
        save(store, batch(h2=1.0), progress=cancel)
    for bad in (batch(date=[None]), batch(transformer="a\0b"), batch(source="guess")):
        with pytest.raises(UserError):
            save(store, batch("vibration", rms=1.0), bad)
    assert (contents(store), store.version()) == (before, 0)


def test_series_in_slices_filters_and_chunks(store, monkeypatch):
    monkeypatch.setattr(saving, "_SLICE", 7)
    hours = pd.date_range("2024-01-01", periods=20, freq="h").repeat(2)[::-1]
    save(store, batch(transformer=["b", "A"] * 20, date=hours, source="monitor", h2=range(40)))
    first = store.series_index("oil", "My fleet")
    assert first["rows"].to_dict() == {"A": 20, "b": 20}
    save(store, batch(transformer=["A", "C", "D"], h2=1.0))
    assert store.series_index("oil", "My fleet").equals(first)
    save(store, batch(transformer="b", source="monitor", h2=1.0))
    second = store.series_index("oil", "My fleet")
    assert second.loc["b"].tolist() == [hours[-1], pd.Timestamp("2024-03-05"), 21, store.version()]
    assert second.loc["A"].equals(first.loc["A"])
    window = store.read("oil", units=["A"], source="monitor", start=hours[4], end=hours[2])
    assert window["h2"].tolist() == [5, 3]
    chunks = list(store.read_chunks("oil", rows=8))
    assert max(map(len, chunks)) == 8
    pd.testing.assert_frame_equal(pd.concat(chunks, ignore_index=True), store.read("oil"))
    assert store.read("oil", units=[]).empty and store.read("oil", fleet="None").empty


def test_a_large_fleet_reads_like_a_small_one(store):
    names = [f"T{number:04}" for number in range(2001)]
    save(store, batch(transformer=names, h2=1.0), batch(transformer="T2000", furan=5.0))
    whole = store.read("oil", units=names)
    pd.testing.assert_frame_equal(whole[:1], store.read("oil", units=names[:1]))
    assert (len(whole), whole["furan"].sum()) == (2001, 5)
    assert store.read("aspects").empty and store.changes_since(0).everything


def test_changes_since_names_what_was_touched(store):
    save(store, batch(transformer=["T1", "T2"], h2=1.0))
    version = store.version()
    save(store, batch(transformer=["T1", "T2"], h2=1.0, co=[np.nan, 5]))
    save(store, batch("lifetimes", time=3.0, event=False), fleet="Other")
    store.put_document(Document("settings", "dga", {}), fleet="Third", who="w")
    changes = store.changes_since(version)
    assert changes.units == {"oil": {"T2"}, "lifetimes": set(), "document:settings": set()}
    assert (changes.fleets, changes.everything) == ({"My fleet", "Other", "Third"}, False)
    store.undo(1, who="w")
    assert store.changes_since(changes.version).everything
    assert not store.changes_since(store.version()).everything
