"""The words that files use for each choice and flag."""

import re
from functools import lru_cache

from analytics.records.readers.words import fold, split_humps, squash, tokens, word_set

_YES = word_set("1, true, t, yes, y, x, ja, j, wahr, oui, vrai, sí, sim, verdadero, 是")
_NO = word_set("0, false, f, no, n, nein, falsch, non, faux, não, falso, 否")

# Tried in order: "tap changer main tank" is a tap changer, "not upgraded" is plain.
_WORDS: dict[str, dict[str, str]] = {
    "compartment": {
        "ltc": """ltc, oltc, tc, tap, taps, tapchanger, tap changer, selector, diverter, divertor,
            div, sel, ultc, lrt, stufenschalter, lastumschalter, laststufenschalter, wähler,
            régleur, changeur, cambiador, conmutador, comutador, cdc, 分接, 有载""",
        "other": """other, bushing, bushings, bsh, bush, bus, breaker, ocb, cb, ocr, recloser,
            switch, switchgear, cable, cbl, ct, pt, vt, cvt, ccvt, buchholz, relay, headspace,
            gas space, drum, tanker, storage, durchführung, wandler, traversée, disjoncteur,
            boquilla, bucha, interruptor, disjuntor, 套管, 互感器, 断路器, 瓦斯""",
        "main": """main, maintank, mt, tank, body, bottom, top, middle, drain, valve, transformer,
            transformers, trn, xfmr, xfrmr, xfr, tx, trf, tr, trafo, power, auto, autotransformer,
            gsu, reactor, rea, regulator, reg, haupt, hauptkessel, kessel, unten, oben,
            transformator, cuve, principal, principale, transformateur, cuba, tanque,
            transformador, 本体, 主, 变压器, 底部, 下部""",
    },
    "source": {
        "lab": """lab, laboratory, labor, laboratoire, laboratorio, manual, offline, off line,
            离线, 实验室""",
        "monitor": "monitor, monitoring, online, on line, sensor, olm, en ligne, en línea, 在线",
    },
    "paper": {
        "plain": "plain, not upgraded, non upgraded, non thermally, no, 55",
        "upgraded": "upgraded, tuk, tup, thermally, thermostabilisiert, termoestabilizado, yes, 65",
        "plain ": "kraft, normal, standard",
    },
    "fluid": {
        "synthetic ester": "synthetic ester, synthetic, 7131, synthetischer, synthétique, 合成酯",
        "natural ester": """natural, fr3, envirotemp, vegetable, biotemp, midel en, natürlicher,
            naturel, vegetal, 天然酯, 植物""",
        "silicone": "silicone, silicon, sil, silikon, silikonöl, silicona, 硅",
        "other": "other, ester, midel, askarel, pcb, dry, sf6, rtemp, hmwh, lfh, wecosol",
        "mineral": """mineral, min, mo, oil, mineralöl, minérale, naphthenic, paraffinic, nytro,
            diala, 矿物""",
    },
    "status": {
        "retired": """retired, decommissioned, scrapped, disposed, removed, inactive, 0, no, n,
            false, out of service, not in service, stillgelegt, ausser betrieb, hors service,
            retirado, fuera de servicio, desativado, 退役, 报废""",
        "in service": """in service, active, operating, operational, energized, energised,
            installed, commissioned, spare, standby, 1, yes, y, true, in betrieb, aktiv,
            en service, en servicio, activo, em operação, em serviço, ativo, 运行, 在运""",
    },
    "kind": {
        "degassing": """degassing, degassed, degas, degasification, entgasung, dégazage,
            desgasificación, desgaseificação, 脱气""",
        "oil change": """oil change, oil changed, oil replacement, oil replaced, retrofill,
            ölwechsel, vidange, cambio de aceite, troca de óleo, 换油""",
        "heat run": "heat run, temperature rise test, erwärmungsprüfung, 温升试验",
        "repair": "repair, repaired, reparatur, réparation, reparación, reparo, 检修, 修理",
        "failure": "failure, failed, ausfall, défaillance, falla, falha, 故障",
        "note": "note, comment, notiz, nota, 备注",
    },
    "fault": {
        "PD": "pd, partial discharge, partial discharges, corona, 局部放电",
        "D1": "d1, low energy discharge, discharge of low energy, spark discharge, 低能放电",
        "D2": "d2, high energy discharge, discharge of high energy, arc discharge, 高能放电",
        "T1": "t1, low temperature overheating, 低温过热",
        "T2": "t2, middle temperature overheating, medium temperature overheating, 中温过热",
        "T3": "t3, high temperature overheating, 高温过热",
    },
}
_KNOWN = {
    column: {choice: word_set(names) for choice, names in choices.items()}
    for column, choices in _WORDS.items()
}
_QUALIFYING = word_set("with, w, without, non, mit, ohne, avec, sans, con, sin, com, sem")
"""A "transformer with LTC" is a transformer."""
_FAULT_NUMBERS = dict(zip("123456", _WORDS["fault"], strict=True))


@lru_cache(maxsize=10_000)
def choice_named(column: str, text: str) -> str | None:
    """The choice that a cell names by any word or run of words in it."""
    if column == "fault" and (number := re.fullmatch(r"([1-6])([.,]0+)?", text)):
        return _FAULT_NUMBERS[number[1]]
    words = tokens(fold(split_humps(text[:100])))
    if column == "compartment":
        words = [word.rstrip("0123456789") for word in words]
    runs = {"".join(words[i : i + n]) for i in range(len(words)) for n in range(1, 6)}
    named = [choice.strip() for choice, known in _KNOWN[column].items() if runs & known]
    if column == "compartment" and "main" in named and runs & _QUALIFYING:
        return "main"
    if column == "fault" and len(named) > 1:
        return None
    return named[0] if named else None


def flag_named(text: str) -> bool | None:
    word = squash(re.sub(r"[.,]0+$", "", text))
    if word in _YES or word in ("failed", "failure", "excluded", "baseline"):
        return True
    return False if word in _NO or word in ("censored", "inservice", "running") else None
