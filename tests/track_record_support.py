"""A fleet whose track record is known by construction."""

from tests.support import add

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 3, "c2h4": 2, "c2h2": 0, "co": 200, "co2": 2000}
ARCING = {"h2": 300, "ch4": 80, "c2h6": 20, "c2h4": 120, "c2h2": 150, "co": 200, "co2": 2000}


def add_known_history(workspace, sudden=("S0", "S1")):
    """Forty units, sampled each June from 2020 to 2023: the only cut is the end of 2020.

    W0 to W5 arc in 2020 and get worse. F0 and F1 arc in 2020 and stay as they are. The `sudden`
    ones are clean until 2022. The rest, Q0 and on, stay clean but have paper of DP 600.
    """
    arcs = {f"W{n}": (0, 1, 2, 3, 4) for n in range(6)}
    arcs |= {f"F{n}": (0, 1, 1, 1, 1) for n in range(2)}
    arcs |= dict.fromkeys(sudden, (0, 0, 0, 1, 2))
    arcs |= {f"Q{n}": (0,) * 5 for n in range(40 - len(arcs))}
    dates = ("2020-01-15", *(f"{year}-06-01" for year in range(2020, 2024)))
    rows = [
        {"transformer": unit, "date": date, "dp": 600 if unit[0] == "Q" else 900}
        | ({gas: ppm * size for gas, ppm in ARCING.items()} if size else CLEAN)
        for unit, sizes in arcs.items()
        for date, size in zip(dates, sizes, strict=True)
    ]
    add(workspace, "oil", rows)
