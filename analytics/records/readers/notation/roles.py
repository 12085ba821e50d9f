"""The columns of a file that has one row for each test."""

from functools import lru_cache

from analytics.records.readers.notation.units import split_unit
from analytics.records.readers.notation.words import fold, squash, word_set

_ROLES = {
    "test": word_set(
        """parameter, parameter name, parameter code, param, test, test name, test code, test type,
        analyte, analyte name, determinand, gas, gas name, gas type, compound, property, variable,
        characteristic, attribute, metric, measure, measurement type, meter, meter name, tag name,
        measuring point, substance, item, analysis, messgrösse, prüfung, merkmal, paramètre, essai,
        parámetro, ensayo, ensaio, 项目, 检测项目, 试验项目, 参数, 组分"""
    ),
    "value": word_set(
        """result, results, value, result value, test result, test value, numeric result,
        numeric value, measured value, measurement value, reading, reading value, measurement,
        concentration, conc, amount, level, quantity, val, ppm, rdg, meas reading, measure value,
        reported value, reported result, entry, formatted entry, numeric entry,
        meas/totcountrrdg, readg, ergebnis, messwert, wert, résultat,
        valeur, resultado, valor, 结果, 检测结果, 试验结果, 数值, 检测值, 含量"""
    ),
    "unit": word_set(
        """unit, units, uom, unit of measure, unit of measurement, units of measure, result unit,
        result units, measure unit, measure unit id, measurement unit, einheit, unité, unidad,
        unidades, unidade, 单位"""
    ),
    "bound": word_set("qualifier, result qualifier, operator, sign, prefix, result prefix"),
}


@lru_cache(maxsize=10_000)
def role_of(header: str) -> str | None:
    """Whether a header stands over test names, values, units or "<" signs."""
    names = (squash(header), squash(split_unit(fold(header))[0]))
    return next((role for name in names for role, known in _ROLES.items() if name in known), None)
