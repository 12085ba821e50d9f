"""Every format and layout carries the same survey, whose RMS and RMSD have a closed form."""

import io
import re

import numpy as np
import pandas as pd
import pytest
import pyuff
from scipy.io import savemat, wavfile

from analytics.errors import UserError
from analytics.fleet.evidence.vibration import Spectra, read_survey_file, spectra_of
from analytics.fleet.intake.importing import import_files
from analytics.records.delivery import NeedsAnswerError
from analytics.records.surveys.units import find_unit

RATE, HUM = 5000, 100.15
LEVELS = np.array([2.0, 4.0, 9.0])  # each sensor's RMS velocity, mm/s
EXPECTED = (5.0, np.sqrt(13))
SECONDS = np.arange(RATE) / RATE
VELOCITY = np.sqrt(2) * LEVELS * np.sin(2 * np.pi * HUM * SECONDS[:, None] + np.arange(3))
IN_G = VELOCITY * 2 * np.pi * HUM / 9806.65 + 0.02
HZ = 1.25 * np.arange(1601)
LINES = np.where(HZ[:, None] == 120, LEVELS, 0)
WHO = {"transformer": "T1", "date": "2024-03-05"}


def read(data, name="survey.csv", **answers):
    return read_survey_file(name, data.encode() if isinstance(data, str) else data, WHO | answers)


def metrics(delivery):
    return tuple(delivery.batches[0].rows.loc[0, ["rms", "rmsd"]])


def asked(data, name="survey", **answers):
    with pytest.raises(NeedsAnswerError) as raised:
        read_survey_file(name, data.encode() if isinstance(data, str) else data, answers)
    return {question.key for question in raised.value.questions}


def frame(axis, points, values, unit=""):
    columns = {f"Sensor {n + 1}{unit}": column for n, column in enumerate(values.T)}
    return pd.DataFrame(({axis: points} if axis else {}) | columns)


def csv(rows, **options):
    return rows.to_csv(index=False, **options)


def xlsx(sheets, **options):
    file = io.BytesIO()
    with pd.ExcelWriter(file, engine="xlsxwriter") as book:
        for name, rows in sheets.items():
            rows.to_excel(book, sheet_name=name, index=False, **options)
    return file.getvalue()


def wav(samples):
    file = io.BytesIO()
    wavfile.write(file, RATE, samples)
    return file.getvalue()


def mat(**variables):
    file = io.BytesIO()
    savemat(file, variables)
    return file.getvalue()


def uff(folder, kind, x, columns, unit, binary=0):
    path = folder / "survey.uff"
    for node, column in enumerate(columns.T, 1):
        function = {
            "type": 58,
            "binary": binary,
            "func_type": 4,
            "id3": "05-Mar-24 10:30:00",
            "rsp_ent_name": "tank",
            "rsp_node": node,
            "rsp_dir": 3,
            "ref_ent_name": "NONE",
            "ref_node": 0,
            "ref_dir": 0,
            "abscissa_spacing": 1,
            "orddenom_spec_data_type": 0,
            "abscissa_spec_data_type": 17 if kind == 1 else 18,
            "ordinate_spec_data_type": 1,
            "ordinate_axis_units_lab": unit,
            "x": x,
            "data": column,
        }
        pyuff.UFF(str(path)).write_sets(function, "add")
    # pyuff writes only some function types, so the type is set afterwards.
    return re.sub(rb"\n    4(?= +\d+ +\d+ +\d+ +tank)", b"\n%5d" % kind, path.read_bytes())


SPECTRUM = frame("Frequency (Hz)", HZ, LINES, " (mm/s)")
WAVEFORM = frame("Time (s)", SECONDS, IN_G, " [g]")
LONG = frame("frequency", HZ, LINES).melt("frequency", var_name="sensor", value_name="mm/s")
TABLES = {
    "spectra": lambda: csv(SPECTRUM),
    "waveforms": lambda: csv(WAVEFORM),
    "German": lambda: csv(
        frame("Frequenz [Hz]", HZ, LINES * 2 * np.pi * 0.12, " [m/s²]"), sep=";", decimal=","
    ).encode("cp1252"),
    "UTF-16": lambda: csv(SPECTRUM, sep="\t", lineterminator="\r\n").encode("utf-16"),
    "peak in/s": lambda: csv(frame("Hz", HZ, LINES * np.sqrt(2) / 25.4, " (in/s pk)")),
    "density": lambda: csv(frame("f (kHz)", HZ / 1000, LINES**2 / 1.25, " (mm/s)²/Hz")),
    "long": lambda: csv(LONG),
    "unit column": lambda: csv(LONG.rename(columns={"mm/s": "rms"}).assign(unit="mm/s")),
    "across": lambda: (
        "Units: mm/s\n" + pd.DataFrame(LINES.T, list("abc"), HZ).to_csv(index_label="Sensor")
    ),
    "units row": lambda: "f,1,2,3\nHz,mm/s,mm/s,mm/s\n" + csv(SPECTRUM, header=False),
    "milliseconds": lambda: csv(frame("t [ms]", SECONDS * 1000, VELOCITY, "_mm_s")),
    "rounded times": lambda: csv(WAVEFORM.round({"Time (s)": 3})),
    "title rows": lambda: "Tank survey\nSample rate,5 kHz\n\nUnits: g\n" + csv(frame("", 0, IN_G)),
    "blanks": lambda: "time a(g) b(g) c(g)\n" + csv(WAVEFORM, sep=" ", header=False),
    "other columns": lambda: csv(SPECTRUM.assign(**{"Phase": 3, "Mean": 1, "Load (A)": 7})),
    "harmonics only": lambda: csv(SPECTRUM[(HZ % 120 == 0) & (HZ > 0)]),
    "workbook": lambda: xlsx({"Survey": SPECTRUM}, startrow=2),
    "sheet a sensor": lambda: xlsx({f"P{n}": SPECTRUM.iloc[:200, [0, n]] for n in (1, 2, 3)}),
}


@pytest.mark.parametrize("layout", TABLES)
def test_tables(layout):
    assert metrics(read(TABLES[layout]())) == pytest.approx(EXPECTED, rel=1e-3)


@pytest.mark.parametrize("header", [True, False])
def test_bare_columns_ask_for_all_that_is_missing_at_once(header):
    text = csv(frame("", 0, IN_G), header=header)
    assert asked(text) == {"transformer", "date", "units", "sample_rate"}
    assert metrics(read(text, units="g", sample_rate="5,000")) == pytest.approx(EXPECTED, rel=1e-3)


def test_one_column_with_decimal_commas_is_one_sensor():
    text = csv(frame("", 0, VELOCITY[:, :1]), sep=";", decimal=",", float_format="%.5f")
    rms, rmsd = metrics(read(text, units="mm/s", sample_rate="5000"))
    assert rms == pytest.approx(2, rel=1e-3) and np.isnan(rmsd)


def test_wav():
    assert asked(wav(IN_G.astype("float32")), "T1 2024-03-05.wav") == {"transformer", "units"}
    assert metrics(read(wav(IN_G.astype("float32")), units="g")) == pytest.approx(EXPECTED, 1e-3)
    counts = wav((IN_G / 2 * 32768).astype("int16"))
    assert asked(counts, **WHO, units="g") == {"full_scale"}
    assert metrics(read(counts, units="g", full_scale="2")) == pytest.approx(EXPECTED, rel=1e-3)


@pytest.mark.parametrize(
    "variables",
    [
        {"data": IN_G, "fs": RATE, "units": "g"},
        {"run": {"acc": IN_G.T, "t": SECONDS, "unit": "g"}},
        {"f": HZ, "spectra": LINES * 1j, "units": "mm/s"},
    ],
)
def test_mat(variables):
    assert metrics(read(mat(**variables))) == pytest.approx(EXPECTED, rel=1e-3)


@pytest.mark.parametrize(
    ("kind", "x", "columns", "unit", "binary"),
    [
        (1, SECONDS, IN_G, "g", 0),
        (1, SECONDS, VELOCITY / 1000, "m/s", 1),
        (12, HZ, LINES * (0.6 + 0.8j), "mm/s", 0),
        (2, HZ, LINES**2, "(mm/s)^2", 0),
        (9, HZ, LINES**2 / 1.25, "mm/s", 0),
    ],
)
def test_uff(tmp_path, kind, x, columns, unit, binary):
    delivery = read(uff(tmp_path, kind, x, columns, unit, binary))
    assert metrics(delivery) == pytest.approx(EXPECTED, rel=1e-3)
    survey = Spectra.of(delivery.documents[0])
    assert (survey.date, survey.sensors[0]) == (pd.Timestamp("2024-03-05 10:30"), "Point 1 Z")


def test_the_real_waveform_agrees_with_scipy(shared_data):
    from scipy.io import loadmat
    from scipy.signal import welch

    path = shared_data("vibration-waveform.mat")
    assert asked(path.read_bytes()) == {"transformer", "units"}
    survey = Spectra.of(read(path.read_bytes(), units="m/s2").documents[0])
    assert (len(survey.sensors), survey.mains_hz) == (3, 50)
    assert survey.date.date().isoformat() == "2015-12-14"
    assert "below 10 Hz" in " ".join(survey.notes)
    hz, density = welch(loadmat(path)["Data1_AI_0"].ravel().astype(float), RATE, nperseg=40_000)
    hum = np.abs(hz - 100) < 1.25
    velocity = 1000 * np.sqrt((density[hum] / (2 * np.pi * hz[hum]) ** 2).sum() * hz[1])
    assert survey.bands[0, survey.hz == 100] == pytest.approx(velocity, rel=0.01)


def test_several_surveys_in_one_file_and_their_dates():
    both = pd.concat(
        [
            LONG.assign(Transformer="007", Date="03/04/2024"),
            LONG.assign(Transformer="T2", Date="05/04/2024"),
        ]
    )
    assert asked(csv(both)) == {"date_order"}
    rows = read(csv(both), date_order="day").batches[0].rows
    assert rows["transformer"].tolist() == ["007", "T2"]
    assert rows["date"].tolist() == [pd.Timestamp("2024-04-03"), pd.Timestamp("2024-04-05")]


def test_sheets_may_be_transformers():
    data = xlsx({"T1": SPECTRUM[:200], "T2": SPECTRUM[:200]})
    assert asked(data, date="2024-03-05") == {"sheets"}
    delivery = read_survey_file("a.xlsx", data, {"date": "2024-03-05", "sheets": "transformers"})
    assert delivery.batches[0].rows["transformer"].tolist() == ["T1", "T2"]


def test_a_file_for_each_sensor_is_one_survey(workspace):
    files = [(f"p{n}.wav", wav(column.astype("float32"))) for n, column in enumerate(IN_G.T)]
    import_files(workspace, [*files, files[0]], who="a", answers=WHO | {"units": "g"})
    (stored,) = workspace.store.read("vibration")[["rms", "rmsd"]].to_numpy()
    assert stored == pytest.approx(EXPECTED, rel=1e-3)


def test_a_dead_channel_is_left_out_and_named():
    delivery = read(csv(WAVEFORM.assign(**{"Sensor 4 [g]": 0.02})))
    assert metrics(delivery) == pytest.approx(EXPECTED, rel=1e-3)
    assert "“Sensor 4” carries no signal" in " ".join(delivery.notes)


def test_stored_once_with_its_spectra_and_undone_with_them(workspace):
    first, again = (workspace.store.save(read(csv(SPECTRUM)), name="a", who="a") for _ in range(2))
    assert again.id is None
    (survey,) = spectra_of(workspace.view(), "T1").values()
    assert survey.by_sensor(2)["stands_out"].tolist() == [False, False, True]
    workspace.store.undo(first.id, who="a")
    assert workspace.view().documents("vibration-spectra") == []


def test_spectra_follow_a_corrected_date(workspace):
    workspace.store.save(read(csv(SPECTRUM)), name="a", who="a")
    row = workspace.store.read("vibration").iloc[0]
    workspace.store.update_row(
        "vibration", row.id, {"date": "2024-05-03"}, revision=row.revision, who="a"
    )
    assert list(spectra_of(workspace.view(), "T1")) == [pd.Timestamp("2024-05-03")]


def spoilt(rows, row, value):
    rows = rows.astype(object)
    rows.iloc[row, 2] = value
    return csv(rows)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: spoilt(WAVEFORM, 700, "over"), r"row 702, column Sensor 2 \[g\]: “over”"),
        (lambda: spoilt(SPECTRUM, 96, None), "row 98, .* empty"),
        (lambda: spoilt(SPECTRUM, 96, -3), "negative"),
        (lambda: csv(WAVEFORM.drop(range(900, 950))), "row 902: the times are not evenly"),
        (lambda: csv(WAVEFORM[:500]), "lasts 0.1 s"),
        (lambda: csv(frame("Hz", HZ, LINES, " (dB)")), "decibels"),
        (lambda: csv(frame("Hz", HZ, LINES * 9, " (m/s)")), "Check the unit"),
        (lambda: csv(LONG.drop(columns="sensor")), "several values at"),
        (lambda: csv(frame("Hz", HZ, LINES * 0, " (g)")), "no vibration signal"),
        (lambda: wav(IN_G.astype("float32"))[:30_014], "cut off"),
        (lambda: wav(IN_G.astype("float32"))[:20], "cut off"),
        (lambda: mat(data=IN_G)[:5000], "cut off"),
        (lambda: mat(answer=42), "no vibration signal"),
        (lambda: b"MATLAB 7.3 MAT-file" + bytes(200), "-v7"),
    ],
)
def test_bad_files_are_refused_by_name(make, message):
    with pytest.raises(UserError, match=f"^survey.csv: .*{message}"):
        read(make(), units="g")


@pytest.mark.parametrize(
    "answer", [{"date": "soon"}, {"units": "V"}, {"sample_rate": "fast"}, {"sample_rate": "50"}]
)
def test_bad_answers_are_refused(answer):
    with pytest.raises(UserError, match=next(iter(answer.values()))):
        read(csv(frame("", 0, IN_G)), **{"units": "g", "sample_rate": "5000"} | answer)


def test_other_files_are_left_to_the_table_readers(cases):
    count = np.arange(300)
    noise = np.random.default_rng(0).normal(5, 4, (300, 2))
    others = [
        pd.DataFrame({"time": count / 1000, "event": count % 2, "entry": 0}),
        pd.DataFrame({"Trafo": count, "Frequency": 50 + 10 * (count % 2), "Leistung": count}),
        pd.DataFrame({"Zeit": 45_000 + count / 1440, "Last": noise[:, 0], "Luft": noise[:, 1]}),
        pd.DataFrame(
            {"unit": "T1", "date": "2024-01-01", "Vibration RMS (mm/s)": noise[:, 0] ** 2}
        ),
        pd.DataFrame({"vibration rms (mm/s)": count, "vibration rmsd (mm/s)": count}),
        pd.DataFrame({"Position": ["a", "b"], 2019: 1, 2020: 2, 2021: 3}),
    ]
    files = [*cases.iterdir(), *(cases.parents[3] / "tests" / "fixtures" / "inputs").rglob("*.*")]
    contents = [csv(rows).encode() for rows in others] + [path.read_bytes() for path in files]
    for data in [*contents, b"", b"%PDF-1.7\n\0\1", b"PK\x03\x04cut", b"\n\n", b"1\n2\n3\n"]:
        assert read(data) is None, data[:80]


@pytest.mark.parametrize(
    "name", ["uk-monitor.csv", "oil-tests.csv", "fault-cases.xlsm", "lifetimes.csv"]
)
def test_public_tables_are_no_surveys(shared_data, name):
    assert read(shared_data(name).read_bytes()) is None


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("Sensor 3 [m/s²]", (True, 1000, "amplitude")),
        ("m s-2", (True, 1000, "amplitude")),
        ("ch1_g", (True, 9806.65, "amplitude")),
        ("G", (True, 9806.65, "amplitude")),
        ("A1 (mg)", (True, 9.80665, "amplitude")),
        ("µm/s", (False, 0.001, "amplitude")),
        ("mm/sec RMS", (False, 1, "amplitude")),
        ("ips", (False, 25.4, "amplitude")),
        ("g²/Hz", (True, 9806.65, "density")),
        ("(m/s2)2", (True, 1000, "power")),
        *[
            (label, None)
            for label in ("Point G", "G2", "Sensor g2", "mV/g", "mm", "ms", "dB re 1 g")
        ],
    ],
)
def test_units(label, expected):
    unit = find_unit(label)
    assert (unit and (unit.acceleration, unit.millimetres, unit.form)) == expected
