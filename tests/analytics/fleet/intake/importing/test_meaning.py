"""Files whose headers alone mislead: what is stored, asked or refused."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.intake.importing import NeedsAnswerError, import_files, read_table
from tests.reading import INPUTS, as_bytes, workbook

SHAPES = INPUTS / "real-shapes"
GASES = "H2,CH4,C2H6,C2H4,C2H2"


class Importer:
    def __init__(self, workspace):
        self.workspace = workspace

    def __call__(self, name, content=None, answers=None):
        data = (SHAPES / name).read_bytes() if content is None else as_bytes(content)
        self.report = import_files(self.workspace, [(name, data)], who="test", answers=answers)
        return self

    def asks(self, name, content=None, answers=None):
        before = self.workspace.store.version()
        with pytest.raises(NeedsAnswerError) as raised:
            self(name, content, answers)
        assert self.workspace.store.version() == before
        return [question.key for question in raised.value.questions]

    def values(self, column, table="oil"):
        store = self.workspace.store
        rows = store.register() if table == "transformers" else store.read(table)
        if "date" in rows:
            rows = rows.sort_values(["transformer", "date"], kind="stable")
        return [None if pd.isna(cell) else cell for cell in rows[column]]

    @property
    def notes(self):
        return " ".join(self.report.record()["notes"])


@pytest.fixture
def load(workspace):
    return Importer(workspace)


def samples(headers, *rows):
    lines = [f"T{n},2024-01-15,{row}" for n, row in enumerate(rows, 1)]
    return "\n".join([f"Transformer,Date,{headers}", *lines, ""])


def test_scores_under_repeated_headers_fill_no_gaps(load):
    assert load("score-columns.csv").values("bdv") == [66, None, 61, 44, 33, None]
    assert "scores" in load.notes


def test_scores_alone_are_refused_unless_the_user_insists(load):
    text = samples("Water,Breakdown voltage,IFT", "1,2,3", "2,2,1", "1,4,1")
    with pytest.raises(UserError, match=r"only scores.*column:HEADER="):
        load("a.csv", text)
    assert load("a.csv", text, {"column:Breakdown voltage": "bdv"}).values("bdv") == [2, 2, 4]


def test_one_very_low_breakdown_voltage_is_never_dropped(load):
    assert load("a.csv", samples("BDV", 60, 5, 8)).values("bdv") == [60, 5, 8]
    assert load.asks("b.csv", samples("BDV (kV)", 5)) == ["column:BDV (kV)"]


def test_a_contact_is_no_hot_spot(load):
    load("alarm-flag.csv")
    assert load.values("hot_spot", "loading") == [None] * 12
    assert [load.values(n, "loading")[6] for n in ("load_pu", "ambient", "top_oil")] == [
        0.93,
        32,
        62,
    ]
    assert "contact" in load.notes


def test_gases_as_fractions(load):
    assert load.asks("gases-as-fractions.csv") == ["gases"]
    load("gases-as-fractions.csv", answers={"gases": "%"})
    assert (load.values("h2")[-1], load.values("c2h4")[-1]) == (265, 927)


def test_an_answer_about_fractions_leaves_ppm_alone(load):
    assert load("a.csv", samples(GASES, "12,4,3,2,0"), {"gases": "%"}).values("h2") == [12]


@pytest.mark.parametrize(
    "rows",
    [
        ["1,1,1,1,1", "2,3,2,4,1", "3,4,3,4,2", "1,2,1,1,1"],
        ["50,20,10,15,5", "10,40,20,29.9,0", "80,10,5,5,0"],
        ["0.5,0.2,0.1,0.15,0.05", "0.1,0.4,0.2,0.3,0", "0.8,0.1,0.05,0.05,0"],
        ["-0.4,1.2,-0.3,0.1,-0.2", "2.1,-0.5,0.4,-0.6,3.3", "-0.3,-0.2,-0.1,0.5,-0.2"],
    ],
    ids=["classes", "percent shares", "shares of one", "z-scores"],
)
def test_numbers_that_are_no_concentrations(load, rows):
    assert load.asks("a.csv", samples(GASES, *rows)) == ["gases"]
    with pytest.raises(UserError, match="no column holds a reading"):
        load("a.csv", samples(GASES, *rows), {"gases": "ignore"})


def test_diagnose_asks_about_classes_too():
    with pytest.raises(NeedsAnswerError, match="condition classes"):
        read_table(SHAPES / "classes-not-gases.csv", "oil")


def test_one_high_furan_does_not_settle_the_unit(load):
    assert load.asks("furan-one-high.csv") == ["unit:Furan"]
    load("furan-one-high.csv", answers={"unit:Furan": "ppm"})
    assert load.values("furan") == [80, 110, 1350, 1620, 4700, 21400]


@pytest.mark.parametrize(
    ("headers", "row", "column", "stored"),
    [
        ("tan delta", "0.0021", "dissipation", 0.21),
        ("Power factor", "0.008", "dissipation", 0.008),
        ("IFT", "0.031", "ift", 31),
        ("BDV", "52000", "bdv", 52),
        ("H2,O2,N2", "14,1.8,6.4", "o2", 18_000),
    ],
)
def test_units_that_the_size_gives_away(load, headers, row, column, stored):
    assert load("a.csv", samples(headers, row)).values(column) == [pytest.approx(stored)]


def test_ratings_in_kva(load):
    assert load("register-in-kva.csv").values("mva", "transformers") == [0.63, 1.6, 2.5, 31.5]


@pytest.mark.parametrize(
    "text",
    [
        "Trafo;Nennleistung;Spannung\nA;400;20\nB;630;20\n",
        "Transformer,Rating\nA,315\nB,1000\n",
        "Transformer,Rating (MVA),kV\nA,630,11\nB,1000,11\n",
    ],
)
def test_ratings_that_may_be_kva_are_asked_about(load, text):
    (key,) = load.asks("a.csv", text)
    assert max(load("a.csv", text, {key: "kVA"}).values("mva", "transformers")) <= 1


def test_a_rebuilt_unit_is_as_old_as_its_first_year(load):
    assert load("spanish-register.csv").values("year", "transformers") == [2009, 1984, 1978]


def test_plain_files_are_not_pestered(load):
    rng = np.random.default_rng(5)
    medians = {"H2": 9, "CH4": 4, "C2H6": 3, "C2H4": 2, "C2H2": 0.1, "CO": 200, "CO2": 1800}
    medians |= {"Water": 9, "BDV": 60, "IFT": 33, "Furan": 90, "TDCG": 300, "Age": 20}
    medians |= {"Flash point": 145, "PCB (ppm)": 3, "Resistivity": 40, "Oil weight (t)": 30}
    for number in range(25):
        chosen = [name for name in medians if name == "CO" or rng.random() < 0.7]
        spread = rng.lognormal(0, 0.3, (rng.integers(1, 9), len(chosen)))
        rows = [",".join(f"{x:.0f}" for x in row) for row in spread * [medians[n] for n in chosen]]
        load(f"{number}.csv", samples(",".join(chosen), *rows))
        assert "was not read" not in load.notes


def test_remarks_name_the_tank(load):
    load("remarks-name-the-tank.csv")
    by_tank = pd.Series(load.values("c2h2")).groupby(load.values("compartment")).agg(list)
    assert by_tank.to_dict() == {"main": [0, 0, 0, 0], "ltc": [1340, 987]}


@pytest.mark.parametrize(
    ("header", "remark", "compartment"),
    [
        ("Observaciones", "Muestra del conmutador", "ltc"),
        ("Bemerkung", "Probe aus dem Stufenschalter", "ltc"),
        ("Примечание", "проба из бака РПН", "ltc"),
        ("备注", "有载分接开关油样", "ltc"),
        ("Comment", "Diverter (oil dark)", "diverter"),
        ("Info", "HV bushing phase B", "bushing"),
        ("Comment", "Tap changer overhaul is due", "main"),
        ("Comment", "Taken after repair of the bushing", "main"),
    ],
)
def test_remarks_of_other_kinds(load, header, remark, compartment):
    text = f"Transformer,Date,H2,{header}\nT1,2024-01-15,12,\nT1,2024-01-16,90,{remark}\n"
    assert load("a.csv", text).values("compartment") == ["main", compartment]


@pytest.mark.parametrize(
    ("header", "word"), [("Remarks", "OLTC leak?"), ("Tank", "K2"), ("Info", "OLTC")]
)
def test_arcing_under_an_unclear_word_is_asked_about(load, header, word):
    text = samples(f"{GASES},{header}", f"800,90,13,200,1200,{word}")
    assert load.asks("a.csv", text) == [f"value:{word}"]
    assert load("a.csv", text, {f"value:{word}": "ltc"}).values("compartment") == ["ltc"]


def test_a_name_or_a_title_gives_the_compartment(load):
    assert load("oltc-oil-2024.csv").values("compartment") == ["ltc"] * 3


def test_bushing_oil(load):
    assert load("bushing-oil.csv").values("compartment") == ["bushing"] * 3
    assert sorted(load.values("compartment_label")) == ["1U", "1V", "1W"]


@pytest.mark.parametrize(
    ("title", "compartment"),
    [
        ("Ölanalyse Stufenschalter", "ltc"),
        ("Tap changer: MR V III", "main"),
        ("OLTC type,M", "main"),
    ],
)
def test_titles(load, title, compartment):
    text = f"{title}\n\n{samples(GASES, '12,4,3,2,0')}"
    assert load("a.csv", text).values("compartment") == [compartment]


def test_a_file_name_that_only_mentions_a_tap_changer_is_asked_about(load):
    name, text = "units with OLTC.csv", samples(GASES, "12,4,3,2,0")
    assert load.asks(name, text) == ["compartment"]
    assert load(name, text, {"compartment": "main"}).values("compartment") == ["main"]


def test_a_whole_fleet_arcing_is_asked_about(load):
    text = (SHAPES / "oltc-oil-2024.csv").read_bytes()
    assert load.asks("results.csv", text) == ["compartment"]


def test_sheets_of_a_unit_and_of_its_tap_changer(load):
    head, day = ["Date", "H2", "CH4", "C2H2"], dt.datetime(2024, 1, 15)
    book = workbook(**{"T1": [head, [day, 9, 20, 0]], "T1 OLTC": [head, [day, 700, 90, 800]]})
    load("a.xlsx", book)
    assert set(load.values("transformer")) == {"T1"}
    assert dict(zip(load.values("compartment"), load.values("h2"), strict=True)) == {
        "main": 9,
        "ltc": 700,
    }


def test_seven_classes(load):
    assert load.asks("seven-classes.csv") == ["faults"]
    load("seven-classes.csv", answers={"faults": "2-7"})
    faults = dict(
        zip(load.values("h2", "fault_cases"), load.values("fault", "fault_cases"), strict=True)
    )
    assert faults[1430] == "PD"
    assert pd.Series(faults).value_counts().tolist() == [2] * 6


def test_six_classes_in_another_order_are_asked_about(load):
    cases = pd.read_csv(SHAPES / "seven-classes.csv").query("Fault > 1")
    backwards = cases.assign(Fault=8 - cases["Fault"]).to_csv(index=False)
    assert load.asks("a.csv", backwards) == ["faults"]
    assert load.asks("a.csv", backwards, {"faults": "each"}) == [f"value:{n}" for n in range(1, 7)]
    assert (
        load("a.csv", cases.assign(Fault=cases["Fault"] - 1).to_csv(index=False)).report.added == 12
    )


@pytest.mark.parametrize("name", ["two-label-columns.csv", "cases-repeated.xlsx"])
def test_twelve_cases(load, name):
    assert pd.Series(load(name).values("fault", "fault_cases")).value_counts().tolist() == [2] * 6


def test_load_from_p_and_q(load):
    assert load.asks("load-p-and-q.csv") == ["rating"]
    load("load-p-and-q.csv", answers={"rating": "25"})
    assert load.values("load_pu", "loading") == [0.52, 0.2, 0.8, 0.4, 1.0]
    assert load.values("top_oil", "loading") == [41, 40, 52, 50, 58]
    assert load.values("hot_spot", "loading") == [None] * 5


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (
            "Wirkleistung (MW),Blindleistung (kvar)|3,4000|-6,8000",
            {"rating:T1": "10", "rating:T2": "20"},
        ),
        ("MW,MVAR,Rated power (MVA)|3,4,10|6,-8,20", {}),
        ("IL1,IL2,IL3|50,40,45|90,100,95", {"rating:T1": "100", "rating:T2": "200"}),
    ],
)
def test_load_of_several_units(load, text, answers):
    load("a.csv", samples(*text.split("|")), answers)
    assert load.values("load_pu", "loading") == [0.5, 0.5]


def test_thousands_of_kilowatts_follow_the_file_s_decimal_mark(load):
    text = "Trafo;Datum;P (kW);Q (kvar);Ambient\nT1;15.01.2024;3.000;4.000;12,5\n"
    assert load("a.csv", text, {"rating": "10000"}).values("load_pu", "loading") == [0.5]


def test_a_bare_mva_that_changes_by_the_hour_is_no_rating(load):
    text = "Transformer,Timestamp,MVA\n" + "".join(
        f"T1,2024-01-15 0{n}:00,{n}\n" for n in (2, 4, 5)
    )
    assert load("a.csv", text, {"rating": "10"}).values("load_pu", "loading") == [0.2, 0.4, 0.5]
    assert load.values("mva", "transformers") == [None]


def test_testers_sheets_go_to_their_own_tables(load):
    load("bushing-tests.csv")("winding-tests.csv")
    assert load.values("capacitance", "bushings")[3:6] == [412.9, 431.5, 415.0]
    assert load.values("value", "electrical")[:6] == [0.24, 0.29, 0.21, 2915, 8140, 5233]
    assert load.values("h2") == []


def test_a_sheet_of_bushings_and_windings_counts_the_rows_of_both(load):
    assert load("a.csv", samples("H1 PF (%),CH (%),CHL (%)", "0.3,0.2,0.25")).report.added == 3


def test_a_winding_s_power_factor_beside_oil_tests_is_not_the_oil_s(load):
    load("a.csv", samples("Water,BDV,Power factor,Capacitance (pF)", "12,55,0.4,4100"))
    assert (load.values("bdv"), load.values("dissipation")) == ([55], [None])


def test_a_sparse_export_with_negative_numbers_is_no_waveform(load):
    rows = load("toa-with-dew-point.csv").workspace.store.read("oil")
    assert rows["compartment"].value_counts().to_dict() == {"main": 96, "ltc": 24}
    sample = rows[rows["date"] == "2017-05-13"].query("transformer == '52010'")
    sample = sample[sample["compartment"] == "main"]
    assert sample[["h2", "co2", "furan", "oil_temperature", "bdv_method"]].to_numpy().tolist() == [
        [5, 2773, 77, 51, "D877"]
    ]


def test_a_workbook_of_spectra_and_of_gases_is_asked_about(load):
    spectrum = [["Frequency (Hz)", "Sensor 1 (mm/s)"], *([hz, 0.1] for hz in range(100, 1100, 100))]
    gases = [line.split(",") for line in samples(GASES, "12,4,3,2,0").split()]
    book = workbook(Vibration=spectrum, DGA=gases)
    assert load.asks("a.xlsx", book) == ["kind"]
    assert load("a.xlsx", book, {"kind": "tables"}).values("h2") == [12]


@pytest.mark.parametrize(
    "text",
    [
        "Age,Failure,Health index\n12,0,80\n31,1,45\n",
        "Transformer,Site,MVA,Age,Health index\nT1,North,40,12,80\nT2,North,20,31,45\n",
        samples("Current (A)", 310, 290),
    ],
)
def test_a_table_that_fits_two_is_asked_about(load, text):
    assert load.asks("a.csv", text) == ["table"]


@pytest.mark.parametrize(
    "headers", ["Wa,BV,Ac", "Zawartość wody (ppm),Napięcie przebicia (kV),Liczba (mg KOH/g)"]
)
def test_unknown_headers_over_likely_readings_take_one_question(load, headers):
    text = samples(headers, "12,55,0.04")
    assert load.asks("a.csv", text) == ["guesses"]
    load("a.csv", text, {"guesses": "yes"})
    assert [load.values(name) for name in ("water", "bdv", "acidity")] == [[12], [55], [0.04]]
    assert load("b.csv", text.replace("2024", "2025")).values("bdv") == [55, 55]


def test_any_column_takes_any_meaning_in_a_file_that_was_refused(load):
    text = "Xa,Xb,Xc,Xd\nT1,2024-01-15,3,80\nT2,2024-01-16,2,60\n"
    with pytest.raises(UserError, match="column:HEADER="):
        load("a.csv", text)
    meant = {"Xa": "transformer", "Xb": "date", "Xc": "bdv", "Xd": "load_pu"}
    load("a.csv", text, {f"column:{h}": name for h, name in meant.items()} | {"unit:Xd": "%"})
    assert (load.values("bdv"), load.values("load_pu", "loading")) == ([3, 2], [0.8, 0.6])


@pytest.mark.parametrize(
    ("text", "key", "answer"),
    [
        ("Muuntaja,Date,H2\nM1,2024-01-01,5\nM2,2024-01-01,7\n", "column:Muuntaja", "transformer"),
        ("Transformer,Year,H2\nM1,2024,5\nM2,2024,7\n", "column:Year", "date"),
        ("Transformer,H2\nM1,5\nM2,7\n", "date", "2024-01-01"),
    ],
)
def test_a_missing_name_or_date_takes_one_question(load, text, key, answer):
    assert load.asks("a.csv", text) == [key]
    load("a.csv", text, {key: answer})
    assert load.values("transformer") == ["M1", "M2"]
    assert load.values("date") == [pd.Timestamp("2024-01-01")] * 2


def test_a_serial_number_that_counts_the_rows_is_none(load):
    load("a.csv", "Serial No.,Transformer,MVA,Serial number\n1,T1,40,A-77\n2,T2,20,A-91\n")
    assert load.values("serial", "transformers") == ["A-77", "A-91"]


@pytest.mark.parametrize(("year", "month"), [("Sample year", "3"), ("Year", "March")])
def test_a_year_and_a_month_in_two_columns(load, year, month):
    load("a.csv", f"Transformer,{year},Month,H2\nT1,2021,{month},5\n")
    assert load.values("date") == [pd.Timestamp("2021-03-01")]


def test_a_load_alone_waits_for_its_rating(load):
    assert load.asks("a.csv", samples("Load (MVA)", 12)) == ["rating"]
