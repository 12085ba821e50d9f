"""Read a tester's sheet into the tables of bushing tests and electrical tests."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.records.delivery import Batch, Question
from analytics.records.electrical import UNIT_OF
from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.meaning.lacking import add_answered_date, first_refusal, way_on
from analytics.records.readers.meaning.register import nameplates
from analytics.records.readers.meaning.rows import Setting
from analytics.records.readers.meaning.testers.layout import Layout
from analytics.records.readers.meaning.testers.results import Unfolder
from analytics.records.readers.meaning.testers.whose import whose_and_when
from analytics.records.readers.meaning.which_column import UNREAD
from analytics.records.readers.notation.electrical import bushing_type, said_in
from analytics.records.readers.notation.words import shorten
from analytics.records.readers.part import Block, Part, Use, counted
from analytics.records.tables import BUSHINGS, ELECTRICAL

TABLES = {BUSHINGS.name: BUSHINGS.label, ELECTRICAL.name: "Electrical tests of windings"}

_INSULATION = {"power factor": "power_factor", "capacitance": "capacitance"}
_ONE_TERMINAL = re.compile(r"[HXY]\d|\d[UVWN]")

_MINUTES = (("1 min", "60 s"), ("10 min", "600 s"))
_NEAR_20 = 10


def read_tests(block: Block, layout: Layout, part: Part, setting: Setting) -> None:
    part.table = part.answers.get("table", "").lower() or ELECTRICAL.name
    add_answered_date(block, part)
    units = whose_and_when(block, layout, part, setting)
    for name, source in layout.about.items():
        part.uses[source.header].target = name
    for source in layout.aside:
        part.uses[source.header].remark = "no limit here is for it"
    if not len(block.lines):
        part.problem = "it has a header but no rows."
    elif not layout.results:
        part.problem = f"no column holds a result. Name the one that does {way_on('value')}."
    if part.problem or units is None:
        return
    unfolder = Unfolder(layout, part, setting.separator, beside_oil="beside_oil" in part.answers)
    rows = unfolder.results()
    if len(rows):
        rows = _with_indices(_best(_placed(_labelled(rows, unfolder), layout, part), part), part)
        _note_left_out(layout, rows, part)
    kept = rows[rows["row"].isin(units.index)] if len(rows) else rows
    batches = _batches(kept, units, unfolder, part) if len(kept) else []
    lost = unfolder.refused.copy()
    for batch in batches:
        lost[batch.rows.pop("row")] = False
    part.refused_rows += int(lost.sum())
    part.refused_values = max(0, part.refused_values - int(lost.sum()))
    part.batches = [batch for batch in batches if len(batch.rows)]
    if part.batches:
        part.table = max(part.batches, key=lambda batch: len(batch.rows)).table
        part.batches.sort(key=lambda batch: batch.table != part.table)
        part.batches += nameplates(units, part) if setting.for_store else []
    elif not part.questions:
        part.problem = part.problem or first_refusal(part) or "none of its rows holds a result."


def _heading_rows(texts: Array) -> Array:
    """A name that is written once, over a block of rows, holds for them all."""
    named = texts != ""
    if named.mean() > 0.5 or (named[1:] & (texts[1:] == texts[:-1])).any():
        return texts
    return np.asarray(texts[np.maximum.accumulate(np.where(named, np.arange(len(texts)), 0))])


def _labelled(rows: pd.DataFrame, unfolder: Unfolder) -> pd.DataFrame:
    """Add what the row's own cells say of the winding, phase, tap and bushing."""
    at, long = rows["row"].to_numpy(), "test" in unfolder.layout.about
    for name in ("winding", "phase", "tap"):
        cells = unfolder.text(name)
        cells = cells if long or name == "phase" else _heading_rows(cells)
        own, told = pd.Series(cells[at], rows.index, dtype="str"), rows[name]
        both = (own != "") & (told != "") & (own != told) & (name != "tap")
        rows[name] = told.mask(own != "", own).mask(both, own.str.cat(told, " "))
    return rows.assign(bushing=unfolder.text("bushing")[at])


def _placed(rows: pd.DataFrame, layout: Layout, part: Part) -> pd.DataFrame:
    """Tell the power factors and capacitances of bushings from those of windings."""
    label = rows["bushing"].str.cat(rows[["winding", "phase"]], " ").str.split().str.join(" ")

    def marked(mark: str) -> pd.Series:
        return label.map(lambda text: mark in said_in(text).marks)

    insulation = rows["test"].isin(list(_INSULATION))
    # British plates mark the terminals A1 to C2; elsewhere C2 is a bushing's test tap.
    own_name = label.str.fullmatch("[cC][12]") & (rows["bushing"] != "")
    if (aside := insulation & marked("aside") & ~own_name).any():
        names = shorten(", ".join(label[aside].unique()), 60)
        part.warn(f"{counted(int(aside.sum()), 'result')} left out ({names}): no limit is for it.")
    long = "test" in layout.about
    terminal = label.map(lambda text: bool(_ONE_TERMINAL.fullmatch(said_in(text).phase)))
    # Our own table says "winding", whatever its user calls one.
    terminal &= not (long and "winding" in layout.about)
    paired = marked("pair") & ~terminal & (rows["bushing"] == "")
    listed = "bushing" in layout.about and "winding" not in layout.about and not long
    bushing = rows["of_bushing"] | (rows["bushing"] != "") | terminal | marked("bushing") | listed
    bushing &= insulation & ~paired
    # "HV, phase A" is a bushing more often than a single-phase unit's winding.
    by_phase = label.map(lambda text: bool(said_in(text).phase))
    open_ = insulation & ~bushing & ~paired & ((rows["winding"] == "") | by_phase)
    if open_.any() and not long:
        text = "Are the power factors and capacitances those of bushings or of windings?"
        bushing |= open_ & (part.ask(Question("table", text, TABLES)) == BUSHINGS.name)
    elif part.answers.get("table") == BUSHINGS.name and "beside_oil" not in part.answers:
        bushing |= insulation & ~paired
    bare = label.str.replace(r"(?i)[ ,/-]*\b(c1|ust)\b", "", regex=True).str.strip()
    label = label.where(own_name, bare)
    placed = rows.assign(of_bushing=bushing, bushing=label.where(bushing, ""))
    return placed[~aside & (rows["value"].notna() | (rows["test"] == "frequency response"))]


def _with_indices(rows: pd.DataFrame, part: Part) -> pd.DataFrame:
    """The polarisation index is by definition the resistance at ten minutes over that at one."""
    which = ["row", "winding"]
    timed = rows[(rows["test"] == "insulation resistance") & (rows["value"] > 0)]
    one, ten = (timed[timed["phase"].isin(times)].drop_duplicates(which) for times in _MINUTES)
    given = rows["row"][rows["test"] == "polarisation index"]
    pairs = ten[~ten["row"].isin(given)].merge(
        one[[*which, "value"]], on=which, suffixes=("", "_1")
    )
    if pairs.empty:
        return rows
    part.warn("The polarisation index was worked out from the resistances at 1 and 10 minutes.")
    index = (pairs["value"] / pairs.pop("value_1")).round(3)
    derived = pairs.assign(test="polarisation index", phase="", value=index, reference=np.nan)
    return pd.concat([rows, derived], ignore_index=True)


def _note_left_out(layout: Layout, rows: pd.DataFrame, part: Part) -> None:
    """A column of results that went nowhere must not pass unseen."""
    own = [source for source, _ in (*layout.results, *layout.references)] + layout.unclear
    unused = [part.uses[source.header] for source in own if source.cells.sample()]
    lost = [use.header for use in unused if not use.target and use.remark in ("", UNREAD)]
    if lost and not part.questions and "beside_oil" not in part.answers:
        named = shorten(", ".join(f"“{header}”" for header in lost), 120)
        part.warn(f"Left out, since the test or the result that it belongs to is unclear: {named}.")
    uncorrected = rows["of_bushing"] & (rows["test"] == "power factor") & (rows["rank"] > 0)
    if (uncorrected & ((rows["temperature"] - 20).abs() > _NEAR_20)).any():
        part.warn("Power factors measured away from 20 °C were taken as corrected to 20 °C.")
    for name in ("temperature", "conclusion", "tap") if rows["of_bushing"].all() else ():
        if name in layout.about:
            use = part.uses[layout.about[name].header]
            use.target, use.remark = "", "not kept for bushings"


def _best(rows: pd.DataFrame, part: Part) -> pd.DataFrame:
    """One result for each thing measured in a row: the corrected one, and no derived one."""
    thing = ["row", "test", "winding", "phase", "tap"]
    rows = rows.sort_values(["row", "rank", "place"], kind="stable")
    spare = rows.duplicated(thing)
    checkable = rows["row"][(rows["test"] == "turns ratio") & rows["reference"].notna()]
    spare |= (rows["test"] == "ratio deviation") & rows["row"].isin(checkable)
    used = set(rows["header"][~spare])
    kept = rows.groupby(thing)[["rank", "value"]].transform("first")
    rivals = (rows["rank"] == kept["rank"]) & ((rows["value"] / kept["value"] - 1).abs() > 1e-3)
    for header in rows["header"][rivals].unique():
        part.warn(f"“{header}” was left out: it differs from another column for the same result.")
    for header in rows["header"][spare].unique():
        if header in used and not rivals.any():
            part.warn(f"“{header}” is used only where the column for the same result is empty.")
        elif header not in used:
            part.uses[header] = replace(
                part.uses[header], target="", unit="", remark="another column gives this result"
            )
    return rows[~spare].sort_values(["row", "place"], kind="stable")


def _batches(
    rows: pd.DataFrame, units: pd.DataFrame, unfolder: Unfolder, part: Part
) -> list[Batch]:
    rows = rows.join(units[[n for n in ("transformer", "date") if n in units]], on="row")
    windings = rows[~rows["of_bushing"]]
    windings = windings.assign(value_unit=windings["test"].map(UNIT_OF))
    frames = {ELECTRICAL: windings}
    if rows["of_bushing"].any():
        frames[BUSHINGS] = _bushings(rows[rows["of_bushing"]], unfolder, part)
    batches = []
    for table, frame in frames.items():
        frame = frame[[name for name in (*table.names, "row") if name in frame]]
        texts = [c.name for c in table.columns if c.kind in ("text", "choice") and c.name in frame]
        frame = frame.astype(dict.fromkeys(texts, "str"))
        frame[texts] = frame[texts].mask(frame[texts] == "")
        batches.append(Batch(table.name, frame.reset_index(drop=True)))
    return batches


def _bushings(rows: pd.DataFrame, unfolder: Unfolder, part: Part) -> pd.DataFrame:
    """A row for each bushing of each row, with its two quantities side by side."""
    fields = {source.header: source for source in unfolder.layout.measured}
    for test, name in _INSULATION.items():
        own = rows["test"] == test
        for kind, column in (("value", name), ("reference", f"nameplate_{name}")):
            low, high = BUSHINGS[column].low or 0, BUSHINGS[column].high or np.inf
            wrong = own & ((rows[kind] < low) | (rows[kind] > high))
            rows = rows.assign(**{column: rows[kind].where(own & ~wrong)})
            cause = f"its {BUSHINGS[column].label.lower()} is not within {low:g} to {high:,g}"
            for header, places in rows["row"][wrong].groupby(rows["header"]):
                unfolder.refuse(fields[str(header)], places.to_numpy(), cause)
        for header in rows["header"][own].unique():
            if "test" not in unfolder.layout.about:
                part.uses[header] = _as(part.uses[header], name)
    for source, plate in unfolder.layout.references:
        if part.uses[source.header].target and (name := _INSULATION.get(plate.test, "")):
            part.uses[source.header].target = f"nameplate_{name}"
    if (rows["bushing"] == "").all():
        part.problem = f"no column names the bushing. Add one, or name it {way_on('bushing')}."
    for header, places in rows["row"][rows["bushing"] == ""].groupby(rows["header"]):
        unfolder.refuse(fields[str(header)], places.to_numpy(), "no bushing; the row is refused")
    names = [name for name in ("transformer", "date", *BUSHINGS.measured) if name in rows]
    rows = rows[rows["bushing"] != ""]
    # In a sheet with a row for each test, a bushing's two quantities come in two rows.
    whose = [name for name in ("transformer", "date", "bushing") if name in rows]
    turn = rows.groupby([*whose, "test"], dropna=False).cumcount()
    joined = [
        *(rows[name] for name in whose),
        turn if "test" in unfolder.layout.about else rows["row"],
    ]
    rows = rows.groupby(joined, sort=False, dropna=False)[["row", "bushing", *names]].first()
    rows = rows.reset_index(drop=True).dropna(subset=list(_INSULATION.values()), how="all")
    kinds = unfolder.text("type")
    types = Cells.of(kinds).map(bushing_type)
    if unknown := sorted(set(kinds[types == ""]) - {""}):
        part.warn(
            f"Types that are not OIP, RIP or RBP were left out: {shorten(', '.join(unknown))}."
        )
    return rows.assign(
        type=types[rows["row"]], bushing_serial=unfolder.text("bushing_serial")[rows["row"]]
    )


def _as(use: Use, target: str) -> Use:
    return replace(use, target=target, remark=use.remark.partition(", ")[2])
