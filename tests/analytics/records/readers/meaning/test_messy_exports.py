"""Made-up rows with the traps that utilities' databases hold."""

import pytest

from analytics.records.readers.notation.choices import choice_named
from tests.reading import Read


def test_condition_codes_are_not_results():
    read = Read("""
        equipnum,sampledate,h2,water,furfural,moisture_result,furan_result
        T1,3/18/2020,10,9,800,1,2
        T1,3/18/2021,10,,,1,1
        """)
    assert read.values("water furan") == [[9, 800], [None, None]]


def test_a_second_column_that_disagrees_fills_no_gaps():
    read = Read("Asset,Date,Water,Moisture value\nT1,2020-03-18,20,1\nT1,2021-03-18,,1\n")
    assert read.values("water") == [20]
    assert "disagrees" in read.warnings


def test_a_missing_rating_comes_from_the_next_column():
    read = Read("""
        equipnum,mfr,ratedkv,kv_ratings,pct_impedance_hx
        T1,GE,0.000,69-13.8,8.1
        T2,GE,161.000,161.7,
        """)
    assert read.values("kv impedance_percent") == [[69, 8.1], [161, None]]


def test_nines_across_a_row_are_placeholders_but_a_lone_one_stays():
    read = Read("""
        Asset,Date,H2,CH4,C2H2,CO2,Water,Furan
        T1,2020-03-18,9999,9999,9999,2000,8,
        T1,2021-03-18,9999,5,0,9999,,
        T1,2022-03-18,10,5,0,2000,9999,
        T1,2023-03-18,>9999,>9999,>9999,2000,8,
        T1,1970-01-01,10,5,0,2000,8,
        T1,2199-01-01,10,5,0,2000,8,
        """)
    assert read.values("h2 co2 water") == [
        [None, 2000, 8],
        [9999, 9999, None],
        [10, 2000, None],
        [9999, 2000, 8],
    ]
    assert sorted(row for row, _, _ in read.refused) == [2, 2, 2, 4, 6, 7]
    assert (7, "Date", "over a year in the future; the row is refused") in read.refused
    assert "1 value of all nines in “H2”" in read.warnings


def test_zeros_for_tests_not_made():
    read = Read("""
        Asset,Date,H2,BDV,Water,Furan (ppb)
        T1,2020-03-18,10,60,9,0
        T1,2021-03-18,10,0,0,0
        T1,2022-03-18,10,0,7,<5
        """)
    assert read.values("water furan") == [[9, 0], [None, None], [7, 0]]


@pytest.mark.parametrize(
    ("header", "first", "second", "expected"),
    [
        ("COND_MON_POS", "T1,MAINTANK", "T1,DIVERTER", ["main", "diverter"]),
        ("Plant text", "T1,Grid Transformer", "T2,Tap Changer", ["main", "ltc"]),
        ("Plant text", "T1,Power Transformer", "T2,SubTranLTC", ["main", "main"]),
        ("Remarks", "T1,Main valve leaks", "T1,LTC leaks", ["main", "main"]),
        ("apprtype", "T1,XFMR", "T1,COMP A", ["main", "other"]),
        ("apprtype", "T1,XFMR", "T2,PADMOUNT", ["main", "main"]),
        ("Region", "T1,East", "T1 OLTC,East", ["main", "ltc"]),
        ("Region", "T1,East", "T2 LTC,East", ["main", "main"]),
    ],
)
def test_other_tanks_stay_out_of_the_main_tank(header, first, second, expected):
    read = Read(f"Asset,{header},Date,H2\n{first},2020-03-18,10\n{second},2020-03-19,900\n")
    assert read.values("compartment") == expected


@pytest.mark.parametrize(
    ("column", "text", "expected"),
    [
        ("compartment", "LTC Transformer", "main"),
        ("compartment", "Bus tie transformer", "main"),
        ("compartment", "Transformer with LTC", "main"),
        ("compartment", "Current Transformer", "other"),
        ("compartment", "Diverter tank w/ filter", "ltc"),
        ("fault", "Low/Middle-temperature overheating", None),
        ("fault", "中低温过热", None),
        ("fault", "Thermal fault t<300C", "T1"),
        ("fault", "Thermal 300-700", "T2"),
        ("fault", "Thermal fault > 700 °C", "T3"),
    ],
)
def test_phrases(column, text, expected):
    assert choice_named(column, text) == expected


def test_faults_numbered_from_zero_are_not_guessed():
    text = "H2,CH4,C2H6,C2H4,C2H2,label\n10,5,3,2,1,0\n10,5,3,2,1,1\n"
    assert Read(text).questions == ["faults"]
    assert Read(text, {"value:0": "PD", "value:1": "D1"}).values("fault") == ["PD", "D1"]


def test_the_phases_of_a_bank_are_units():
    read = Read("""
        Bank,Phase,Date,H2
        B1,A,2020-03-18,10
        B1,B,2020-03-18,90
        B2,A,2020-03-18,10
        """)
    assert read.values("transformer") == ["B1 A", "B1 B", "B2"]


@pytest.mark.parametrize(
    ("serial", "expected"), [("S2", ["Nord TR611", "Sud TR611"]), ("S1", ["TR611", "TR611"])]
)
def test_serials_tell_namesakes_from_a_moved_unit(serial, expected):
    read = Read(f"""
        Site,Asset,Serial,Date,H2
        Nord,TR611,S1,2020-03-18,10
        Sud,TR611,{serial},2021-03-18,90
        """)
    assert read.values("transformer") == expected


def test_one_clash_does_not_rename_a_fleet():
    rows = "".join(f"Site {n},{7000 + n},2020-03-18,10\n" for n in range(30))
    read = Read(f"Site,Asset,Date,H2\n{rows}N,T1,2020-03-18,1\nS,T1,2020-03-18,2\n")
    assert read.values("transformer")[-3:] == ["7029", "N T1", "S T1"]


def test_a_second_id_names_rows_that_lack_the_first():
    read = Read("""
        Equipment Number,Asset Name,Date,H2
        ,North T1,2020-03-18,10
        ,North T2,2020-03-18,10
        E2,North T2,2021-03-18,10
        """)
    assert read.values("transformer") == ["North T1", "E2", "E2"]


def test_a_lab_system_with_codes_names_and_rounded_copies():
    read = Read("""
        result_number,sampled_date,analysis,name,entry,reported_value,units,sap_functional_loc
        51,3/18/2020,H2_X,Hydrogen - H2,10,10,PPM,N-T1
        52,3/18/2020,CH4_X,Methane - CH4,5,5,PPM,N-T1
        53,3/18/2020,C2H2_X,Acetylene- C2H2,0.4,0,PPM,N-T1
        54,3/18/2020,NN,Neutralisation Value,0.034,0,MG_KOH_PER_GM,N-T1
        55,3/18/2020,BDV,Breakdown voltage,55,55,KILO_VOLT,N-T1
        56,3/18/2020,IFT,Interfacial Tension @ 27DegC,33,33,MN_M,N-T1
        """)
    assert read.values("transformer h2 c2h2 acidity bdv ift") == [["N-T1", 10, 0.4, 0.034, 55, 33]]


def test_results_entered_minute_by_minute_are_one_sample():
    gases = ["H2", "CH4", "C2H6", "C2H4", "C2H2"]
    rows = "".join(f"1001,{gas},2020-03-18 10:0{n},{n}\n" for n, gas in enumerate(gases, 1))
    read = Read(f"ASSETNUM,METERNAME,READINGDATE,READING\n{rows}")
    assert read.values("date source h2 c2h2") == [["2020-03-18", "lab", 1, 5]]


def test_days_written_as_local_midnight_keep_their_day():
    read = Read("Asset,Date,H2\nT1,2020-03-18T00:00:00+00:00,1\nT1,2020-07-18T00:00:00+01:00,2\n")
    assert read.values("date") == ["2020-03-18", "2020-07-18"]


def test_results_with_a_flag():
    read = Read("Asset,Date,H2,CH4,C2H2,Colour\nT1,2020-03-18,250 H,130 (H),6↑,L 1.5\n")
    assert read.values("h2 ch4 c2h2 colour") == [[250, 130, 6, 1.5]]


def test_signs_and_grades_in_columns_of_their_own():
    read = Read("""
        Asset,Date,H2 level,H2,C2H2_flag,C2H2
        T1,2020-03-18,1,10,<,1
        T1,2021-03-18,2,210,,7
        """)
    assert read.values("h2 c2h2") == [[10, 0], [210, 7]]


def test_an_equipment_column_of_kinds_names_no_unit():
    read = Read("""
        Substation,Unit,Equipment,Date,H2
        North,1,Transformer,2020-03-18,10
        North,1,LTC,2020-03-18,900
        South,1,Regulator,2020-03-18,10
        South,2,Breaker,2020-03-18,900
        """)
    assert read.values("transformer compartment") == [
        ["North 1", "main"],
        ["North 1", "ltc"],
        ["South 1", "main"],
        ["South 2", "other"],
    ]


def test_a_tap_changer_known_only_by_its_description():
    read = Read("""
        Equipment,Description,Date,H2
        1,Bus Street T1,2020-03-18,10
        2,Bus Street T1 OLTC,2020-03-18,900
        3,South T1 with OLTC,2020-03-18,10
        """)
    assert read.values("compartment") == ["main", "ltc", "main"]


def test_sites_are_not_merged_for_want_of_a_name():
    read = Read("Substation,Date,H2\nNorth T1,2020-03-18,10\nSouth T1,2020-03-18,90\n")
    assert read.values("transformer") == ["North T1", "South T1"]
    unsure = Read("Substation,Plinth,Date,H2\nNorth,1,2020-03-18,10\nSouth,2,2020-03-18,90\n")
    assert unsure.questions == ["transformer"]


def test_units_named_like_gases_do_not_turn_the_table():
    rows = "".join(f"{name},2020-03-18,10,5,0\n" for name in ("H1", "H2", "N1", "N2"))
    read = Read(f"Asset,Date,H2,CH4,C2H2\n{rows}")
    assert read.values("transformer") == ["H1", "H2", "N1", "N2"]
