"""Files as other instruments write them. Two sensors read 2 and 4 mm/s RMS at 100 Hz."""

import io
import re
import warnings
from pathlib import Path

import numpy as np
import pytest
import pyuff
from scipy.io import savemat

from analytics.errors import UserError
from analytics.fleet.evidence.vibration import Spectra, read_survey_file
from analytics.fleet.intake.importing import import_files
from analytics.records.delivery import NeedsAnswerError
from analytics.records.surveys.units import SPECTRUM_UNITS, find_unit

INPUTS = Path(__file__).parents[4] / "fixtures" / "surveys"
WHO = {"transformer": "T1", "date": "2024-03-05"}
SECONDS, HZ = np.arange(500) / 1000, 2.5 * np.arange(201)
VELOCITY = np.sqrt(2) * np.outer([2, 4], np.sin(2 * np.pi * 100 * SECONDS))  # mm/s
ACCELERATION = 2 * np.pi * 100 * VELOCITY  # mm/s²
LINES = np.outer([2, 4], HZ == 100)


def read(data, **answers):
    data = (INPUTS / data).read_bytes() if isinstance(data, str) else data
    return read_survey_file("survey", data, WHO | answers)


def notes_if_right(delivery):
    survey = Spectra.of(delivery.documents[0])
    assert (len(survey.sensors), *survey.metrics) == pytest.approx((2, 3, np.sqrt(2)), rel=2e-3)
    return " ".join(delivery.notes)


def question(data):
    with pytest.raises(NeedsAnswerError) as raised:
        read(data)
    (only,) = raised.value.questions
    assert only.key == "units"
    return only


def csv(head, columns, encoding="utf-8"):
    rows = (",".join(map(str, row)) for row in np.vstack([SECONDS, columns]).T)
    return "\n".join([head, *rows]).encode(encoding)


def uff(columns, unit, *, quantity=1, kind=1, axis=(17, "s", 0.001), binary=False, **more):
    """Data set 58, written from its record layout. Fields are padded in bytes."""

    def record(data_type, label, name="NONE"):
        texts = (text.encode(more.get("encoding", "utf-8")) for text in (name, label))
        return b"%10d    0    0    0 %-20s %-20s\n" % (data_type, *texts)

    data = b""
    for node, column in enumerate(columns, 1):
        start = b"    58b     1     2          11%12d     0     0           0           0\n"
        data += b"    -1\n" + (start % (4 * len(column)) if binary else b"    58\n")
        data += b"NONE\nNONE\n%s\nNONE\nNONE\n" % more.get("date", b"NONE")
        point = b"%5d         1    0         0 NONE      %10d   3 NONE               0   0\n"
        data += point % (kind, node)
        data += b"         2%10d         1%13.5E%13.5E%13.5E\n" % (len(column), 0, axis[2], 0)
        data += record(*axis[:2]) + record(quantity, unit, more.get("name", "NONE"))
        data += 2 * record(0, "NONE")
        text = b"".join(b"%13.5E" % v + b"\n" * (n % 6 == 5) for n, v in enumerate(column))
        data += column.astype("<f4").tobytes() if binary else text.rstrip() + b"\n"
        data += b"    -1\n"
    return data


def mat(**variables):
    savemat(file := io.BytesIO(), variables)
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "answers", "note"),
    [
        ("acceleration-1252.uff", {}, "acceleration in m/s2"),
        ("acceleration-stars.csv", {}, "acceleration in m/s^2"),
        ("density-stars.csv", {}, "g^2/hz"),
        ("acceleration-lost-square.csv", {"units": "m/s2"}, "acceleration"),
        ("waveform-and-spectrum.uff", {}, "Point 2 Z has 2 functions; its waveform (function 3)"),
        ("time-column.mat", {"units": "mm/s"}, "axis of time"),
        ("float.wav", {"units": "mm/s", "full_scale": "10"}, "velocity"),
        ("pcm.wav", {"units": "mm/s", "full_scale": "10"}, "velocity"),
    ],
)
def test_every_file_gives_the_same_survey(workspace, name, answers, note):
    assert note in notes_if_right(read(name, **answers))
    import_files(workspace, [(name, (INPUTS / name).read_bytes())], who="a", answers=WHO | answers)
    assert len(workspace.view().documents("vibration-spectra")) == 1


@pytest.mark.parametrize(
    ("unit", "millimetres"),
    [
        *[(unit, 1000) for unit in ("m/s**2", "m/s^(2)", "m/s^{2}", "m / s ^ 2", "m·s⁻²", "ms^-2")],
        *[(unit, 1000) for unit in ("m*s**-2", "m/s/s", "m per s per s", "M/SEC**2", "m.s-2")],
        *[("in/sec**2", 25.4), ("ft/s²", 304.8), ("µm/s²", 1e-3), ("µg", 9.80665e-3)],
    ],
)
@pytest.mark.parametrize("head", ["Time (s),A ({0}),B ({0})", "Time,A,B\ns,{0},{0}"])
def test_spellings_of_acceleration(unit, millimetres, head):
    notes_if_right(read(csv(head.format(unit), ACCELERATION / millimetres)))


PARTLY_UNDERSTOOD = [
    *("m/s?", "m/sÂ²", "m/s\ufffd", "m/sý", "m/s虏", "m/s^", "m/s 2", "m/s^3", "m/s squared"),
    *("?m/s", "\ufffdm/s", "Âµm/s", "æm/s", "碌m/s", "micro m/s", "10^-3 m/s", "0.1 mm/s"),
    *("mm/s x10", "mm/s/V", "g?/Hz", "gÂ²/Hz", "g/Hz", "g/√Hz", "g²·s", "m/s&#178;", "m/s_2"),
]


@pytest.mark.parametrize("unit", PARTLY_UNDERSTOOD)
@pytest.mark.parametrize(
    "head",
    [
        "Time (s),A ({0}),B ({0})",
        "Time (s),A (m/s2),B [{0}]",
        "Time,A,B\ns,{0},{0}",
        "Units: {0}\nTime (s),A,B",
        "Units: mm/s\nTime (s),A ({0}),B ({0})",
    ],
)
def test_a_partly_understood_unit_is_asked_for(unit, head):
    data = csv(head.format(unit), ACCELERATION / 1000)
    assert "only partly understood" in question(data).text
    notes_if_right(read(data, units="m/s2"))


@pytest.mark.parametrize("label", ["Acceleration (m/s)", "Velocity (g)", "(mm/s)?", "(m/s)Â²"])
def test_labels_that_may_have_lost_or_gained_a_square(label):
    assert find_unit(label) is None


@pytest.mark.parametrize(
    ("label", "reading"),
    [
        *[(label, None) for label in ("Vel (mm/s) 2", "速度mm/s", "vel_mm_s_1", "S 1 (X, mm/s)")],
        *[(label, None) for label in ("Süd [mm/s]", "Point G (mm/s)", "mm/s (10-1000 Hz)")],
        *[(label, None) for label in ("X10 (mm/sec.)", "Ch1.mm/s", "v / mm/s")],
        *[(label, "peak") for label in ("mm/s 0-pk", "mm/spk", "A (peak mm/s)", "mm/s (Peak)")],
        *[(f"mm/s {word}", "peak-to-peak") for word in ("pk_pk", "p2p", "pk-to-pk", "P-P")],
    ],
)
def test_names_and_readings_beside_a_unit_raise_no_doubt(label, reading):
    unit = find_unit(label)
    assert (unit.acceleration, unit.millimetres, unit.form) == (False, 1, "amplitude")
    assert unit.reading == reading


def test_every_offered_unit_is_understood():
    for key, label in SPECTRUM_UNITS.items():
        assert find_unit(key).acceleration == label.startswith("Acceleration")


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_uff_labels_survive_their_encoding(binary, encoding):
    for columns, unit in ((ACCELERATION / 1000, "m/s²"), (VELOCITY * 1000, "µm/s")):
        notes_if_right(read(uff(columns, unit, binary=binary, encoding=encoding)))
    notes_if_right(read(uff(VELOCITY, "mm/s", binary=binary, encoding=encoding, name="Côté A")))


def test_uff_quantity_and_label_must_agree():
    data = uff(ACCELERATION / 1000, "m/s", quantity=12)
    assert "declares acceleration" in question(data).text
    assert set(question(data).choices) == {"g", "m/s2", "mm/s2"}
    notes_if_right(read(data, units="m/s2"))
    with pytest.raises(UserError, match="to be acceleration"):
        read(data, units="m/s")
    assert "declares velocity" in question(uff(VELOCITY, "g", quantity=11)).text


def test_uff_functions_over_order_or_rpm_are_left_out():
    with pytest.raises(UserError, match="Left out 2 of the functions: they run over order"):
        read("orders.uff")
    for axis in ((19, "rpm", 2.5), (0, "order", 2.5), (17, "s", 2.5)):
        data = uff(5 * LINES, "mm/s", kind=12, axis=axis) + uff(VELOCITY, "mm/s")
        assert "Left out 2" in notes_if_right(read(data))


@pytest.mark.parametrize("axis", [(18, "kHz", 0.0025), (18, "CPM", 150), (0, "NONE", 2.5)])
def test_uff_frequencies_are_turned_into_hertz(axis):
    columns = LINES * 2 * np.pi * 100
    notes_if_right(read(uff(columns, "mm/s2", kind=12, axis=axis)))


def test_uff_points_measured_on_two_days_are_two_surveys():
    data = uff(VELOCITY, "mm/s", date=b"05-Mar-24") + uff(2 * VELOCITY, "mm/s", date=b"05-Mar-25")
    assert list(read(data).batches[0].rows["rms"]) == pytest.approx([3, 6], rel=2e-3)


def test_a_failure_of_pyuff_is_not_blamed_on_the_file(monkeypatch):
    data = uff(VELOCITY, "mm/s")
    with warnings.catch_warnings():
        warnings.simplefilter("error", DeprecationWarning)
        notes_if_right(read(data))
    with pytest.raises(UserError, match="damaged"):
        read(re.sub(rb"E\+00", b"E+xx", data))
    for name in ("read_sets", "read_datasets"):
        monkeypatch.delattr(pyuff.UFF, name, raising=False)
    with pytest.raises(UserError, match=r"pyuff failed .* no fault of the file"):
        read(data)


@pytest.mark.parametrize(
    ("variables", "answers"),
    [
        ({"data": np.vstack([SECONDS, VELOCITY])}, {}),
        ({"data": np.vstack([VELOCITY, SECONDS + 7]).T.astype("float32")}, {}),
        ({"data": np.vstack([np.arange(500), VELOCITY]).T, "fs": 1000}, {}),
        ({"data": np.vstack([1000 * SECONDS, VELOCITY + 10]).T}, {"sample_rate": "1000"}),
        ({"data": np.vstack([HZ, LINES]).T}, {}),
        ({"x": SECONDS, "y": VELOCITY}, {}),
    ],
)
def test_what_rises_evenly_in_a_mat_file_is_an_axis(variables, answers):
    notes_if_right(read(mat(**variables), units="mm/s", **answers))


def test_a_mat_time_axis_with_a_gap_is_refused():
    with pytest.raises(UserError, match="not evenly spaced"):
        read(mat(data=np.vstack([SECONDS + (SECONDS > 0.2), VELOCITY])), units="mm/s")


def test_a_full_scale_is_never_assumed_or_passed_over_in_silence():
    assert "taken as they stand" in " ".join(read("float.wav", units="mm/s").notes)
    assert "not applied" in notes_if_right(read("acceleration-stars.csv", full_scale="10"))
