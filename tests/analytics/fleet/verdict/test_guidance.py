import pytest

from analytics.fleet.evidence.parts import PARTS
from analytics.fleet.verdict.guidance import guidance

FAULTS = ["PD", "D1", "D2", "DT", "T1", "T2", "T3", "S", "O", "C"]
CODES = [*FAULTS, "gas", "vibration", "health", "paper", "short_circuit"]


def test_every_code_has_guidance_of_its_own_and_every_part_is_reached():
    found = [guidance(code) for code in CODES]
    assert len({*found, guidance("unheard of")}) == len(CODES) + 1
    assert all(item.parts and item.causes and item.maintenance for item in found)
    assert {name for item in found for name in item.parts} == {part.name for part in PARTS}


@pytest.mark.parametrize("code", [None, "", float("nan"), "ND"])
def test_an_unknown_code_gets_general_advice(code):
    assert "Repeat the test that raised it" in guidance(code).maintenance


def test_a_sub_zone_takes_its_main_zone():
    assert guidance("T3-H") == guidance("T3")
