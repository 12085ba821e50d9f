import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.intake.importing import NeedsAnswerError, import_files, read_table
from tests.reading import INPUTS, as_bytes


def load(workspace, *contents, **options):
    files = [(f"file{n}.csv", as_bytes(content)) for n, content in enumerate(contents, 1)]
    return import_files(workspace, files, who="test", **options)


def sample(name):
    return (INPUTS / name).read_bytes()


def test_other_spellings_of_a_stored_file_change_nothing(workspace):
    assert load(workspace, sample("clean.csv")).added == 4
    for name in (
        "german-excel.csv",
        "us-unicode-text.txt",
        "one-row-per-test.csv",
        "dates-across.xlsx",
    ):
        report = load(workspace, sample(name))
        assert (report.id, report.added, report.updated, report.unchanged) == (None, 0, 0, 4), name


@pytest.mark.parametrize(
    ("other", "error"),
    [(b"%PDF-1.4", UserError), (sample("ambiguous-dates.csv"), NeedsAnswerError)],
)
def test_one_bad_file_stores_nothing(workspace, other, error):
    with pytest.raises(error, match=r"file2\.csv"):
        load(workspace, sample("clean.csv"), other)
    assert workspace.store.version() == 0


def test_a_dry_run_reports_the_change_and_undo_restores_it(workspace):
    load(workspace, sample("clean.csv"))
    corrected = sample("clean.csv").replace(b",1250,", b",1520,")
    dry = load(workspace, corrected, dry_run=True)
    assert dry.changes[["column", "old", "new"]].to_numpy().tolist() == [["h2", 1250, 1520]]
    assert workspace.store.read("oil")["h2"].max() == 1410
    done = load(workspace, corrected)
    assert workspace.store.read("oil")["h2"].max() == 1520
    workspace.store.undo(done.id, who="test")
    assert workspace.store.read("oil")["h2"].max() == 1410


def test_two_samples_of_one_day_are_both_kept(workspace):
    rows = "Unit,Date,H2,CH4\nT1,2024-03-18,10,5\nT1,2024-03-18,30,7\n"
    assert (load(workspace, rows).added, load(workspace, rows).unchanged) == (2, 2)


def test_corrections_are_remembered_but_not_the_order_of_dates(workspace):
    head = "Unit;Date;Gas 1;Furan\n"
    answers = {"column:Gas 1": "c2h2", "unit:Furan": "ppm", "date_order": "day"}
    load(workspace, head + "T1;03/04/2024;7;0,5\n", answers=answers, dry_run=True)
    with pytest.raises(NeedsAnswerError, match="ppm or ppb"):
        load(workspace, head + "T1;2024-01-01;7;0,5\n")
    load(workspace, head + "T1;03/04/2024;7;0,5\n", answers=answers)
    load(workspace, head.upper() + "T1;2025-01-01;8;2\n")
    assert workspace.store.read("oil")[["c2h2", "furan"]].to_numpy().tolist() == [
        [7, 500],
        [8, 2000],
    ]
    with pytest.raises(NeedsAnswerError, match="ambiguous"):
        load(workspace, head + "T1;05/06/2025;7;1\n")


def test_a_correction_for_no_column_is_refused(workspace):
    with pytest.raises(UserError, match="no file has"):
        load(workspace, sample("clean.csv"), answers={"unit:furane": "ppm"})


def test_a_monitor_stays_a_monitor_when_it_sends_one_reading(workspace):
    lines = [f"{time},5\n" for time in pd.date_range("2024-03-18", periods=25, freq="4h")]
    load(workspace, "Timestamp,H2\n" + "".join(lines[:-2]), transformer="T1")
    load(workspace, "Timestamp,H2\n" + lines[-2], transformer="T1")
    assert workspace.store.read("oil")["source"].tolist() == ["monitor"] * 24


def test_a_given_name_renames_one_unit_and_never_merges_several(workspace):
    assert load(workspace, "Unit,Date,H2\nK-9,2024-03-18,1\n", transformer="T1").units == ["T1"]
    assert load(workspace, sample("clean.csv"), transformer="T1").units == ["007", "Süd 1"]


def test_a_name_that_the_store_has_at_another_site_is_asked_about(workspace):
    load(workspace, "Site,Unit,Date,H2\nNorth,T1,2024-03-18,1\n")
    with pytest.raises(NeedsAnswerError, match="South here; North there"):
        load(workspace, "Site,Unit,Date,H2\nSouth,T1,2024-04-18,1\n", dry_run=True)


def test_tables_networks_and_recordings_in_one_import(workspace, cases):
    files = [(path.name, path.read_bytes()) for path in (cases / "rbts.json", INPUTS / "clean.csv")]
    for size in (1, 2):
        lines = [f"{2.5 * n},{size * (n == 40)}\n" for n in range(1, 801)]
        files.append((f"sensor {size}.csv", ("Frequency (Hz),A\n" + "".join(lines)).encode()))
    given = {"transformer": "T9", "date": "2024-03-18"}
    with pytest.raises(NeedsAnswerError, match="All 2 recordings") as asked:
        import_files(workspace, files, who="test", answers=given)
    assert [question.key for question in asked.value.questions] == ["units"]
    report = import_files(workspace, files, who="test", answers=given | {"units": "mm/s"})
    added = {table: report.counts[table].added for table in ("network", "oil", "vibration")}
    assert added == {"network": 1, "oil": 4, "vibration": 1}


def test_progress_rises_to_the_end(workspace):
    shares = []
    load(workspace, sample("clean.csv"), sample("toa-export.csv"), progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_read_table_keeps_every_row_in_order():
    rows = read_table(INPUTS / "cell-values.csv", "oil")
    assert rows["ch4"].fillna(-1).tolist() == [0, 12, 0, -1, 10, 10, 10, 10]
    assert rows["date"].isna().tolist() == [False] * 5 + [True, False, False]
    assert read_table(INPUTS / "ambiguous-dates.csv", "oil")["date"].isna().all()


def test_read_table_leaves_out_doubtful_furan_and_says_so(tmp_path, caplog):
    (tmp_path / "a.csv").write_text("H2,Furan\n10,0.5\n")
    assert read_table(tmp_path / "a.csv", "oil")["furan"].isna().all()
    assert "ppm or ppb" in caplog.text
    with pytest.raises(UserError, match=r"a\.csv: .*no column gives"):
        read_table(tmp_path / "a.csv", "lifetimes")


def test_read_table_on_misspelt_headers(shared_data):
    path = shared_data("oil-tests.csv")
    names = ["h2", "o2", "n2", "ch4", "co", "co2", "c2h4", "c2h6", "c2h2"]
    names += ["dissipation", "ift", "bdv", "water"]
    peer = pd.read_csv(path).drop(columns="DBDS").iloc[:, : len(names)]
    assert read_table(path, "oil")[names].to_numpy().tolist() == peer.to_numpy().tolist()
