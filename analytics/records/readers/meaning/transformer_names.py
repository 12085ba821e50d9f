"""Which transformer each row belongs to."""

import re

import numpy as np
import pandas as pd

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.notation.words import shorten, squash
from analytics.records.readers.part import Part, counted

NAMINGS = {"site": "Site and name together", "plain": "The name alone"}
_BAY_NAME = re.compile(r"\D{0,12}\d{1,2}\D{0,3}|\w")


def name_rows(values: dict[str, Array], part: Part, fallback: str, needed: bool) -> None:
    """Complete `values["transformer"]` from serials, the rows above, the site or the user."""
    names = values.get("transformer")
    if names is None:
        _name_all(values, part, fallback, needed)
        return
    if part.table != "transformers":
        _fill_from_ids(names, values.get("serial"))
        _fill_down(values, part)
    if "fleet" in values:
        _tell_fleets_apart(values, part)
    if "site" in values and not part.is_export:
        _tell_sites_apart(values, part)
    if "phase" in values and part.table != "electrical":
        _tell_phases_apart(values, part)
    _warn_of_serials(values, part)


def is_bay_name(name: str) -> bool:
    """Whether a name is one that every site has, such as T1."""
    return bool(_BAY_NAME.fullmatch(name))


def first_names(columns: list[Array]) -> Array:
    """The first column's names. Its gaps go by the other ids, as the rest of the file uses them."""
    names = columns[0]
    for others in columns[1:]:
        _fill_from_ids(names, others)
    return names


def _name_all(values: dict[str, Array], part: Part, fallback: str, needed: bool) -> None:
    name = fallback
    if needed and not name:
        text = "No column names the transformer. Which transformer are these rows from?"
        flags = "--transformer ID, or --answer column:HEADER=transformer"
        if part.table == "oil":
            flags += "; if each row is from another unit, use `trafoscope diagnose`"
        name = part.ask(Question("transformer", text, flags=flags)) or "?"
    part.facts["transformer"] = name
    values["transformer"] = np.array([name], dtype=object).repeat(len(values["line"]))


def _fill_from_ids(names: Array, ids: Array | None) -> None:
    if ids is None or not (gaps := (names == "") & (ids != "")).any():
        return
    known = dict(zip(ids[names != ""], names[names != ""], strict=True))
    names[gaps] = [known.get(other, other) for other in ids[gaps]]


def _fill_down(values: dict[str, Array], part: Part) -> None:
    """Fill only where names head blocks. One gap among repeated names is a lost name."""
    names = values["transformer"]
    named = names != ""
    if named.all() or not named.any():
        return
    repeated = (names[1:] == names[:-1]) & named[1:]
    if "site" in values:
        repeated &= (values["site"][1:] == values["site"][:-1]) | (values["site"][1:] == "")
    if repeated.any() or (~named).mean() < 0.25 or named[named.argmax() :].all():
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
        if (labels := values.get("compartment_label")) is not None:
            unplaced = (values["compartment"] == "main") & (labels == "")
            values["compartment_label"] = np.where(unplaced, labels[above], labels)
        values["compartment"] = np.where(
            values["compartment"] == "main", heads, values["compartment"]
        )
    part.warn(f"{counted(int((~named).sum()), 'row')} without a name took the name above.")


def _tell_fleets_apart(values: dict[str, Array], part: Part) -> None:
    """Every fleet may have a T1. One serial number in two fleets is a unit that was moved."""
    names, fleets = values["transformer"], values["fleet"]
    rows = pd.DataFrame({n: values[n] for n in ("transformer", "fleet", "serial") if n in values})
    rows = rows[(names != "") & (fleets != "")].drop_duplicates()
    counts = rows.groupby("transformer")["fleet"].nunique()
    shared = set(counts.index[counts > 1])
    if "serial" in rows:
        numbered = rows[rows["serial"] != ""]
        shared -= set(numbered["transformer"][numbered.duplicated(["transformer", "serial"])])
    if shared and "date" in values:  # over the years, an asset number may change its fleet
        at_once = _in_two_places(values | {"site": fleets}, list(shared))
        shared = {name for name in shared if name in at_once or is_bay_name(name)}
    if shared:
        marked = pd.Series(names).isin(shared).to_numpy() & (fleets != "")
        local = values.get("local_name", np.full(len(names), "", dtype=object))
        values["local_name"] = np.where(marked & (local == ""), names, local)
        names[marked] = names[marked] + " (" + fleets[marked] + ")"
        listed = shorten(", ".join(sorted(shared)), 50)
        part.warn(f"Some names ({listed}) occur in several fleets: each has its fleet added.")


def _tell_sites_apart(values: dict[str, Array], part: Part) -> None:
    """Every substation has a T1; joined, their histories would be nonsense."""
    names, sites = values["transformer"], values["site"]
    pairs = pd.DataFrame({"name": names, "site": sites}).drop_duplicates()
    pairs = pairs[(pairs["name"] != "") & (pairs["site"] != "")]
    pairs = pairs.assign(site=pairs["site"].map(squash)).drop_duplicates()
    shared = pairs["name"][pairs["name"].duplicated()].unique().tolist()
    naming = part.answer("names", NAMINGS)
    if naming is None and shared:
        at_once = _in_two_places(values, shared)
        clashing = [name for name in shared if name in at_once or _BAY_NAME.fullmatch(name)]
        examples = shorten(", ".join(clashing or shared), 50)
        outcome = "each is named by site and name" if clashing else "taken as moved units"
        part.warn(f"Some names ({examples}) occur at several sites: {outcome}.")
        # One clash among a fleet's asset numbers is no reason to rename them all.
        naming = "site" if pairs["name"].isin(clashing).mean() >= 0.1 else "plain"
        if naming == "plain":
            rows = pd.Series(names).isin(clashing).to_numpy() & (sites != "")
            names[rows] = sites[rows] + " " + names[rows]
    if naming:
        part.facts["names"] = naming
    if naming == "site":
        part.learned["names"] = naming
        both = (sites != "") & (names != "")
        names[both] = sites[both] + " " + names[both]


def _in_two_places(values: dict[str, Array], shared: list[str]) -> set[str]:
    """The names that cannot be one moved unit: each site has its own serial, or the same day."""
    rows = pd.DataFrame(
        {n: values[n] for n in ("transformer", "site", "serial", "date") if n in values}
    )
    rows = rows[rows["transformer"].isin(shared) & (rows["site"] != "")]
    rows = rows.assign(site=rows["site"].map(squash))
    found: set[str] = set()
    if "serial" in rows:
        sited = rows[rows["serial"] != ""].drop_duplicates(["transformer", "site", "serial"])
        moved = sited["transformer"][sited.duplicated(["transformer", "serial"])]
        sites = sited.groupby("transformer")["site"].nunique()
        found |= set(sites.index[sites > 1]) - set(moved)
    if "date" in rows:
        spans = rows.groupby(["transformer", "site"])["date"].agg(["min", "max"]).sort_values("min")
        overlap = spans["min"] <= spans.groupby("transformer")["max"].shift()
        # A lone row at another site is more likely a slip than a second unit.
        lasting = (spans["min"] < spans["max"]).groupby("transformer").transform("all")
        found |= set(spans.index[overlap & lasting].get_level_values("transformer"))
    return found


def _tell_phases_apart(values: dict[str, Array], part: Part) -> None:
    """A bank of single-phase units is three transformers under one name."""
    names, phases = values["transformer"], values["phase"]
    main = (phases != "") & (values.get("compartment", np.array("main")) == "main")
    pairs = pd.DataFrame({"name": names[main], "phase": phases[main]}).drop_duplicates()
    banks = pairs["name"][pairs["name"].duplicated() & (pairs["name"] != "")].unique()
    if len(banks):
        rows = pd.Series(names).isin(banks).to_numpy() & (phases != "")
        names[rows] = names[rows] + " " + phases[rows]
        listed = shorten(", ".join(banks), 50)
        part.warn(f"Some names ({listed}) have several phases: each is named by name and phase.")


def _warn_of_serials(values: dict[str, Array], part: Part) -> None:
    if "serial" in values:
        main = values.get("compartment", np.array("main")) == "main"
        known = (values["serial"] != "") & main
        pairs = pd.DataFrame({n: values[n][known] for n in ("transformer", "serial")})
        units = pairs.drop_duplicates()["transformer"]
        if len(several := units[units.duplicated()].unique()):
            listed = shorten(", ".join(several), 80)
            part.warn(f"One name has several serial numbers, so may be several units: {listed}.")
