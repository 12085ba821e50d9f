"""The unit of numbers that name none, or that do not fit the one named, going by their size."""

import re
from collections.abc import Mapping

import numpy as np

from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.source import Source, glance, usual_size
from analytics.records.readers.notation.words import fold, squash
from analytics.records.readers.part import IGNORE, Part
from analytics.records.tables import FAULT_GASES

Doubt = tuple[str, dict[str, str]]
"""What to ask after the column's header, and the choices."""

_TAN_DELTA = re.compile("tan|tg|ddf|verlust|dissip|disip|pert|perd|тан")
# Below this a tan δ is taken for a fraction. The IEC test at 90 °C is reported so by custom.
_MOST_FRACTION = {"dissipation": 0.01, "dissipation_90": 0.1, "dissipation_100": 0.01}
_TEMPERATURES = {"ambient": 55, "top_oil": 115, "hot_spot": 160, "oil_temperature": 105}
# Rated current at the highest voltage: the largest units carry about 3 kA.
_DOUBTFUL_KA, _IMPOSSIBLE_KA = 2.5, 12.0


def _named(*units: str) -> dict[str, str]:
    return {unit: unit for unit in units}


def unit_doubt(
    source: Source, values: Array, mixed: bool, beside: Mapping[str, Source]
) -> Doubt | None:
    """`values` are above zero; `mixed` says that other cells of the column name a unit."""
    name, unit, usual = source.column.name, source.unit, float(np.median(values))
    if name == "furan" and unit is None and (mixed or _furan_may_be_ppm(values)):
        text = f"names no unit, and values such as {values[0]:g} may be ppm."
        return f"{text} Is furan in ppm or ppb?", {"ppm": "ppm (mg/kg)", "ppb": "ppb (µg/kg)"}
    if name == "furan" and unit in ("ppm", "mg/kg", "mg/L") and usual > 30:
        text = f"holds values such as {usual:g}, far more than paper gives in {unit}."
        return f"{text} What is it in?", _named("ppb", unit)
    if name in FAULT_GASES and unit == "%" and not _is_percent_of_oil(beside):
        offered = {
            name: "Percent by volume of the oil",
            IGNORE: "A share of the gases: leave it out",
        }
        return "is in percent. Percent of what?", offered
    if name == "co2" and unit is None and values.max() < 3 and _size_of("co", beside) > 10:
        return "is too small for ppm beside carbon monoxide. What is it in?", _named("%", "ppm")
    if name == "dissipation" and unit is None and _is_tan_delta(source) and 0.01 <= usual < 0.05:
        text = f"names no unit. Is {usual:g} a percentage, or a fraction ({100 * usual:g} %)?"
        return text, {"%": "Percent", "fraction": "A fraction"}
    if name == "mva" and unit in (None, "MVA") and _rating_unit(source, values, beside) is None:
        return f"holds ratings such as {values[0]:g}. Are they in kVA or MVA?", _named("kVA", "MVA")
    if name == "load_pu" and unit is None and usual > 3:
        text = "names no unit and is too high for per unit. What is it in?"
        return text, _named("%", "MVA", "MW", "kVA", "kW", "A")
    if name == "load_pu" and unit == "pu" and usual > 5:
        return "is too high for per unit. What is it in?", _named("%", "MVA", "MW", "A", "pu")
    if name == "current_pu" and unit is None:
        return "names no unit. What is the current in?", _named("pu", "kA", "A")
    if name in ("load_pu", "impedance_percent", "hi") and unit == "%" and values.max() <= 1:
        scale = "pu" if name == "load_pu" else "fraction"
        text = "is headed percent, but no value is above 1. Is 0.5 half a percent, or a half?"
        return text, {"%": "Half a percent", scale: "A half (50 %)"}
    if name in _TEMPERATURES and unit is None:
        warm = np.percentile(values, 90) if name == "ambient" else usual
        if warm > _TEMPERATURES[name] or (name != "ambient" and _air_is_too_warm(beside)):
            return "names no unit and may not be in °C. What is it in?", _named("°C", "°F", "K")
    return None


def evident_unit(
    source: Source, values: Array, beside: Mapping[str, Source], part: Part
) -> str | None:
    """A unit that the size of the values leaves no doubt about, reported all the same."""
    name, header, usual = source.column.name, source.field.header, np.median(values)
    unit = None
    if (name == "kv" and usual > 1300) or (name == "bdv" and usual >= 5000):
        unit = "V"
    elif name == "mva" and _rating_unit(source, values, beside) == "kVA":
        unit = "kVA"
    elif name == "ift" and values.max() <= 0.08:
        unit = "N/m"
    elif name in ("o2", "n2") and values.max() <= 100 and _nitrogen_is_percent(beside):
        unit = "%"
    elif name in ("impedance_percent", "hi") and values.max() <= (1 if name == "hi" else 0.4):
        unit = "fraction"
    elif _is_tan_delta(source):
        unit = "fraction" if usual < _MOST_FRACTION[name] else None
        if unit is None:
            part.warn(f"“{header}” names no unit and was read as percent.")
    if unit:
        part.warn(f"“{header}” names no unit; going by its values it was read as {unit}.")
    return unit


def _size_of(name: str, beside: Mapping[str, Source]) -> float:
    return usual_size(glance(beside[name].field)) if name in beside else np.nan


def _nitrogen_is_percent(beside: Mapping[str, Source]) -> bool:
    """Oil holds 2 to 10 % of it, and even degassed oil some thousand ppm."""
    return 1 < _size_of("n2", beside) <= 20 and bool((glance(beside["n2"].field) % 1 > 0).any())


def _furan_may_be_ppm(values: Array) -> bool:
    """Laboratories detect about 10 ppb. One badly aged unit does not change what the rest say."""
    fractions = values % 1 != 0
    return bool(
        fractions.any() and (values.max() <= 20 or (values[fractions] < 10).sum() > len(values) / 2)
    )


def _is_percent_of_oil(beside: Mapping[str, Source]) -> bool:
    """Shares of the gases add up to far more than dissolves in oil."""
    gases = [s for name, s in beside.items() if name in FAULT_GASES and s.unit == "%"]
    sums = np.nansum([glance(source.field) for source in gases], axis=0)
    return len(gases) >= 4 and bool(np.median(sums) < 0.5 and np.max(sums) < 0.95)


def _is_tan_delta(source: Source) -> bool:
    """A power factor is given in percent by custom, and tan δ either way."""
    header, name = source.field.name, source.column.name
    ours = header == name and name != "dissipation"
    return name in _MOST_FRACTION and not ours and bool(_TAN_DELTA.search(squash(header)))


def _air_is_too_warm(beside: Mapping[str, Source]) -> bool:
    air = beside.get("ambient")
    return air is not None and air.unit in (None, "°F") and _size_of("ambient", beside) > 55


def _rating_unit(source: Source, values: Array, beside: Mapping[str, Source]) -> str | None:
    """ "kVA" or "MVA" where the ratings and their voltages allow only one; else None."""
    stated = source.unit == "MVA" or "mva" in fold(source.field.name)
    usual, current = np.median(values), np.nan
    if "kv" in beside:
        kv = glance(beside["kv"].field)
        kv = kv / 1000 if usual_size(kv) > 1300 else kv
        current = usual_size(glance(source.field) / np.where(kv > 0, np.sqrt(3) * kv, np.nan))
    if stated:
        small_units = current > _IMPOSSIBLE_KA and usual >= 100 and (values % 5 == 0).all()
        return None if usual > 1500 or small_units else "MVA"
    if usual > 3000 or (current > _IMPOSSIBLE_KA and (values > 3000).any() and values.min() >= 25):
        return "kVA"
    small_units = np.isnan(current) and (usual >= 250 or values.max() > 1500)
    return None if current > _DOUBTFUL_KA or small_units else "MVA"
