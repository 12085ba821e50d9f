"""Which transformer each row belongs to."""

import re

import numpy as np
import pandas as pd

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.part import Part, counted
from analytics.records.readers.words import shorten, squash

NAMINGS = {"site": "Site and name together", "plain": "The name alone"}
_BAY_NAME = re.compile(r"\D{0,12}\d{1,2}\D{0,3}|\w")


def name_rows(values: dict[str, Array], part: Part, fallback: str, needed: bool) -> None:
    """Complete `values["transformer"]` from serials, the rows above, the site or the user."""
    names = values.get("transformer")
    if names is None:
        _name_all(values, part, fallback, needed)
        return
    if part.table != "transformers":
        _fill_from_serials(names, values.get("serial"))
        _fill_down(values, part)
    if "site" in values and not part.is_export:
        _tell_sites_apart(values, part)
    _warn_of_twins(values, part)


def _name_all(values: dict[str, Array], part: Part, fallback: str, needed: bool) -> None:
    name = fallback
    if needed and not name:
        text = "No column names the transformer. Which transformer are these rows from?"
        name = part.ask(Question("transformer", text, flags="--transformer ID")) or "?"
    part.facts["transformer"] = name
    values["transformer"] = np.full(len(values["line"]), name, dtype=object)


def _fill_from_serials(names: Array, serials: Array | None) -> None:
    if serials is None or not (gaps := (names == "") & (serials != "")).any():
        return
    known = dict(zip(serials[names != ""], names[names != ""], strict=True))
    names[gaps] = [known.get(serial, serial) for serial in serials[gaps]]


def _fill_down(values: dict[str, Array], part: Part) -> None:
    """Fill only where names head blocks. One gap among repeated names is a lost name."""
    names = values["transformer"]
    named = names != ""
    if named.all() or not named.any():
        return
    repeated = (names[1:] == names[:-1]) & named[1:]
    if "site" in values:
        repeated &= (values["site"][1:] == values["site"][:-1]) | (values["site"][1:] == "")
    if repeated.any() or (~named).mean() < 0.25:
        return
    above = np.maximum.accumulate(np.where(named, np.arange(len(names)), 0))
    values["transformer"] = names[above]
    if "site" in values:
        sited = np.where(values["site"] != "", np.arange(len(names)), 0)
        if len(set(values["site"][np.unique(sited)])) == len(np.unique(sited)):
            values["site"] = values["site"][np.maximum.accumulate(sited)]
        else:
            values["site"] = np.where(named, values["site"], values["site"][above])
    if "compartment" in values:
        heads = values["compartment"][above]
        values["compartment"] = np.where(
            values["compartment"] == "main", heads, values["compartment"]
        )
    part.warn(f"{counted(int((~named).sum()), 'row')} without a name took the name above.")


def _tell_sites_apart(values: dict[str, Array], part: Part) -> None:
    """Every substation has a T1; joined, their histories would be nonsense."""
    names, sites = values["transformer"], values["site"]
    pairs = pd.DataFrame({"name": names, "site": sites}).drop_duplicates()
    pairs = pairs[(pairs["name"] != "") & (pairs["site"] != "")]
    pairs = pairs.assign(site=pairs["site"].map(squash)).drop_duplicates()
    shared = pairs["name"][pairs["name"].duplicated()].unique().tolist()
    naming = part.answer("names", NAMINGS)
    if naming is None and shared:
        naming = "site" if any(_BAY_NAME.fullmatch(name) for name in shared) else "plain"
        examples = shorten(", ".join(shared), 50)
        outcome = "each is named by site and name" if naming == "site" else "taken as moved units"
        part.warn(f"Some names ({examples}) occur at several sites: {outcome}.")
    if naming:
        part.facts["names"] = naming
    if naming == "site":
        part.learned["names"] = naming
        both = (sites != "") & (names != "")
        names[both] = sites[both] + " " + names[both]


def _warn_of_twins(values: dict[str, Array], part: Part) -> None:
    names = pd.Series(pd.unique(values["transformer"]), dtype=object)
    keys = names.map(lambda name: re.sub(r"[\s_-]", "", name.casefold()))
    if len(twins := names[keys.duplicated(keep=False)]):
        listed = shorten(", ".join(twins), 80)
        part.warn(f"These may be spellings of one unit, and can be merged afterwards: {listed}.")
    if "serial" in values:
        main = values.get("compartment", np.array("main")) == "main"
        known = (values["serial"] != "") & main
        pairs = pd.DataFrame({n: values[n][known] for n in ("transformer", "serial")})
        units = pairs.drop_duplicates()["transformer"]
        if len(several := units[units.duplicated()].unique()):
            listed = shorten(", ".join(several), 80)
            part.warn(f"One name has several serial numbers, so may be several units: {listed}.")
