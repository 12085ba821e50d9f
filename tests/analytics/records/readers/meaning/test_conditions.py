"""The fluid, the breakdown method and a dissipation test's temperature, as files give them."""

import io

import pandas as pd
import pytest

import trafoscope
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.headers import match_header

FLUIDS = {
    "natural ester": """FR3|FR-3|Envirotemp|Envirotemp FR3|Midel eN|MIDEL eN 1204|Soybean oil|ESTER|
        Éster natural|Ester naturel|Natürlicher Ester|Óleo vegetal|Estere naturale|天然酯""",
    "sunflower ester": "BIOTEMP|High-oleic sunflower|Natural ester (sunflower)|Aceite de girasol",
    "synthetic ester": """Midel 7131|MIDEL7131|Midel|Midel ester|Envirotemp 360|Éster sintético|
        Synthetischer Ester|Ester synthétique|Estere sintetico|Синтетический эфир|合成酯""",
    "silicone": """Silicon oil|Silicone fluid|Silikonöl|Huile silicone|Aceite de silicona|PDMS|
        Óleo de silicone|Olio siliconico|Minyak silikon|硅油""",
    "mineral": "OIL|Mineral oil|Nytro Libra",
    "other": "Askarel|R-Temp",
}


@pytest.mark.parametrize("fluid", FLUIDS)
def test_a_fluid_is_known_as_users_spell_it(fluid):
    names = [name.strip() for name in FLUIDS[fluid].split("|")]
    assert {name: choice_named("fluid", name) for name in names} == dict.fromkeys(names, fluid)


@pytest.mark.parametrize(
    ("column", "headers"),
    [
        ("dissipation", "PF25|Tan delta|Power factor 25 °C"),
        (
            "dissipation_90",
            "Tan δ 90 °C|tgδ при 90°С|介损(90℃)|DDF90|Tan Delta at 90 C|dissipation_90",
        ),
        ("dissipation_100", "pf100|Power Factor @ 100°C|FP 100°C|D924 100C (%)"),
    ],
)
def test_a_hot_dissipation_test_is_a_quantity_of_its_own(column, headers):
    found = {header: match_header(header, "oil") for header in headers.split("|")}
    assert {h: m.sure and m.column.name for h, m in found.items()} == dict.fromkeys(found, column)


def read(text):
    return trafoscope.read(pd.read_csv(io.StringIO(text)), "oil")


def test_a_second_breakdown_result_is_kept_and_said():
    with pytest.warns(UserWarning, match="kept in the sample's remarks"):
        rows = read(
            "transformer,date,D877,D1816 2 mm,Remarks\n"
            "A,2020-01-01,44,51,cloudy\nB,2020-01-01,38,,\nC,2020-01-01,,49,"
        )
    assert rows[["bdv", "bdv_method", "sample_remarks"]].fillna("").to_numpy().tolist() == [
        [51, "D1816 2 mm", "cloudy; Also 44 kV by D877"],
        [38, "D877", ""],
        [49, "D1816 2 mm", ""],
    ]


def test_only_a_tan_delta_with_no_temperature_is_marked_and_a_fraction_becomes_percent():
    with pytest.warns(UserWarning, match="read as fraction"):
        rows = read("transformer,date,Tan delta (%),Tan delta 90 °C\nA,2020-01-01,0.3,0.036")
    assert rows.loc[0, ["dissipation", "dissipation_90"]].tolist() == pytest.approx([0.3, 3.6])
    assert rows.at[0, "dissipation_basis"] == "not stated"
    for header in ("dissipation", "PF", "Tan delta 25 °C (%)"):
        rows = read(f"transformer,date,water,{header}\nA,2020-01-01,9,0.3")
        assert rows.reindex(columns=["dissipation_basis"]).isna().all(axis=None)


def test_a_lab_files_own_column_names_the_fluid():
    text = "Unit,Date,Oil type,H2,CH4,C2H6,C2H4,C2H2\nA,2020-01-01,FR3,20,9,300,4,0"
    oil = pd.read_csv(io.StringIO(text))
    assert "usual for this fluid" in trafoscope.diagnose(oil).at[0, "notes"]
    assert trafoscope.assess(oil)["verdict"].tolist() == ["Normal"]
