"""MATPOWER case files, read as data. Nothing in a case is ever run."""

import io
import math
import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.errors import UserError
from analytics.records.networks.checks import Row, some_names
from analytics.records.networks.schema import Body
from analytics.records.networks.voltages import Ends, across_transformers, along_lines

Matrix = NDArray[np.float64]

# Columns of the case format, counted from 0.
_BUS_TYPE, _BASE_KV, _REFERENCE, _ISOLATED = 1, 9, 3, 4
_P_OUT, _Q_MAX, _M_BASE, _GEN_STATUS, _P_MAX = 1, 3, 6, 7, 8
_R, _X, _RATE_A, _RATIO, _SHIFT, _BRANCH_STATUS = 2, 3, 5, 8, 9, 10
_COLUMNS = {"bus": _BASE_KV + 1, "gen": _P_MAX + 1, "branch": _BRANCH_STATUS + 1}

_OHMS_PER_KM = 0.4
_UK = 0.12
_COS_PHI = 0.85
_GRID_KA = 20.0
_USUAL_BASE_MVA = 100.0
_LEAST_X_PU_PER_MVA = 1e-7
_NO_LIMIT = 9000

_COMMENT = re.compile(
    r"^[ \t]*%\{[ \t\r]*$.*?^[ \t]*%\}[ \t\r]*$|%[^\n]*", re.DOTALL | re.MULTILINE
)
_NUMBER = re.compile(r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|Inf|NaN)")
_EDIT = re.compile(r"mpc\.(bus|gen|branch)\s*\(([^=;\n]*)\)\s*=([^;\n]*)")
_UNUSED_COLUMNS = re.compile(
    r"[^,]+,\[?(?:(?:PD|QD|PG|QG|PMIN|QMIN|VG|VM|VA|VMAX|VMIN|GS|BS|BR_B|RATE_[BC]),?)+\]?"
)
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


def read_matpower_text(text: str, fault_mva: float | None = None) -> Body:
    """The tables of a `.m` case. One that computes its impedances is refused, not guessed at.

    `fault_mva` is the fault level of the grid behind the reference bus, which no case can hold.
    """
    code = re.sub(r"\.\.\.[^\n]*\n", " ", _COMMENT.sub("", text))
    case = _Case(
        _base_mva(code), _matrix(code, "bus"), _matrix(code, "gen"), _matrix(code, "branch")
    )
    _check(case)
    for table, columns, value in _EDIT.findall(code):
        if table == "branch" and re.sub(r"\s", "", value) == _FROM_OHMS:
            # MATPOWER's own distribution cases list ohms and convert them with this statement.
            case.branch[:, [_R, _X]] /= case.bus[0, _BASE_KV] ** 2 / case.base_mva
        elif not _UNUSED_COLUMNS.fullmatch(re.sub(r"\s", "", columns)):
            raise UserError(
                f"The case changes mpc.{table}({columns}) by a calculation, and Trafoscope never "
                "runs a case. Save it from MATPOWER with savecase, and import that file."
            )
    return _tables(case, fault_mva)


def read_matpower_binary(data: bytes, fault_mva: float | None = None) -> Body | None:
    """The tables of a `.mat` case, or None if the file holds no `mpc`."""
    from scipy.io import loadmat

    try:
        file: Any = io.BytesIO(data)  # scipy-stubs allows only a path.
        mpc = loadmat(file, variable_names=["mpc"], simplify_cells=True)["mpc"]
    except MemoryError:
        raise
    except Exception:  # Whatever else the file may be, another reader will name it.
        return None
    try:
        bus, gen, branch = (np.array(mpc[name], dtype=float, ndmin=2) for name in _COLUMNS)
        case = _Case(float(mpc["baseMVA"]), bus, gen, branch)
    except (KeyError, IndexError, TypeError, ValueError):
        raise UserError("Its mpc lacks baseMVA, bus, gen or branch as plain numbers.") from None
    _check(case)
    return _tables(case, fault_mva)


def _base_mva(code: str) -> float:
    number = f"({_NUMBER.pattern})"
    base = re.search(rf"mpc\.baseMVA\s*=\s*{number}(?: */ *{number})?[ \t\r]*(?:[;\n]|$)", code)
    if base is None or not float(base[2] or 1):
        raise UserError("mpc.baseMVA is missing or is not a plain number.")
    return float(base[1]) / float(base[2] or 1)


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


def _tables(case: _Case, fault_mva: float | None) -> Body:
    buses = [_bus_name(number) for number in case.bus[:, 0]]
    isolated = set(case.bus[case.bus[:, _BUS_TYPE] == _ISOLATED, 0])
    references = [_bus_name(bus) for bus in case.bus[case.bus[:, _BUS_TYPE] == _REFERENCE, 0]]
    # 0 and 1 are what a per-unit case writes for no voltage.
    stated = {
        bus: float(kv)
        for bus, kv in zip(buses, case.bus[:, _BASE_KV], strict=True)
        if kv > 0 and kv != 1
    }
    branches = _branches(case, set(buses), isolated)
    plain = _plain(case, branches, stated)
    kv = _voltages(case, buses, stated, [ends for ends, _ in branches], plain, references)
    body: Body = {"buses": [{"name": bus, "kv": kv[bus]} for bus in buses]}
    body |= {"lines": [], "transformers": [], "generators": [], "grids": []}
    seen: Counter[str] = Counter()

    def unique(name: str) -> str:
        seen[name] += 1
        return name if seen[name] == 1 else f"{name} #{seen[name]}"

    for ((start, end), row), is_plain in zip(branches, plain, strict=True):
        if is_plain and kv[start] == kv[end]:
            name = unique(f"L{start}-{end}")
            body["lines"].append(_line(case, name, [start, end], kv[start], row))
        else:
            ends = sorted([start, end], key=lambda bus: -kv[bus])
            body["transformers"].append(_transformer(case, unique(f"T{start}-{end}"), ends, row))
    for row in case.gen:
        bus = _bus_name(row[0])
        name = unique(f"G{bus}")
        if not row[_GEN_STATUS] > 0 or row[0] in isolated:
            case.assume("Left out, as switched off: {}.", name)
        elif bus not in references or _is_machine(case, row):
            body["generators"].append(_generator(case, name, row))
        elif all(grid["bus"] != bus for grid in body["grids"]):
            body["grids"].append(_grid(case, name, bus, kv[bus], fault_mva))
    notes = [sentence.format(some_names(names)) for sentence, names in case.assumed.items()]
    if fault_mva and not body["grids"]:
        notes.append("The given fault level was not used: every generator is a rated machine.")
    return body | {"assumed": notes}


def _branches(case: _Case, buses: set[str], isolated: set[float]) -> list[tuple[Ends, Matrix]]:
    """Those in service, with their buses."""
    branches = []
    for row in case.branch:
        ends = _bus_name(row[0]), _bus_name(row[1])
        span = "-".join(ends)
        if unknown := [end for end in ends if end not in buses]:
            raise UserError(f"Branch {span} names the unknown bus {unknown[0]}.")
        if not row[_BRANCH_STATUS] or isolated & set(row[:2]):
            case.assume("Left out, as switched off: {}.", f"branch {span}")
        else:
            branches.append((ends, row))
    return branches


def _plain(case: _Case, branches: list[tuple[Ends, Matrix]], kv: dict[str, float]) -> list[bool]:
    """Which branches may be lines: those of ratio 0 or, in a case that has none, of ratio 1."""
    level = [len({kv[bus] for bus in ends if bus in kv}) < 2 for ends, _ in branches]
    rows = [row for _, row in branches]
    plain = [same and not row[_RATIO] for same, row in zip(level, rows, strict=True)]
    if any(plain):
        return plain
    case.assume("No line has ratio 0, so {} between equal voltages was taken as a line.", "ratio 1")
    return [
        same and row[_RATIO] == 1 and not row[_SHIFT] for same, row in zip(level, rows, strict=True)
    ]


def _voltages(
    case: _Case,
    buses: list[str],
    stated: dict[str, float],
    branches: list[Ends],
    plain: list[bool],
    references: list[str],
) -> dict[str, float]:
    lines = [ends for ends, is_plain in zip(branches, plain, strict=True) if is_plain]
    transformers = [ends for ends, is_plain in zip(branches, plain, strict=True) if not is_plain]
    taken = along_lines(stated, lines)
    assumed = across_transformers(buses, stated | taken, lines, transformers, references)
    for bus, kv in taken.items():
        case.assume(f"Took {kv:g} kV for bus {{}} from the other end of its lines.", bus)
    for bus, kv in assumed.items():
        case.assume(
            f"Assumed {kv:g} kV for bus {{}}, as a baseKV of 0 or 1 states no voltage.", bus
        )
    return stated | taken | assumed


def _impedance(case: _Case, name: str, row: Matrix) -> tuple[float, float]:
    if row[_X] <= 0 or row[_R] < 0:
        case.assume("Took the negative or zero impedance of {} as a closed bypass.", name)
    return max(float(row[_R]), 0.0), max(float(row[_X]), _LEAST_X_PU_PER_MVA * case.base_mva)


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
    if _is_limit(mva) and 0.01 <= round(impedance * mva, 9) <= 0.3:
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


def _is_limit(value: float) -> bool:
    """Cases write 0, 999, 9999 and the like for no limit."""
    return 0 < value < _NO_LIMIT and math.floor(value) != 999


def _is_machine(case: _Case, row: Matrix) -> bool:
    """Whether a generator on the reference bus has a size. If not, it stands for a grid."""
    rated = row[_M_BASE] > 1 and row[_M_BASE] not in (case.base_mva, _USUAL_BASE_MVA)
    return _is_limit(row[_P_MAX]) or (bool(rated) and _is_limit(row[_M_BASE]))


def _grid(case: _Case, name: str, bus: str, kv: float, fault_mva: float | None) -> Row:
    if fault_mva is None:
        fault_mva = float(f"{math.sqrt(3) * kv * _GRID_KA:.2g}")
        level = (
            f"an assumed fault level of {fault_mva:g} MVA (about {_GRID_KA:g} kA). The currents "
            "depend on it: enter the real one in the network workbook, or give --fault-level "
            "(to import: --answer fault_level=MVA)"
        )
    else:
        level = f"the given fault level of {fault_mva:g} MVA"
    case.assume(
        f"Took {{}}, on the reference bus and unrated, as a grid infeed with {level}.", name
    )
    return {"name": name, "bus": bus, "sk_mva": fault_mva}


def _generator(case: _Case, name: str, row: Matrix) -> Row:
    sizes = [
        (row[column], factor, source)
        for column, factor, source in (
            (_P_MAX, _COS_PHI, f"Pmax/{_COS_PHI}"),
            (_Q_MAX, 1, "Qmax"),
            (_P_OUT, _COS_PHI, f"Pg/{_COS_PHI}"),
        )
        if _is_limit(row[column])
    ]
    # Most cases leave the machine base at the system base, where it says nothing of the machine.
    if row[_M_BASE] > 0 and row[_M_BASE] != case.base_mva:
        mva = float(row[_M_BASE])
    elif sizes:
        power, factor, source = sizes[0]
        mva = float(power / factor)
        case.assume(f"Assumed the rated power of {{}} from {source}.", name)
    else:
        mva = _USUAL_BASE_MVA
        case.assume(f"Assumed {mva:g} MVA for {{}}: the case gives no rating or limit.", name)
    case.assume("Assumed an earthed zero sequence, Z0 = Z1, for {}.", name)
    return {"name": name, "bus": _bus_name(row[0]), "mva": mva, "z0_over_z1": 1}
