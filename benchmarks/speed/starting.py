"""What every command pays before it starts, with Python's bytecode already cached."""

import tempfile
from pathlib import Path
from statistics import median

from benchmarks import fleets
from benchmarks.measure import TRAFOSCOPE, Measurement, run_python

_UNITS, _RUNS = 20, 11


def measure() -> list[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        lab, store = Path(folder, "lab.csv"), ("--db", Path(folder, "small.db"))
        lab.write_bytes(fleets.lab_file(_UNITS))
        run_python(*TRAFOSCOPE, "import", lab, *store)
        works = (
            (*TRAFOSCOPE, "--help"),
            (*TRAFOSCOPE, "assess", *store),
            ("-c", "import pandas, sqlalchemy"),
        )
        rounds = [[run_python(*work).seconds for work in works] for _ in range(1 + _RUNS)]
    helping, assessing, importing = map(median, zip(*rounds[1:], strict=True))
    return [
        Measurement("`trafoscope --help`", helping, "s", 0.25),
        Measurement(
            f"`trafoscope assess`, {_UNITS} units, against importing pandas and SQLAlchemy",
            assessing / importing,
            "×",
            1.5,
            note=f"{assessing:.2f} s against {importing:.2f} s",
        ),
    ]
