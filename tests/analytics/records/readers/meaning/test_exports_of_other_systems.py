"""Made-up rows under the headers that asset systems, portals and monitors use."""

# ruff: noqa: E501

import pandas as pd
import pytest

from tests.reading import Read


def test_lookalikes_and_rival_dates_and_ids():
    read = Read("""
        ID,Report Date,Sample No,Serial No,Asset ID,Received,Date Sampled,Prev Sample Date,Oil Temp,H2 Limit,Prev H2,H2,H2 ppm/day,CO2/CO,CO2,CO,TDCG,%CH4,CH4,Status
        1,2024-05-01,S-1,99,T1,2024-04-30,2024-03-18,2023-01-01,55,100,8,10,0.1,9,1800,200,215,60,5,Normal
        """)
    assert read.values("transformer date h2 ch4 co co2 sample_id") == [
        ["T1", "2024-03-18", 10, 5, 200, 1800, "S-1"]
    ]
    assert read.rows("transformers").to_dict("records") == [{"transformer": "T1", "serial": "99"}]
    assert read.refused == []


def test_toa_test_data_with_oil_quality():
    read = Read("""
        equipnum,serialnum,apprtype,tank,sampledate,fluidtempc,labtestdate,h2,acidnum,ift,d877,d1816_2,pf25,pf100,water,relsat,totalfuran,furfural,color
        T1,A1,TRN,MAIN,3/18/2024,45,3/20/2024,10,0.02,38,45,60,0.05,1.2,9,7,300,120,1.5
        ,A1,TRN,MAIN,3/18/2025,45,3/20/2025,11,,,44,,,,,,,,
        T1,A1,LTC,SELECTOR,3/18/2024,45,3/20/2024,900,,,,,,,,,,,
        T1,B7,OCB,1,3/18/2024,45,3/20/2024,800,,,,,,,,,,,
        """)
    assert read.values("transformer compartment bdv dissipation water furan") == [
        ["T1", "main", 60, 0.05, 9, 120],
        ["T1", "main", 44, None, None, None],
        ["T1", "selector", None, None, None, None],
        ["T1", "other", None, None, None, None],
    ]


def test_toa_equipment_list():
    read = Read("""
        equipnum,serialnum,apprtype,designation,owner_name,substn_name,fluidtype,mfr,model,year_mfg,kv_ratings,mva_ratings,cooling,in_service
        T1,A1,TRN,Bank 1,Us,North,OIL,ABB,X,1988,"138/13.8",30/40/50,ONAN,1
        T1,L1,LTC,Bank 1,Us,North,OIL,MR,Y,1989,13.8,,,1
        T2,A2,TRN,Bank 2,Us,North,FR3,GE,X,0,"69, 12.47",12,ONAF,0
        """)
    assert read.values("transformer serial manufacturer year kv mva fluid status") == [
        ["T1", "A1", "ABB", 1988, 138, 50, "mineral", "in service"],
        ["T2", "A2", "GE", None, 69, 12, "natural ester", "retired"],
    ]


def test_a_register_in_other_units_with_dates_and_remarks():
    read = Read("""
        Asset Number;Description;Location;Rating (kVA);Primary Voltage;Install Date;Last Sample Date;Comments;Impedance
        T1;Grid unit;North;40000;132000;18/03/1988;01/02/2024;leaks;12,5%
        """)
    assert read.values("transformer site mva kv year impedance_percent") == [
        ["T1", "North", 40, 132, 1988, 12.5]
    ]


def test_meter_readings_of_an_asset_system():
    read = Read("""
        SITEID,ASSETNUM,METERNAME,READING,READINGDATE,MEASUREUNITID,INSPECTOR
        GRID,1001,H2,10,18-MAR-24,PPM,AB
        GRID,1001,ACETYLENE,1,18-MAR-24,PPM,AB
        GRID,1001,OIL-TEMP,55,18-MAR-24,DEG C,AB
        """)
    assert read.values("transformer date h2 c2h2") == [["1001", "2024-03-18", 10, 1]]


def test_the_t1_of_each_substation_is_its_own_unit():
    rows = "Substation,Transformer,Date,H2\nNorth,T1,2024-03-18,1\nSouth,T1,2024-03-18,2\n"
    assert Read(rows).values("transformer") == ["North T1", "South T1"]
    assert Read(rows, {"names": "plain"}).values("transformer") == ["T1", "T1"]
    assert Read(rows.replace("T1", "A-40771")).values("transformer") == ["A-40771"] * 2


def test_sample_columns_that_resemble_a_nameplate_stay_out_of_the_register():
    text = """
        Transformer,Date,Year,kV,MVA,H2
        T1,2023-03-18,2023,61,40,1
        T1,2024-03-18,2024,58,40,2
        """
    assert Read(text).questions == ["column:kV"]
    read = Read(text, {"column:kV": "bdv"})
    assert read.values("bdv") == [61, 58]
    assert read.rows("transformers").to_dict("records") == [{"transformer": "T1", "mva": 40}]


def test_a_monitor_on_two_tanks():
    read = Read(
        "Time,MAIN: H2,MAIN: C2H2,LTC: H2,LTC: C2H2\n2024-03-18 06:00,10,0,900,700\n",
        {"transformer": "T1"},
    )
    assert read.values("compartment h2 c2h2") == [["main", 10, 0], ["ltc", 900, 700]]


def test_prefixes_that_are_transformers():
    rows = "Timestamp,TX1.H2,TX1.CH4,TX1.CO,TX2.H2,TX2.CH4,TX2.CO\n2024-03-18 06:00,1,2,3,4,5,6\n"
    assert Read(rows).questions == ["prefix"]
    assert Read(rows, {"prefix": "each"}).values("transformer h2") == [["TX1", 1], ["TX2", 4]]


def test_an_unknown_prefix_is_read_alone_but_not_beside_the_plain_gases():
    assert Read("Unit,Date,Mk4 H2,Mk4 CH4,Mk4 CO\nT1,2024-03-18,1,2,3\n").values("h2") == [1]
    both = "Unit,Date,Xy H2,Xy CH4,Xy CO,H2,CH4,CO\nT1,2024-03-18,1,2,3,4,5,6\n"
    assert Read(both).values("h2") == [4]


@pytest.mark.parametrize(
    ("headers", "key"),
    [("Ethane (C2H4),H2", "Ethane (C2H4)"), ("H2,H2", "H2 (2)"), ("H2,C2H2 xq", "C2H2 xq")],
)
def test_a_gas_is_never_guessed(headers, key):
    rows = f"Unit,Date,{headers}\nT1,2024-03-18,1,2\n"
    assert Read(rows).questions == [f"column:{key}"]
    assert len(Read(rows, {f"column:{key}": "ignore"}).rows()) == 1


@pytest.mark.parametrize(
    ("step", "count", "source"),
    [
        ("4h", 30, "monitor"),
        ("1h", 4, "monitor"),
        ("1D", 90, "monitor"),
        ("1D", 10, "lab"),
        ("30D", 90, "lab"),
    ],
)
def test_frequent_readings_come_from_a_monitor(step, count, source):
    times = pd.date_range("2010-01-01", periods=count, freq=step)
    rows = "Unit,Date,H2\n" + "".join(f"T1,{time},1\n" for time in times)
    assert set(Read(rows).values("source")) == {source}
    assert set(Read(rows, {"source": "lab"}).values("source")) == {"lab"}


def test_chinese_headers_in_a_windows_code_page():
    text = "设备名称,取样日期,氢气,甲烷,乙烷,乙烯,乙炔,总烃,一氧化碳\n1号主变,2024/3/18,1,2,3,4,5,14,6\n"
    assert Read(text.encode("gbk")).values("transformer h2 ch4 c2h6 c2h4 c2h2 co") == [
        ["1号主变", 1, 2, 3, 4, 5, 6]
    ]


def test_load_in_percent_fahrenheit_and_mva():
    read = Read("Unit,Time,Load (%),Ambient (°F)\nT1,2024-03-18 06:00,80,50\n")
    assert read.values("load_pu ambient", "loading") == [[0.8, 10]]
    rows = "Unit,Time,Load MVA\nT1,2024-03-18 06:00,30\n"
    assert Read(rows).questions == ["rating"]
    assert Read(rows, {"rating": "40"}).values("load_pu") == [0.75]
    assert Read("Unit,Time,Load\nT1,2024-03-18 06:00,80\n").questions == ["unit:Load"]


def test_vibration_in_inches_and_never_as_acceleration():
    assert Read("Unit,Date,RMS (in/s),RMSD (in/s)\nT1,2024-03-18,0.5,1\n").values("rms rmsd") == [
        [12.7, 25.4]
    ]
    assert Read("Unit,Date,RMS (m/s²),RMSD (g)\nT1,2024-03-18,0.5,1\n").part.problem


def test_events_fault_currents_and_censored_lives():
    events = Read("Unit,Date,Event,Notes\nT1,2024-03-18,Degassed,\nT1,2024-03-19,Painted,grey\n")
    assert events.values("kind text", "events") == [["degassing", None], ["note", "Painted: grey"]]
    faults = Read("Unit,Date,Fault current (pu),Type\nT1,2024-03-18,6.5,three phase\n")
    assert faults.values("current_pu kind", "fault_currents") == [[6.5, "three phase"]]
    lives = Read("Age,Censored\n30,1\n41,0\n")
    assert lives.values("time event", "lifetimes") == [[30, False], [41, True]]


def test_unknown_headers_can_be_mapped():
    answers = {"column:Laite": "transformer", "column:Pvm": "date", "column:Vety": "h2"}
    rows = "Laite;Pvm;Vety\nT1;18.3.2024;10\n"
    assert "no known table" in Read(rows).part.problem
    assert Read(rows, answers).values("transformer date h2") == [["T1", "2024-03-18", 10]]


def test_abbreviations_without_vowels():
    read = Read("""
        EQUIP_NUM,SMPL_DATE,HYDRGN,METHN,ETHYLN,ACETYLN,CARB_MONOX,NITRGN,TOT_COMB_GAS,DIELEC,PWR_FACTOR
        100234,3/18/2024 0:00,1,2,3,4,5,6,99,42,0.1
        """)
    assert read.values("h2 ch4 c2h4 c2h2 co n2 bdv dissipation") == [[1, 2, 3, 4, 5, 6, 42, 0.1]]
    assert Read("Unit,Date,H2,ETHN\nT1,2024-03-18,1,2\n").questions == ["column:ETHN"]


def test_ratings_in_mixed_units():
    rows = "Transformer,Rating,Voltage\nT1,500 kVA,11kV/433V\nT2,20/26.7/33.3,138kV - 13.8kV\n"
    assert Read(rows).values("mva kv") == [[0.5, 11], [33.3, 138]]


def test_a_gas_monitor_that_logs_the_load_fills_both_tables():
    times = pd.date_range("2024-03-18", periods=4, freq="h")
    read = Read("Unit,Time,H2,Load (%),Ambient\n" + "".join(f"T1,{t},7,80,12\n" for t in times))
    assert read.values("h2", "oil") == [7] * 4
    assert read.values("load_pu ambient", "loading") == [[0.8, 12]] * 4


def test_columns_are_judged_by_their_cells_too():
    rows = "".join(f"T1,AB,Y,2024-03-1{n},06:30,Grid Ltd,200\n" for n in range(4))
    read = Read("Unit,Sampled By,Sampled,Date,Sample Time,Co.,CO\n" + rows)
    assert (read.values("date co")[0], read.refused) == (["2024-03-10 06:30:00", 200], [])
