"""Duval Triangle 1 for a million samples, beside a plain Python loop."""

import numpy as np

from analytics.methods.dga import duval_triangle
from benchmarks.measure import Measurement, seconds

SAMPLES = 1_000_000


def plain_zone(ch4: float, c2h4: float, c2h2: float) -> str | None:
    """The same rules as a careful programmer would write them for one sample."""
    total = ch4 + c2h4 + c2h2
    if not total > 0:
        return None
    m, e, a = 100 * ch4 / total, 100 * c2h4 / total, 100 * c2h2 / total
    if m >= 98:
        return "PD"
    if e >= 50 and a < 15:
        return "T3"
    if a < 4:
        return "T1" if e < 20 else "T2"
    if a < 13 or (e >= 40 and a < 29):
        return "DT"
    return "D1" if e < 23 else "D2"


def measure() -> list[Measurement]:
    values = np.random.default_rng(0).lognormal(3, 1.5, (3, SAMPLES))
    gases = dict(zip(("ch4", "c2h4", "c2h2"), values, strict=True))
    columns = values.tolist()
    zones: list[str | None] = []

    def loop() -> None:
        zones[:] = [plain_zone(*sample) for sample in zip(*columns, strict=True)]

    slow, fast = seconds(loop, 3), seconds(lambda: duval_triangle(gases), 20)
    if zones != list(duval_triangle(gases)):
        raise AssertionError("The loop and the arrays give different zones")
    note = f"{1000 * fast:.1f} ms against {1000 * slow:.0f} ms, with the same zones"
    work = "Duval zones for 1,000,000 samples, against a Python loop"
    return [Measurement(work, slow / fast, "×", 30, at_least=True, note=note)]
