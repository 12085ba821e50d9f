"""What a MATPOWER case writes where it has nothing to say."""

import io
import itertools
import zipfile
from pathlib import Path

import pytest

from analytics.errors import UserError
from analytics.records.networks.files import read_network

INPUTS = Path(__file__).parents[3] / "fixtures" / "networks"
MACHINE = "1 0 0 100 -100 1 200 1 170"


def case(kv=(110, 20, 20, 20), *, ratios=(1, 0, 0), first="1 2", gen=MACHINE, base=100, **answers):
    """A source on bus 1, a transformer to bus 2, and two lines in a row."""
    buses = [f"{n} {3 if n == 1 else 1} 0 0 0 0 1 1 0 {v}" for n, v in enumerate(kv, 1)]
    branches = [
        f"{ends} 0 {x * base / 100} 0 40 0 0 {ratio} 0 1"
        for ends, x, ratio in zip((first, "2 3", "3 4"), (0.3, 1e-4, 0.3), ratios, strict=True)
    ]
    text = f"mpc.baseMVA = {base};\nmpc.bus = [{';'.join(buses)}];\nmpc.gen = [{gen}];\n"
    return read_network("case.m", f"{text}mpc.branch = [{';'.join(branches)}];".encode(), answers)


def names(body, table):
    return [row["name"] for row in body[table]]


@pytest.mark.parametrize("first", ["1 2", "2 1"])
@pytest.mark.parametrize("nothing", [0, 1])
@pytest.mark.parametrize("levels", [(110, 20), (33, 11), (400, 132), (66, 13.8)])
def test_missing_voltages_keep_the_lines_and_the_high_side(first, nothing, levels):
    true = (levels[0], *[levels[1]] * 3)
    for stated in itertools.product([True, False], repeat=4):
        # A transformer written backwards needs a voltage that tells its sides apart.
        if first == "2 1" and not (stated[0] or (any(stated) and levels[1] < 30)):
            continue
        body = case([v if s else nothing for v, s in zip(true, stated, strict=True)], first=first)
        assert names(body, "lines") == ["L2-3", "L3-4"]
        assert body["transformers"][0]["hv"] == "1"
        assert all(stated) != any(" kV for bus" in note for note in body["assumed"])
        if any(stated[1:]):
            assert body["transformers"][0]["lv_kv"] == levels[1]


def test_a_machine_bus_stays_the_low_side_of_its_transformer():
    assert case((13.8, 0, 0, 0), first="2 1")["transformers"][0]["hv"] == "2"


def test_ratio_1_is_a_line_only_where_no_line_has_ratio_0():
    assert names(case(ratios=(1, 1, 1)), "lines") == ["L2-3", "L3-4"]
    assert names(case(ratios=(0, 1, 1)), "lines") == ["L2-3", "L3-4"]
    assert names(case((110, 20, 0, 20), ratios=(1, 1, 1)), "lines") == ["L2-3", "L3-4"]
    assert names(case(ratios=(1, 1, 0)), "transformers") == ["T1-2", "T2-3"]
    assert names(case(ratios=(1, 1.02, 1)), "transformers") == ["T1-2", "T2-3"]


@pytest.mark.parametrize("limit", [0, 999, 9999, 1e9, "Inf"])
@pytest.mark.parametrize("base", [1, 10, 100, 1000])
def test_an_unrated_reference_generator_is_a_grid_on_any_base(limit, base):
    for machine_base in (base, 0, 100):
        body = case(gen=f"1 0 0 {limit} 0 1 {machine_base} 1 {limit};" * 2, base=base)
        assert not body["generators"]
        assert [grid["sk_mva"] for grid in body["grids"]] == [3800]  # √3 × 110 kV × 20 kA
        assert "assumed fault level of 3800 MVA" in " ".join(body["assumed"])
        line = body["lines"][0]
        assert line["length_km"] * line["x_ohm_per_km"] == pytest.approx(4e-4)


@pytest.mark.parametrize("base", [1, 10])
@pytest.mark.parametrize(("output", "mva", "said"), [(17, 20, "Pg/0.85"), (0, 100, "no rating")])
def test_other_unrated_generators_do_not_follow_the_base(base, output, mva, said):
    body = case(gen=f"{MACHINE}; 4 {output} 0 9999 0 1 {base} 1 9999", base=base)
    assert body["generators"][1]["mva"] == pytest.approx(mva)
    assert said in " ".join(body["assumed"])


def test_a_fault_level_is_used_or_said_not_to_be():
    assert case(gen="1 0 0 0 0 1 100 1 0", fault_level="750 MVA")["grids"][0]["sk_mva"] == 750
    assert "was not used" in " ".join(case(fault_level="750")["assumed"])
    with pytest.raises(UserError, match="“25 kA” is no fault level in MVA"):
        case(fault_level="25 kA")


def test_a_fraction_as_base_and_a_change_to_unused_columns():
    text = (INPUTS / "feeder.m").read_text().replace("baseMVA = 100", "baseMVA = 250/3")
    body = read_network("case.m", f"{text}mpc.gen(:, PMIN) = mpc.gen(:, PMAX) / 4;".encode())
    assert body["transformers"][0]["uk_percent"] == pytest.approx(100 * 0.3 * 40 * 3 / 250)


def zipped(name, data):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, data)
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (zipped("profiles.zip", (INPUTS / "cgmes.zip").read_bytes()), "CGMES"),
        (zipped("any.raw", (INPUTS / "psse.raw").read_bytes()), "PSS/E"),
        ((INPUTS / "pandapower.json").read_text().encode("utf-16"), "pandapower"),
        (b" 0, 100.00, 30 / PSS/E-30.0\ntitle\n\n1,'A',110\n0\n", "PSS/E"),
        (b"$$General;ID(a:40);Descr(a:40)\n$$ElmTerm;ID(a:40);loc_name(a:40)\n", "PowerFactory"),
        (b"##C 2007.05.01\r\n##N\r\n##ZBE\r\n", "UCTE-DEF"),
        (b"Clear\nNew Circuit.feeder basekv=20\n", "OpenDSS"),
        (b"title\nBUS DATA FOLLOWS 14 ITEMS\n", "IEEE Common"),
        (b'{"version": "1.0", "type": "input", "is_batch": false}', "power-grid-model"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_refused_by_name(data, name):
    with pytest.raises(UserError, match=f"^grid: This is an? {name}.* the network workbook"):
        read_network("grid", data)


def test_a_remark_that_names_a_format_is_no_network():
    text = b"unit,date,h2,remark\nT1,2024-01-01,5,see north_EQ.xml (pandapowerNet; iec.ch/TC57)\n"
    assert read_network("lab.csv", text) is None
