"""The words that files use for each choice and flag."""

import re
from functools import lru_cache

from analytics.records.readers.notation.words import fold, split_humps, squash, tokens, word_set

_YES = word_set("1, true, t, yes, y, x, ja, j, wahr, oui, vrai, sí, sim, verdadero, 是")
_NO = word_set("0, false, f, no, n, nein, falsch, non, faux, não, falso, 否")

# Tried in order: "tap changer main tank" is a tap changer, "not upgraded" is plain.
_WORDS: dict[str, dict[str, str]] = {
    "compartment": {
        "ltc": """ltc, oltc, tc, tap, taps, tapchanger, tap changer, selector, diverter, divertor,
            div, sel, ultc, lrt, transfer, xfer, ls, cbc, cdbc, ruptor, stufenschalter,
            lastumschalter, laststufenschalter, wähler, régleur, changeur, cambiador, conmutador,
            comutador, cdc, 分接, 有载""",
        "other": """other, bushing, bushings, bsh, bush, bus, breaker, ocb, gcb, cb, ocr, recloser,
            capacitor, battery, arrester, switch, switchgear, cable, cbl, ct, pt, vt, cvt, ccvt,
            buchholz, relay, headspace, gas space, drum, tanker, storage, durchführung, wandler,
            traversée, disjoncteur, boquilla, bucha, interruptor, disjuntor,
            套管, 互感器, 断路器, 瓦斯""",
        "main": """main, maintank, mt, tank, body, bottom, top, middle, drain, valve, transformer,
            transformers, trn, xfmr, xfrmr, xfr, tx, trf, tr, trafo, power, auto, autotransformer,
            gsu, vreg, svr, conservator, reactor, rea, regulator, reg, haupt, hauptkessel, kessel,
            unten, oben, transformator,
            cuve, principal, principale, transformateur, cuba, tanque,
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
        "D1": """d1, low energy discharge, low energy discharges, discharge of low energy,
            discharges of low energy, spark discharge, sparking, 低能放电, 火花放电""",
        "D2": """d2, high energy discharge, high energy discharges, discharge of high energy,
            discharges of high energy, arc discharge, arcing, 高能放电, 电弧放电""",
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
_TRANSFORMER = word_set("transformer, transformers, xfmr, xfrmr, autotransformer")
_INSTRUMENT = word_set("current, voltage, potential, instrument")
_OF_NO_ACCOUNT = word_set("on, load, changer, switch, compartment, oil, a, b, c")
_TWO_FAULTS = re.compile(r"low\W+(or |to |and )?(mid|med)|中低|低中")
_FAULT_NUMBERS = dict(zip("123456", _WORDS["fault"], strict=True))


@lru_cache(maxsize=10_000)
def choice_named(column: str, text: str) -> str | None:
    """The choice that a cell names by any word or run of words in it."""
    if column == "fault" and (number := re.fullmatch(r"([1-6])([.,]0+)?", text)):
        return _FAULT_NUMBERS[number[1]]
    words = tokens(fold(split_humps(text[:100])))
    if column == "compartment":
        return _compartment([word.rstrip("0123456789") for word in words])
    named = _named(column, words)
    if column == "fault" and (len(named) > 1 or _TWO_FAULTS.search(fold(text))):
        return None
    if column == "fault" and not named:
        return _thermal_fault(fold(text))
    return named[0] if named else None


def names_only_a_compartment(text: str) -> bool:
    words = [word.rstrip("0123456789") for word in tokens(fold(text))]
    known = _KNOWN["compartment"]["ltc"] | _OF_NO_ACCOUNT | {"", "tank"}
    return squash(text) in known or all(word in known for word in words)


def _named(column: str, words: list[str]) -> list[str]:
    runs = {"".join(words[i : i + n]) for i in range(len(words)) for n in range(1, 6)}
    return [choice.strip() for choice, known in _KNOWN[column].items() if runs & known]


def _compartment(words: list[str]) -> str | None:
    """A "transformer with LTC" is a transformer, and so is an "LTC transformer"."""
    end = next((at for at, word in enumerate(words) if at and word in _QUALIFYING), len(words))
    subject = [word for word in words[:end] if word]
    if subject and subject[-1] in _TRANSFORMER:
        instrument = _INSTRUMENT.intersection(subject[-2:]) and "high" not in subject
        return "other" if instrument else "main"
    if subject and subject[0] in _QUALIFYING:
        return "main" if "main" in _named("compartment", subject) else None
    return next(iter(_named("compartment", subject)), None)


def _thermal_fault(folded: str) -> str | None:
    """The classes of IEC 60599, written as their temperatures."""
    if "therm" not in folded and "overheat" not in folded:
        return None
    match re.findall(r"\d+", folded):
        case ["300", "700"]:
            return "T2"
        case ["300"] if re.search("<|below|less|under", folded):
            return "T1"
        case ["700"] if re.search(">|above|greater|over ", folded):
            return "T3"
    return None


def flag_named(text: str) -> bool | None:
    word = squash(re.sub(r"[.,]0+$", "", text))
    if word in _YES or word in ("failed", "failure", "excluded", "baseline"):
        return True
    return False if word in _NO or word in ("censored", "inservice", "running") else None
