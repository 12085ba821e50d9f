"""Whole files in each language. All are made up, but for the headers of the two real fleets."""

import pytest

from tests.reading import INPUTS, Read

FILES = {
    "languages/russian-gases.csv": (
        "transformer date compartment h2 c2h4 c2h6 c2h2 co2",
        ["Т-1", "2023-03-12", "main", 12, 11, 3, 0, 1800],
        ["Т-1", "2023-03-12", "ltc", 1200, 500, 40, 2100, 900],
        ["Т-2", "2023-03-14", "main", 21, 9, 5, 0, 2600],
    ),
    "languages/russian-oil.csv": (
        "transformer bdv acidity water oil_temperature",
        ["1Т", 62.4, 0.021, 11.2, 38],
        ["2Т", 48.1, 0.064, 19.5, 41],
    ),
    "languages/russian-dates-across.csv": (
        "transformer date h2 c2h2 bdv",
        ["АТ-2", "2021-03-12", 12, 0, 66],
        ["АТ-2", "2022-03-15", 15, 0, 63],
        ["АТ-2", "2023-03-14", 19, 1, 61],
    ),
    "languages/russian-register.csv": (
        "transformer site serial year mva kv status",
        ["Т-1", "Северная", "14522", 1982, 16, 115, "in service"],
        ["Т-2", "Северная", "14871", 1988, 25, 115, "in service"],
    ),
    "languages/chinese-gases.csv": (
        "transformer date compartment h2 c2h2 co water",
        ["1号主变", "2023-03-05", "main", 12.5, 0, 312, 8.2],
        ["1号主变", "2023-03-05", "ltc", 812, 960, 120, 15.1],
        ["2号主变", "2023-03-06 15:20:00", "main", 22.1, 0, 405, 9.4],
        ["2号主变", "2023-03-06", "bushing", 120, 0, 405, 9.4],
    ),
    "languages/chinese-cases.csv": ("fault", "T1", "T2", "T3", "D2", "PD", "D1"),
    "languages/chinese-load.csv": (
        "load_pu top_oil hot_spot ambient",
        [0.52, 44, 51, 22],
        [0.58, 46, 55, 24],
        [0.66, 49, 59, 27],
    ),
    "languages/indonesian.csv": (
        "transformer date h2 bdv water acidity colour",
        ["GI Satu Trafo 1", "2022-08-17", 20, 66.2, 7.1, 0.02, 1.5],
        ["GI Satu Trafo 2", "2022-10-03", 45, 48.9, 16.3, 0.11, 3.5],
        ["GI Dua Trafo 1", "2022-12-12", 0, 58, 12.3, 0.05, 2],
    ),
    "languages/italian.csv": (
        "transformer date compartment h2 co co2 water bdv oil_temperature",
        ["TR1", "2023-06-14", "main", 18, 420, 3100, 9, 71, 45],
        ["TR1", "2023-06-14", "ltc", 1800, 220, 1100, 22, 41, 40],
        ["TR2", "2023-12-03", "main", None, 300, 2100, 7, 75, 38],
    ),
    "languages/french.csv": (
        "transformer date c2h6 c2h2 co2 bdv furan",
        ["TR 1", "2023-02-01", 3, 0, 2450, 64, 210],
        ["TR 2", "2023-08-17", 130, 0, 1450, 61, 0],
    ),
    "languages/german.csv": (
        "transformer date compartment h2 c2h2 bdv acidity ift",
        ["T101", "2023-03-12", "main", 14, 0, 68, 0.05, 29.5],
        ["T101", "2023-03-12", "diverter", 2140, 3100, 45, 0.03, 31.5],
        ["T102", "2023-03-13", "main", 24, 0, 61, 0.07, 27.5],
    ),
    "languages/spanish.csv": (
        "date compartment co bdv bdv_method water acidity ift dissipation",
        ["2023-01-15", "main", 290, 52, "D1816 2 mm", 9, 0.02, 37, 0.03],
        ["2023-01-15", "ltc", 90, 31, "D1816 2 mm", 28, 0.03, 35, 0.05],
        ["2023-08-02", "main", 490, 44, "D1816 2 mm", 15, 0.07, 29, 0.09],
    ),
    "languages/spanish-row-per-test.csv": ("h2 c2h2 water bdv ift", [14, 0, 12, 58, 34]),
    "languages/english-india.csv": (
        "transformer bdv water ift c2h2",
        ["T-8812", 62, 11, 31, 0],
        ["T-9921", 48, 21, 22, 0],
    ),
    "languages/toa-every-column.csv": (
        "transformer date oil_temperature water bdv dissipation furan dp",
        ["48120", "2020-05-13", 45, 9, 31, 0.04, 77, 750],
        ["48121", "2020-05-14", 41, 90, 44, 0.4, 17, 950],
    ),
    "real-shapes/portuguese.csv": (
        "transformer co co2 acidity",
        ["70412", 312, 2870, 0.02],
        ["70412", 348, 3105, 0.03],
        ["70598", 205, 1730, 0.11],
    ),
    "real-shapes/spanish-oil.csv": (
        "transformer bdv water acidity ift",
        ["ZP-2041", 58, 12, 0.03, 36.5],
        ["ZP-2041", 54, 15, 0.05, 33.1],
        ["ZP-2077", 31, 34, 0.22, 19.4],
    ),
    "real-shapes/spanish-register.csv": ("mva year", [40, 2009], [12.5, 1984], [20, 1978]),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_is_read_as_it_is(name):
    columns, *rows = FILES[name]
    read = Read((INPUTS / name).read_bytes())
    assert (read.values(columns), read.refused) == (rows, [])


def test_headers_of_two_letters_take_one_question():
    data = (INPUTS / "languages/portuguese.csv").read_bytes()
    (key,) = Read(data).questions
    read = Read(data, {key: "yes"})
    assert read.values("date bdv acidity ift") == [
        ["2023-05-15", 64, 0.02, 38.2],
        ["2023-09-20", 44, 0.12, 22.7],
    ]
    assert read.values("year mva kv", "transformers") == [[2001, 15, 69], [1989, 12.5, 69]]


def test_a_year_stands_for_a_date_with_a_note():
    read = Read((INPUTS / "real-shapes/years-for-dates.xlsx").read_bytes())
    assert [date[:4] for date in read.values("date")] == ["2021", "2022", "2023", "2022", "2023"]
    assert "3 rows with only a year" in read.warnings
    assert "the day is not known" in read.warnings


@pytest.mark.parametrize(
    ("name", "unread"),
    [
        ("fleet-a.csv", {"resistivity"}),
        ("fleet-b.csv", {"opscount", "dga_result", "dga_diagnosis", "fq_result"}),
        ("oil-tests.csv", {"DBDS", "Health index", "Life expectation"}),
    ],
)
def test_every_reading_of_the_real_files_has_its_column(shared_data, name, unread):
    uses = Read(shared_data(name).read_bytes()).part.uses.values()
    assert {use.header for use in uses if not use.target} <= unread
