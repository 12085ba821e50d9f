"""The ends of what each reading can be: a value on one is kept, and one beyond it is refused."""

import pytest

from tests.reading import Read

# The table, the column, a usual value, the most possible, and just more.
MOST = [
    *(
        ("oil", gas, 50, 1_000_000, 1_000_001)
        for gas in ("h2", "ch4", "c2h6", "c2h4", "c2h2", "co", "co2", "o2", "n2")
    ),
    ("oil", "water", 12, 10_000, 10_001),
    ("oil", "bdv", 55, 150, 151),
    ("oil", "acidity", 0.05, 10, 10.1),
    ("oil", "ift", 32, 80, 81),
    ("oil", "colour", 1.5, 8, 8.5),
    ("oil", "dissipation", 0.4, 100, 101),
    ("oil", "furan", 250, 200_000, 200_001),
    ("oil", "dp", 700, 2000, 2001),
    ("vibration", "rms", 2.5, 10_000, 10_001),
    ("vibration", "rmsd", 2.5, 10_000, 10_001),
]


@pytest.mark.parametrize(("table", "column", "usual", "most", "more"), MOST)
def test_what_cannot_be_is_refused_and_nothing_else(table, column, usual, most, more):
    header = f"{column} (ppm)" if column in ("o2", "n2") else column
    cells = [most, more, -7, *[usual] * 6]
    lines = [f"T1;{2001 + n}-01-15;{cell}\n" for n, cell in enumerate(cells)]
    read = Read(f"transformer;date;{header}\n" + "".join(lines), {"table": table})
    assert [value for value in read.values(column) if value is not None] == [most, *[usual] * 6]
    assert {row for row, _, _ in read.refused} == {3, 4}
