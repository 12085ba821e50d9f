"""MATPOWER case files, read as data. Nothing in a case is ever run."""

import io
import math
import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from analytics.errors import UserError
from analytics.records.networks.checks import Row, some_names
from analytics.records.networks.schema import Body

Matrix = NDArray[np.float64]

# Columns of the case format, counted from 0.
_BUS_TYPE, _BASE_KV, _ISOLATED = 1, 9, 4
_Q_MAX, _M_BASE, _GEN_STATUS, _P_MAX = 3, 6, 7, 8
_R, _X, _RATE_A, _RATIO, _BRANCH_STATUS = 2, 3, 5, 8, 10
_COLUMNS = {"bus": _BASE_KV + 1, "gen": _P_MAX + 1, "branch": _BRANCH_STATUS + 1}

_OHMS_PER_KM = 0.4
_UK = 0.12
_COS_PHI = 0.85
_KV = 138.0
_LEAST_X_PU = 1e-5
_NO_LIMIT = 9000

_COMMENT = re.compile(
    r"^[ \t]*%\{[ \t\r]*$.*?^[ \t]*%\}[ \t\r]*$|%[^\n]*", re.DOTALL | re.MULTILINE
)
_NUMBER = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|Inf|NaN)")
_EDIT = re.compile(r"mpc\.(bus|gen|branch)\s*\(([^=;\n]*)\)\s*=([^;\n]*)")
_LOAD_COLUMNS = re.compile(r":,\[?(?:(?:PD|QD|PG|QG),?)+\]?")
_FROM_OHMS = "mpc.branch(:,[BR_RBR_X])/(Vbase^2/Sbase)"


@dataclass
class _Case:
    base_mva: float
    bus: Matrix
    gen: Matrix
    branch: Matrix
    assumed: dict[str, list[str]] = field(default_factory=dict)

    def assume(self, sentence: str, name: str) -> None:
        """Notes that `sentence`, which has a {} for the names, holds for `name`."""
        self.assumed.setdefault(sentence, []).append(name)


def is_matpower_text(text: str) -> bool:
    return re.search(r"^\s*mpc\.(bus|baseMVA)\s*=", text, re.MULTILINE) is not None


def read_matpower_text(text: str) -> Body:
    """The tables of a `.m` case. One that computes its impedances is refused, not guessed at."""
    code = re.sub(r"\.\.\.[^\n]*\n", " ", _COMMENT.sub("", text))
    base = re.search(r"mpc\.baseMVA\s*=\s*([^;\n]*)", code)
    if base is None or not _NUMBER.fullmatch(base[1].strip()):
        raise UserError("mpc.baseMVA is missing or is not a plain number.")
    case = _Case(
        float(base[1]), _matrix(code, "bus"), _matrix(code, "gen"), _matrix(code, "branch")
    )
    _check(case)
    for table, columns, value in _EDIT.findall(code):
        if table == "branch" and re.sub(r"\s", "", value) == _FROM_OHMS:
            # MATPOWER's own distribution cases list ohms and convert them with this statement.
            case.branch[:, [_R, _X]] /= case.bus[0, _BASE_KV] ** 2 / case.base_mva
        elif not _LOAD_COLUMNS.fullmatch(re.sub(r"\s", "", columns)):
            raise UserError(
                f"The case changes mpc.{table}({columns}) by a calculation, and Trafoscope never "
                "runs a case. Save it from MATPOWER with savecase, and import that file."
            )
    return _tables(case)


def read_matpower_binary(data: bytes) -> Body | None:
    """The tables of a `.mat` case, or None if the file holds no `mpc`."""
    from scipy.io import loadmat

    try:
        mpc = loadmat(io.BytesIO(data), variable_names=["mpc"], simplify_cells=True)["mpc"]
    except Exception:  # Whatever else the file may be, another reader will name it.
        return None
    try:
        bus, gen, branch = (np.array(mpc[name], dtype=float, ndmin=2) for name in _COLUMNS)
        case = _Case(float(mpc["baseMVA"]), bus, gen, branch)
    except (KeyError, IndexError, TypeError, ValueError):
        raise UserError("Its mpc lacks baseMVA, bus, gen or branch as plain numbers.") from None
    _check(case)
    return _tables(case)


def _matrix(code: str, name: str) -> Matrix:
    found = re.findall(rf"mpc\.{name}\s*=\s*\[([^\]]*)\]\s*([^;\s]?)", code)
    if len(found) != 1 or found[0][1] in tuple("*/+-.'"):
        raise UserError(f"mpc.{name} must be given once, as a table of plain numbers.")
    rows = [row.replace(",", " ").split() for row in re.split(r"[;\n]", found[0][0])]
    rows = [row for row in rows if row]
    for number, row in enumerate(rows, 1):
        if bad := [cell for cell in row if not _NUMBER.fullmatch(cell)]:
            raise UserError(f"mpc.{name}, row {number}: '{bad[0][:40]}' is not a plain number.")
        if len(row) != len(rows[0]):
            raise UserError(f"mpc.{name}, row {number}: {len(row)} values, not {len(rows[0])}.")
    return np.array(rows, dtype=float) if rows else np.empty((0, _COLUMNS[name]))


def _check(case: _Case) -> None:
    if not 0 < case.base_mva < math.inf:
        raise UserError("mpc.baseMVA must be above zero.")
    for name, columns in _COLUMNS.items():
        if getattr(case, name).shape[1] < columns:
            raise UserError(f"mpc.{name} needs at least {columns} columns.")
    if not len(case.bus):
        raise UserError("mpc.bus is empty.")


def _bus_name(number: float) -> str:
    return f"{number:.0f}"


def _tables(case: _Case) -> Body:
    buses = [_bus(case, row) for row in case.bus]
    kv = {bus["name"]: bus["kv"] for bus in buses}
    isolated = set(case.bus[case.bus[:, _BUS_TYPE] == _ISOLATED, 0])
    body: Body = {"buses": buses, "lines": [], "transformers": [], "generators": []}
    seen: Counter[str] = Counter()

    def unique(name: str) -> str:
        seen[name] += 1
        return name if seen[name] == 1 else f"{name} #{seen[name]}"

    for row in case.branch:
        ends = [_bus_name(number) for number in row[:2]]
        span = "-".join(ends)
        if unknown := [end for end in ends if end not in kv]:
            raise UserError(f"Branch {span} names the unknown bus {unknown[0]}.")
        if not row[_BRANCH_STATUS] or isolated & set(row[:2]):
            case.assume("Left out, as switched off: {}.", f"branch {span}")
        elif row[_RATIO] or kv[ends[0]] != kv[ends[1]]:
            ends.sort(key=lambda end: -kv[end])
            body["transformers"].append(_transformer(case, unique(f"T{span}"), ends, row))
        else:
            body["lines"].append(_line(case, unique(f"L{span}"), ends, kv[ends[0]], row))
    for row in case.gen:
        name = unique(f"G{_bus_name(row[0])}")
        if row[_GEN_STATUS] > 0 and row[0] not in isolated:
            body["generators"].append(_generator(case, name, row))
        else:
            case.assume("Left out, as switched off: {}.", name)
    notes = [sentence.format(some_names(names)) for sentence, names in case.assumed.items()]
    return body | {"assumed": notes}


def _bus(case: _Case, row: Matrix) -> Row:
    name = _bus_name(row[0])
    if not row[_BASE_KV]:
        case.assume(
            f"Assumed {_KV:g} kV for bus {{}}; per-unit currents do not depend on it.", name
        )
    return {"name": name, "kv": float(row[_BASE_KV]) or _KV}


def _impedance(case: _Case, name: str, row: Matrix) -> tuple[float, float]:
    if row[_X] < _LEAST_X_PU or row[_R] < 0:
        case.assume("Took the negative or zero impedance of {} as a closed bypass.", name)
    return max(float(row[_R]), 0.0), max(float(row[_X]), _LEAST_X_PU)


def _line(case: _Case, name: str, ends: list[str], kv: float, row: Matrix) -> Row:
    r, x = (value * kv**2 / case.base_mva for value in _impedance(case, name, row))
    length = min(max(math.hypot(r, x) / _OHMS_PER_KM, 0.001), 5000)
    case.assume(f"Assumed lengths from the impedance at {_OHMS_PER_KM} Ω/km for {{}}.", name)
    return {
        "name": name,
        "from": ends[0],
        "to": ends[1],
        "length_km": length,
        "r_ohm_per_km": r / length,
        "x_ohm_per_km": x / length,
    }


def _transformer(case: _Case, name: str, ends: list[str], row: Matrix) -> Row:
    r, x = (value / case.base_mva for value in _impedance(case, name, row))
    impedance, mva = math.hypot(r, x), float(row[_RATE_A])
    case.assume("Assumed the rated ratio, without tap or phase shift, for {}.", name)
    if mva < _NO_LIMIT and 0.01 <= impedance * mva <= 0.3:
        case.assume("Took the flow limit (rateA) as the rated power of {}.", name)
    else:
        mva = min(_UK / impedance, 1e5)
        case.assume(f"Assumed the rated power that makes the impedance {_UK:.0%} for {{}}.", name)
    return {
        "name": name,
        "hv": ends[0],
        "lv": ends[1],
        "mva": mva,
        "uk_percent": max(100 * impedance * mva, 1),
        "ukr_percent": 100 * r * mva,
    }


def _generator(case: _Case, name: str, row: Matrix) -> Row:
    output = [row[_P_MAX] / _COS_PHI, row[_Q_MAX]]
    usable = [float(mva) for mva in output if 0 < mva < _NO_LIMIT]
    # Most cases leave the machine base at the system base, where it says nothing of the machine.
    if row[_M_BASE] > 0 and row[_M_BASE] != case.base_mva:
        mva = float(row[_M_BASE])
    else:
        mva = usable[0] if usable else case.base_mva
        case.assume(f"Assumed the rated power of {{}} from Pmax/{_COS_PHI}, or else Qmax.", name)
    case.assume("Assumed an earthed zero sequence, Z0 = Z1, for {}.", name)
    return {"name": name, "bus": _bus_name(row[0]), "mva": mva, "z0_over_z1": 1}
