"""Sheets of bushing and electrical tests, in the layouts that testers use."""

import pytest

from tests.reading import Read, workbook

FORM = [["Transformer:", "T7"], ["Date:", "2024-03-15"], ["Winding temperature:", "30 °C"], []]
RESULT = "test winding phase value reference"
RATIO, OHMS = "turns ratio", "winding resistance"


def sheet(headers, *rows):
    return f"Transformer,Date,{headers}\n" + "".join(f"T1,2024-03-15,{row}\n" for row in rows)


@pytest.mark.parametrize(
    "content",
    [
        sheet("bushing,power_factor,capacitance", "H1,0.3,400", "H2,0.9,424"),
        sheet("Terminal,tan δ (×10⁻⁴),C (nF)", "H1,30,0.4", "H2,90,0.424"),
        sheet("Position,C1 PF %,C1 pF,C2 PF %,C2 pF", "H1,0.3,400,2,800", "H2,0.9,424,2,800"),
        sheet("Bushing,PF measured,PF corrected,C1", "H1,0.4,0.3,400", "H2,1,0.9,424"),
        sheet("H1 PF (%),H1 Cap (pF),H2 PF (%),H2 Cap (pF)", "0.3,400,0.9,424"),
        sheet("H1 tand,H2 tand,H1 C,H2 C", "0.3,0.9,400,424"),
        sheet("Test,H1,H2", "Power factor (%),0.3,0.9", "Capacitance (pF),400,424"),
        "Trafo;Datum;Durchführung;tan δ (%);Kapazität (pF)\n"
        "T1;15.03.2024;H1;0,3;400\nT1;15.03.2024;H2;0,9;424\n",
        workbook(
            Sheet1=[
                [None, None, "H1", None, "H2"],
                ["Transformer", "Date", "PF %", "Cap pF", "PF %", "Cap pF"],
                ["T1", "2024-03-15", 0.3, 400, 0.9, 424],
            ]
        ),
        workbook(Sheet1=[*FORM, ["Terminal", "PF (%)", "pF"], ["H1", 0.3, 400], ["H2", 0.9, 424]]),
    ],
    ids=range(10),
)
def test_two_bushings_in_any_layout(content):
    read = Read(content).values("bushing power_factor capacitance", "bushings")
    assert read == [["H1", 0.3, 400], ["H2", 0.9, 424]]


@pytest.mark.parametrize(
    ("headers", "cells", "results"),
    [
        ("test,winding,value,reference", "TTR,HV,10.06,10", [[RATIO, "HV", None, 10.06, 10]]),
        ("test,winding,value", "capacitance,H1,4000", [["capacitance", "H1", None, 4000, None]]),
        (
            "Tap,Ratio (A),Ratio (B),Nominal",
            "1,10.01,10.06,10",
            [[RATIO, None, "A", 10.01, 10], [RATIO, None, "B", 10.06, 10]],
        ),
        (
            "Tap,Ratio A,Error A,Phase deviation (°)",
            "1,10.06,0.6,2",
            [[RATIO, None, "A", 10.06, None], ["ratio deviation", None, "A", 0.6, None]],
        ),
        (
            "1U-1V (Ω),1V-1W (Ω),2V-2N (mΩ)",
            "1,1.01,5",
            [[OHMS, None, *own, None] for own in (("1U-1V", 1), ("1V-1W", 1.01), ("2V-2N", 0.005))],
        ),
        ("Winding,Ra,Rb", "LV,1,2", [[OHMS, "LV", "A", 1, None], [OHMS, "LV", "B", 2, None]]),
        ("Winding,Phase,R (mΩ),Factory R", "HV,A,900,880", [[OHMS, "HV", "A", 0.9, 0.88]]),
        ("Z% measured,Z% nameplate", "5.4,5", [["impedance", None, None, 5.4, 5]]),
        ("Core-E (GΩ)", "2", [["core insulation", None, None, 2000, None]]),
        ("Core to ground (MΩ)", ">100", [["core insulation", None, None, 100.1, None]]),
        (
            "Winding,R1min (GΩ),R10min (GΩ)",
            "HV,5,4.5",
            [
                ["insulation resistance", "HV", "1 min", 5000, None],
                ["insulation resistance", "HV", "10 min", 4500, None],
                ["polarisation index", "HV", None, 0.9, None],
            ],
        ),
        (
            "Insulation tested,Test kV,Watts,% PF measured,% PF corrected",
            "CHL,10,0.9,0.30,0.28",
            [["power factor", "CHL", None, 0.28, None]],
        ),
    ],
)
def test_results_of_windings(headers, cells, results):
    assert Read(sheet(headers, cells)).values(RESULT, "electrical") == results


def test_a_report_with_a_table_under_each_title():
    def table(title, *rows):
        return [[title], *rows, []]

    phases = ["Tap", "A", "B", "C"]
    read = Read(
        workbook(
            Report=[
                *FORM,
                *table("Bushings", ["Terminal", "PF (%)", "Cap (pF)"], ["H2", 0.3, 400]),
                *table("HV winding resistance (Ω)", phases, [1, 1, 1.01, 1.03]),
                *table("LV winding resistance (mΩ)", phases, [1, 5, 5, 6]),
                *table("Turns ratio", [*phases, "Nominal"], [1, 10.01, 10.02, 10.06, 10]),
            ]
        )
    )
    assert read.values("transformer test winding value temperature", "electrical")[2::3] == [
        ["T7", OHMS, "HV", 1.03, 30],
        ["T7", OHMS, "LV", 0.006, 30],
        ["T7", RATIO, None, 10.06, 30],
    ]
    assert read.values("transformer bushing capacitance", "bushings") == [["T7", "H2", 400]]


def test_a_sheet_s_name_gives_the_unit_the_test_and_the_winding():
    rows = [["Date", "Tap", "A", "B"], ["2024-03-15", 1, 10.01, 10.06]]
    assert Read(workbook(**{"T1 TTR": rows})).values("transformer test")[0] == ["T1", RATIO]
    rows = [line.split(",") for line in sheet("Ra (mΩ),Rb (mΩ)", "5,6").splitlines()]
    assert Read(workbook(LV=rows)).values("winding") == ["LV", "LV"]


def test_c2_is_a_bushing_s_name_only_on_its_own():
    read = Read(sheet("Bushing,PF", "C1,0.3", "C2,0.4", "H1 C1,0.5", "H1 C2,0.9"))
    assert read.values("bushing power_factor") == [["C1", 0.3], ["C2", 0.4], ["H1", 0.5]]


def test_a_bushing_s_plate_is_not_the_transformer_s():
    read = Read(sheet("Position,Serial,kV,Year,C1 PF %,NP PF", "H1,998,145,2011,0.31,0.3"))
    assert read.values("bushing_serial nameplate_power_factor") == [["998", 0.3]]
    assert [batch.table for batch in read.part.batches] == ["bushings"]


@pytest.mark.parametrize(
    ("headers", "cells", "key"),
    [
        ("H1,H2,H3", "0.3,0.4,0.6", "test"),
        ("Tap,H1-H2,H2-H3", "1,1.0,1.01", "test"),
        ("Power factor (%),Capacitance (pF)", "0.3,4000", "table"),
        ("HV A tan d,HV A Cap", "0.3,400", "table"),
        ("Bushing,tan delta", "H1,0.0031", "unit:power factor"),
        ("Core insulation", "5", "unit:core insulation"),
        ("Bushing,H2,CH4,C2H2", "A,150,5,0", "column:Bushing"),
    ],
)
def test_what_reads_two_ways_is_asked(headers, cells, key):
    assert Read(sheet(headers, cells)).questions == [key]


def test_answers_settle_it():
    answers = {"test": "power factor", "unit:power factor": "fraction"}
    read = Read(sheet("H1,H2,H3", "0.003,0.004,0.006"), answers)
    assert read.values("power_factor", "bushings") == [0.3, 0.4, 0.6]


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("Bushing,PF as found,Cap", "H1,0.9,400", "unclear: “PF as found”"),
        ("Bushing,PF 2 kV,PF 10 kV", "H1,0.3,0.9", "“PF 10 kV” was left out"),
        ("Bushing,PF,Temperature", "H1,0.3,45", "taken as corrected"),
        ("Winding,Ra,Rb", "HV,1,2", "taken as Ω"),
    ],
)
def test_what_is_left_out_or_assumed_is_said(headers, cells, words):
    assert words in Read(sheet(headers, cells)).warnings


def test_results_that_cannot_be_placed_are_refused_by_their_kind():
    part = Read(sheet("Power factor upper,Capacitance upper (pF)", "0.3,400")).part
    assert not part.batches and "power factor and capacitance tests" in part.problem


def test_bad_rows_are_refused_one_by_one():
    rows = ["TTR,10,", "partial discharge,500,", "winding resistance,1,pF", "TTR,x,", "TTR,<9,"]
    read = Read(sheet("Test,Value,Unit", *rows))
    assert (read.values("value"), read.part.refused_rows) == ([10], 4)
    assert sorted(row for row, *_ in read.refused) == [3, 4, 5, 6]


def test_a_template_may_be_filled_in_with_a_tester_s_words():
    headers = "transformer,date,test,winding,value,reference,value_unit,phase,tap,temperature"
    text = f"{headers},reference_temperature,conclusion\nT1,2024-03-15,DCR,HV,900,,mohm,,,30,75,\n"
    for own in (text, text.replace("temperature,", "temperature (°C),")):
        read = Read(own).values("test value temperature reference_temperature")
        assert read == [[OHMS, 0.9, 30, 75]]


@pytest.mark.parametrize(
    ("content", "table"),
    [
        (sheet("H2,CH4,C2H2,Power factor,Water", "10,5,0,0.05,8"), "oil"),
        (sheet("Power factor 25C,Power factor 100C", "0.03,0.9"), "oil"),
        (sheet("Tap position,Phase,H2,CO,CO2/CO ratio,Core temp", "5,A,10,200,7,50"), "oil"),
        (sheet("Test,Value,Unit", "Power factor,0.05,%", "Water,8,ppm"), "oil"),
        (sheet("Winding,Temperature,Load", "HV,70,0.8"), "loading"),
        ("Transformer,MVA,kV,Year,Impedance %,Ratio\nT1,40,132,1990,12,132/33\n", "transformers"),
    ],
    ids=range(6),
)
def test_other_tables_with_the_same_words_are_not_claimed(content, table):
    assert [part.table for part in Read(content).parts] == [table]


def test_electrical_tests_beside_gases_go_to_both_tables():
    read = Read(sheet("H2,CH4,C2H2,TTR A,TTR B", "10,5,0,10.01,10.02"))
    assert (read.values("h2", "oil"), read.values("value", "electrical")) == ([10], [10.01, 10.02])


def test_gases_beside_a_column_of_bushings_are_not_the_main_tank_s():
    read = Read(sheet("Bushing,H2,CH4,C2H2", "H1,150,5,0", ",10,5,0"))
    assert read.values("compartment compartment_label") == [["bushing", "H1"], ["main", None]]
    assert Read(sheet("Bushings,H2,CH4,C2H2", "OK,150,5,0")).values("compartment") == ["main"]
