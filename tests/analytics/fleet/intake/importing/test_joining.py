"""One transformer has one name, and two transformers never share one."""

import itertools
import random

import pytest

from analytics.errors import UserError
from analytics.fleet.intake.exporting import csv_chunks, export_frames
from analytics.fleet.intake.importing import NeedsAnswerError, import_files
from analytics.fleet.intake.importing.joining import UNATTENDED

REGISTER = """equipnum,serialnum,apprtype,substn_name,mfr,year_mfg,ratedkv,mva_ratings
48120,SN-7731,XFMR,Works A,Maker A,1987,110,40
48135,SN-7746,XFMR,Works B,Maker B,2006,66,20
"""
PADDED = """equipnum,serialnum,apprtype,tank,sampledate,h2,ch4,c2h6,c2h4,c2h2
0000048120,SN-7731,XFMR,MAIN,2023-06-19,21,13,8,6,0
0000048120,SN-7731,XFMR,MAIN,2024-06-17,25,15,9,7,0
0000048135,SN-7746,XFMR,MAIN,2023-06-20,8,3,2,1,0
48135,SN-7746,XFMR,MAIN,2024-06-18,9,4,2,1,0
"""
BY_SERIAL = """Serial No,Date,H2,CH4
SN-7731,2023-06-19,21,13
SN-7731,2024-06-17,25,15
SN-7746,2023-06-20,8,3
SN-7746,2024-06-18,9,4
"""
PLATE = "Transformer,Site,Serial number,Year built,MVA,kV\n"
NORTH = PLATE + "T1,North Works,SN-1001,1979,63,132\nT2,North Works,SN-1002,1981,63,132\n"
SOUTH = PLATE + "T1,South Works,SN-5550,2018,10,33\nT3,South Works,SN-5551,2019,10,33\n"


def load(workspace, *texts, fleet=None, **answers):
    files = [(f"file{n}.csv", text.encode()) for n, text in enumerate(texts)]
    return import_files(workspace, files, who="test", fleet=fleet, answers=answers)


def asked(workspace, *texts, **options):
    version = workspace.store.version()
    with pytest.raises(NeedsAnswerError) as error:
        load(workspace, *texts, **options)
    assert workspace.store.version() == version
    (question,) = error.value.questions
    return question


def samples(*names, h2=10, site=None):
    rows = [f"{name},2024-01-{13 + n},{h2 + n},5,{site or ''}\n" for n, name in enumerate(names)]
    return "Transformer,Date,H2,CH4,Site\n" + "".join(rows)


def hydrogen(workspace):
    return workspace.store.read("oil").groupby("transformer")["h2"].agg(list).to_dict()


def plates(workspace, *columns):
    register = workspace.store.register()
    return dict(zip(register.index, register[list(columns)].to_numpy().tolist(), strict=True))


def edit(workspace, unit, **values):
    revision = workspace.store.register()["revision"][unit]
    workspace.store.update_transformer(unit, values, revision=revision, who="test")


def exported(workspace, table, **options):
    return "".join(csv_chunks(export_frames(workspace, table, **options)))


@pytest.mark.parametrize("lab", [PADDED, BY_SERIAL])
@pytest.mark.parametrize("order", ["together", "register first", "samples first"])
def test_serial_numbers_join_register_and_samples_in_any_order(workspace, lab, order):
    drops = {
        "together": [[lab, REGISTER]],
        "register first": [[REGISTER], [lab]],
        "samples first": [[lab], [REGISTER]],
    }
    for drop in drops[order]:
        load(workspace, *drop)
    assert hydrogen(workspace) == {"48120": [21, 25], "48135": [8, 9]}
    assert plates(workspace, "year", "mva") == {"48120": [1987, 40], "48135": [2006, 20]}
    assert (load(workspace, lab).id, load(workspace, REGISTER).id) == (None, None)


def test_guesses_are_one_question_and_go_with_the_import(workspace):
    load(workspace, REGISTER)
    lab = samples("0000048120", "048135", "48 135")
    question = asked(workspace, lab)
    assert (question.key, len(question.details)) == ("merge", 3)
    report = load(workspace, lab, merge="yes")
    assert hydrogen(workspace) == {"48120": [10], "48135": [11, 12]}
    assert load(workspace, lab).unchanged == 3
    workspace.store.undo(report.id, who="test")
    assert (hydrogen(workspace), workspace.store.spellings()) == ({}, {})
    load(workspace, lab, merge="no")
    assert len(workspace.store.register()) == 5
    assert load(workspace, lab).unchanged == 3


def test_undoing_a_register_gives_units_their_names_back(workspace):
    load(workspace, BY_SERIAL)
    before = hydrogen(workspace), plates(workspace, "serial")
    workspace.store.undo(load(workspace, REGISTER).id, who="test")
    assert (hydrogen(workspace), plates(workspace, "serial")) == before
    assert workspace.store.register()["year"].isna().all()
    assert workspace.store.spellings() == {}


def test_a_serial_typed_two_ways_is_one_history(workspace):
    lab = samples("QV 4471/02", "QV 4471/02", "QV4471/02", "QV 4471/03")
    lab = lab.replace("Transformer", "Serial No")
    assert "“QV4471/02” and “QV 4471/02”" in asked(workspace, lab).text
    load(workspace, lab, merge="yes")
    assert hydrogen(workspace) == {"QV 4471/02": [10, 11, 12], "QV 4471/03": [13]}
    assert plates(workspace, "serial")["QV 4471/02"] == ["QV 4471/02"]


@pytest.mark.parametrize(
    "names",
    [("TR-01", "tr 1"), ("Süd 1", "SUD1"), ("ТМ-0045", "тм 45"), ("1号主变", "1 号主变")],
)
def test_spellings_are_proposed(workspace, names):
    assert asked(workspace, samples(*names)).key == "merge"


@pytest.mark.parametrize(
    "names",
    [("007",), ("T1", "T10", "T11"), ("1-12", "11-2"), ("T1A", "T1B", "T1"), ("4.10", "4.1")],
)
def test_sisters_are_left_alone(workspace, names):
    load(workspace, samples(*names))
    assert set(hydrogen(workspace)) == set(names)


@pytest.mark.parametrize(
    "rows",
    [
        "048120,A,SN-1,,,\n48120,A,SN-2,,,\n",
        "Bank R,A,SN-900,,,\nBank S,A,SN-900,,,\n",
        "Quay,A,unknown,,,\nHill,B,unknown,,,\n",
        "T1,Quay,,,,\nT 1,Hill,,,,\n",
    ],
)
def test_nameplates_rule_a_merge_out(workspace, rows):
    assert len(load(workspace, PLATE + rows).new_units) == 2


def test_the_name_on_site_finds_the_unit_of_that_site(workspace):
    load(workspace, "equipnum,site,local_name\n48120,Works A,T2\n48135,Works B,T2\n")
    load(workspace, samples("T2", site="Works B"), merge="yes")
    load(workspace, samples("T2", site="Works A", h2=70), merge="yes")
    assert hydrogen(workspace) == {"48120": [70], "48135": [10]}
    assert load(workspace, samples("T2", site="Works B")).unchanged == 1


@pytest.mark.parametrize("seed", range(4))
def test_no_order_of_spellings_splits_or_mixes_histories(workspace, seed):
    chance = random.Random(seed)
    styles = ["TX-{:d}", "tx {:d}", "TX{:05d}", "Tx_{:03d}"]
    for drop in range(3):
        numbers = chance.sample(range(100, 112), 8)
        rows = [f"{chance.choice(styles).format(n)},202{drop}-01-13,{n},5\n" for n in numbers]
        load(workspace, "Transformer,Date,H2,CH4\n" + "".join(rows), merge="yes")
    histories = [set(values) for values in hydrogen(workspace).values()]
    assert all(len(history) == 1 for history in histories)
    assert all(one != other for one, other in itertools.combinations(histories, 2))


@pytest.fixture
def two_fleets(workspace):
    load(workspace, NORTH, fleet="North")
    load(workspace, SOUTH, fleet="South")
    return workspace


def test_two_fleets_each_keep_their_t1(two_fleets):
    assert plates(two_fleets, "fleet", "serial", "year", "mva", "kv") == {
        "T1": ["North", "SN-1001", 1979, 63, 132],
        "T1 (South)": ["South", "SN-5550", 2018, 10, 33],
        "T2": ["North", "SN-1002", 1981, 63, 132],
        "T3": ["South", "SN-5551", 2019, 10, 33],
    }
    assert load(two_fleets, SOUTH, fleet="South").id is None
    assert load(two_fleets, SOUTH).id is None
    two_fleets.store.undo(2, who="test")
    assert list(plates(two_fleets, "serial")) == ["T1", "T2"]


def test_samples_go_to_the_t1_of_their_fleet(two_fleets):
    load(two_fleets, samples("T1", h2=1), fleet="North")
    load(two_fleets, samples("T1", h2=2), fleet="South")
    assert hydrogen(two_fleets) == {"T1": [1], "T1 (South)": [2]}
    later = samples("T1", h2=3).replace("2024", "2025")
    assert list(asked(two_fleets, later).choices) == ["North", "South"]
    load(two_fleets, later, whose="south")
    load(two_fleets, later.replace("2025", "2023"), **UNATTENDED)
    assert hydrogen(two_fleets) == {"T1": [3, 1], "T1 (South)": [2, 3]}
    assert "T1 (South),2024" in exported(two_fleets, "oil", fleet="South", transformer="T1")


@pytest.mark.parametrize("change", [{"transformer": "Little one"}, {"fleet": "East"}])
def test_a_renamed_or_moved_namesake_keeps_getting_its_samples(two_fleets, change):
    edit(two_fleets, "T1 (South)", **change)
    load(two_fleets, samples("T1"), fleet=change.get("fleet", "South"))
    assert hydrogen(two_fleets) == {change.get("transformer", "T1 (South)"): [10]}


@pytest.mark.parametrize("fleet", [None, "North", "South"])
def test_exports_of_both_fleets_import_back_unchanged(two_fleets, fleet):
    load(two_fleets, samples("T1", h2=1), fleet="North")
    load(two_fleets, samples("T1", h2=200), fleet="South")
    for table, only in itertools.product(("transformers", "oil"), (None, "South")):
        assert load(two_fleets, exported(two_fleets, table, fleet=only), fleet=fleet).id is None
    north = exported(two_fleets, "oil", fleet="North")
    if fleet == "South":
        assert asked(two_fleets, north, fleet=fleet).key == "whose"
    else:
        assert load(two_fleets, north, fleet=fleet).id is None


@pytest.mark.parametrize(
    ("answer", "stored"), [("apart", {"T1": [1], "T1 (South)": [2]}), ("same", {"T1": [1, 2]})]
)
def test_a_bare_name_from_another_fleet_is_asked_about_once(workspace, answer, stored):
    load(workspace, samples("T1", h2=1), fleet="North")
    south = samples("T1", h2=2).replace("2024", "2025")
    assert asked(workspace, south, fleet="South").key == "same_name"
    load(workspace, south, fleet="South", same_name=answer)
    assert hydrogen(workspace) == stored
    assert load(workspace, south, fleet="South").unchanged == 1


def test_two_sites_of_one_fleet_each_keep_their_t1(workspace):
    load(workspace, NORTH)
    assert "serial number, site" in asked(workspace, SOUTH).text
    load(workspace, SOUTH, same_name="apart")
    load(workspace, samples("T1", site="South Works"))
    assert hydrogen(workspace) == {"T1 (South Works)": [10]}
    assert plates(workspace, "serial")["T1"] == ["SN-1001"]


def test_one_register_may_list_the_t1_of_two_fleets(workspace):
    both = "Transformer,Fleet,Year built\nT1,North,1979\nT1,South,2018\n"
    load(workspace, samples("T1"), fleet="North")
    load(workspace, both)
    assert plates(workspace, "fleet", "year") == {
        "T1": ["North", 1979],
        "T1 (South)": ["South", 2018],
    }


def test_a_moved_unit_stays_one_unit(workspace):
    load(workspace, NORTH, fleet="North")
    load(workspace, "Transformer,Fleet\nT1,South\n")
    edit(workspace, "T2", fleet="South")
    load(workspace, samples("T1", "T2"), fleet="North")
    assert plates(workspace, "fleet") == {"T1": ["South"], "T2": ["South"]}
    assert hydrogen(workspace) == {"T1": [10], "T2": [11]}


def test_a_wrong_answer_names_the_right_ones(workspace):
    with pytest.raises(UserError, match="give one of yes, no"):
        load(workspace, samples("T1", "t1"), merge="perhaps")


def test_the_command_lists_the_merges_and_takes_one_flag(workspace, run, tmp_path):
    (file := tmp_path / "lab.csv").write_text(samples("48120", "048120", "TR 7", "tr7"))
    refusal = run("import", file)
    assert refusal.exit_code == 1
    for words in ("“048120” and “48120”", "“tr7” and “TR 7”", "--merge or --no-merge"):
        assert words in refusal.stderr
    assert run("import", file, "--merge").exit_code == 0
    assert hydrogen(workspace) == {"48120": [10, 11], "TR 7": [12, 13]}


@pytest.mark.parametrize(
    ("north", "south", "fleet"),
    [
        ("Transformer,Site\nT1,Plant 1\n", "Transformer,Site\nT1,Plant 1\n", "South"),
        ("Transformer,Site\nT1,Quay\n", "Transformer,Site\nT1,Hill\nT3,Hill\n", None),
        ("Transformer,Site,MVA\nT1,Quay,40\n", "Transformer,Site,MVA\nT1,Hill,25\n", None),
        (
            "Transformer,Year built\nT1,1979\n",
            "Transformer,Fleet,Year built\nT1,South,2018\n",
            None,
        ),
        (samples("T1"), "Transformer,Fleet,Year built\nT1,South,2018\n", None),
    ],
)
def test_thin_evidence_never_overwrites_a_t1(workspace, north, south, fleet):
    load(workspace, north, fleet="North")
    assert asked(workspace, south, fleet=fleet).key == "same_name"


def test_a_feed_reaches_the_asset_numbers_of_any_fleet(workspace):
    load(workspace, REGISTER, fleet="North")
    load(workspace, samples("48120"), fleet="Monitors", **UNATTENDED)
    assert hydrogen(workspace) == {"48120": [10]}


def test_files_of_one_import_each_keep_their_t1(workspace):
    lab = samples("T1", site="South Works")
    assert asked(workspace, NORTH, SOUTH, lab).key == "rivals"
    with pytest.raises(UserError, match=r"file2\.csv does not say which “T1”"):
        load(workspace, NORTH, SOUTH, samples("T1"), rivals="apart")
    load(workspace, NORTH, SOUTH, lab, rivals="apart")
    years = {"T1 (North Works)": [1979], "T1 (South Works)": [2018], "T2": [1981], "T3": [2019]}
    assert plates(workspace, "year") == years
    assert hydrogen(workspace) == {"T1 (South Works)": [10]}
    assert [load(workspace, text).id for text in (NORTH, SOUTH, lab)] == [None] * 3
    assert asked(workspace, samples("T1")).key == "whose"


@pytest.mark.parametrize("answers", [{}, UNATTENDED], ids=["command", "feed"])
@pytest.mark.parametrize(
    ("row", "column", "value"),
    [
        ("T1,North Works,SN-1001,1979,250,132", "mva", 250),
        ("T1,Quay,SN-1001,1979,63,132", "site", "Quay"),
        ("T1,Quay,,1979,63,132", "site", "Quay"),
        ("T1,North Works,SN-1010,1979,63,132", "serial", "SN-1010"),
        ("48120,Works A,SN-7713,1987,40,110", "serial", "SN-7713"),
        ("48120,Works C,,1987,100,110", "mva", 100),
    ],
)
def test_a_corrected_register_asks_nothing(workspace, row, column, value, answers):
    load(workspace, NORTH, REGISTER)
    load(workspace, f"{PLATE}{row}\n", **answers)
    register = workspace.store.register()
    assert len(register) == 4
    assert register.loc[row.partition(",")[0], column] == value
