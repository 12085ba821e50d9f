"""Build a table's rows from mapped fields, keeping what is good and listing what is not."""

import json
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.captions import place_rows
from analytics.records.readers.meaning.compartments import join_tap_changers
from analytics.records.readers.meaning.conditions import Conditions
from analytics.records.readers.meaning.labels import (
    read_choice,
    read_compartment,
    read_flag,
    read_text,
)
from analytics.records.readers.meaning.placeholders import (
    clear_drop_outs,
    clear_not_available,
    clear_zero_filled,
    refuse_nines,
)
from analytics.records.readers.meaning.quantities import Quantity, QuantityReader
from analytics.records.readers.meaning.source import Group, Source
from analytics.records.readers.meaning.timestamps import mistyped_year, read_timestamps
from analytics.records.readers.meaning.transformer_names import first_names, name_rows
from analytics.records.readers.meaning.which_compartment import label_phases, refine
from analytics.records.readers.notation.headers import columns_read
from analytics.records.readers.notation.words import is_missing
from analytics.records.readers.part import IGNORE, Block, Part, counted
from analytics.records.readers.tables.measurements import MEASUREMENTS
from analytics.records.tables import FAULT_GASES, GASES, TABLES

# A second column that disagrees on these is a grade or another quantity, not another method.
_ONE_METHOD = ("water", "acidity", "ift", "colour", "dissipation", "furan")


@dataclass(frozen=True)
class Setting:
    """`for_store` rows need a name and a date; without it every row is kept, in order."""

    separator: str
    fallback_name: str
    for_store: bool
    titles: tuple[str, ...] = ()


def build_rows(block: Block, groups: list[Group], part: Part, setting: Setting) -> pd.DataFrame:
    numeric = [
        source
        for group in groups
        for sources in group.sources.values()
        for source in sources
        if source.column.kind in ("number", "integer")
    ]
    names = groups[0].sources.get("transformer")
    reader = QuantityReader(numeric, part, setting.separator, names[0].field if names else None)
    frames = [_Builder(block, group, part, setting, reader).build() for group in groups]
    return frames[0] if len(frames) == 1 else pd.concat(frames, ignore_index=True)


class _Builder:
    def __init__(
        self, block: Block, group: Group, part: Part, setting: Setting, reader: QuantityReader
    ) -> None:
        self.group, self.part, self.setting, self.reader = group, part, setting, reader
        self.fields = block.fields
        self.table = TABLES[part.table]
        self.count = len(block.lines)
        self.values: dict[str, Array] = {"line": block.lines}
        self.quantities: dict[str, Quantity] = {}
        self.conditions = Conditions(self.count)

    @property
    def typed(self) -> dict[str, Array]:
        return {name: q.typed for name, q in self.quantities.items() if q.typed is not None}

    @property
    def refused(self) -> dict[str, Array]:
        return {name: quantity.refused for name, quantity in self.quantities.items()}

    def build(self) -> pd.DataFrame:
        for name, sources in self.group.sources.items():
            if name != "time_of_day":
                self.values[name] = self._read(name, sources)
        self.conditions.add_to(self.values)
        for name, constant in self.group.constants.items():
            self.values[name] = np.array([constant], dtype=object).repeat(self.count)
        if self.part.table == "oil" and not self.part.is_export:
            self._tell_compartments_apart()
        if self.part.table == "oil" and not (
            self.part.is_export or self.group.constants.get("compartment")
        ):
            titles, ask = self.setting.titles, self.setting.for_store
            place_rows(self.values, self.fields, titles, self.part, ask)
        if self.table.per_transformer:
            name_rows(self.values, self.part, self.setting.fallback_name, self.setting.for_store)
        if self.part.table == "oil" and not self.part.is_export:
            join_tap_changers(self.values, self.part)
            if "phase" in self.values:
                label_phases(self.values, self.values["phase"])
            refuse_nines(self.quantities, self.group, self.part)
            clear_not_available(self.quantities, self.group, self.part)
            clear_zero_filled(self.quantities, self.part)
        if self.part.table == "loading" and not self.part.is_export:
            clear_drop_outs(self.quantities, self.part)
        if "phase" not in self.table.names:
            self.values.pop("phase", None)
        if self.typed:
            self.values["qualifiers"] = self._qualifiers()
        if self.part.table == "events":
            self._keep_event_words()
        keep = self._rows_to_keep()
        del self.values["line"]
        self.quantities.clear()
        names = list(self.values)
        columns = {name: self._series(name, self.values.pop(name)[keep]) for name in names}
        return pd.DataFrame(columns, copy=False)

    def _tell_compartments_apart(self) -> None:
        for source in self.group.sources.get("compartment", []):
            refine(self.values, source.field.cells.map(str), in_column=True)
        if "compartment" in self.group.constants:
            extras = (s.extra for found in self.group.sources.values() for s in found if s.extra)
            refine(self.values, " ".join(next(extras, ())).upper(), in_column=True)

    def _read(self, name: str, sources: list[Source]) -> Array:
        source = sources[0]
        match source.column.kind:
            case "date":
                times = self.group.sources.get("time_of_day")
                clock = times[0].field if times else None
                return read_timestamps(source.field, clock, self.part, self.setting.for_store)
            case "text" if name == "transformer":
                texts = [read_text(s, self.part, bool(self.setting.separator)) for s in sources]
                return first_names(texts)
            case "text":
                return read_text(source, self.part, bool(self.setting.separator))
            case "flag":
                return read_flag(source, self.part)
            case "choice" if name == "compartment":
                names = self.group.sources.get("transformer")
                return read_compartment(sources, names[0] if names else None, self.part)
            case "choice":
                return read_choice(source, self.part)
        quantity = self.reader.read(source)
        self.conditions.note(source, ~np.isnan(quantity.values))
        for spare in sources[1:]:
            gaps = np.isnan(quantity.values)
            self._fill_gaps(quantity, source, spare)
            self.conditions.note(spare, gaps & ~np.isnan(quantity.values))
        self.quantities[name] = quantity
        return quantity.values

    def _fill_gaps(self, quantity: Quantity, source: Source, spare: Source) -> None:
        other = self.reader.read(spare)
        first, second = source.field.header, spare.field.header
        if source.column.name == "hot_spot" and spare.rank == source.rank:
            self.part.warn(f"Of “{first}” and “{second}”, the hotter is the hot spot.")
            np.fmax(quantity.values, other.values, out=quantity.values)
            quantity.refused |= other.refused
            return
        gaps = np.isnan(quantity.values) & ~np.isnan(other.values)
        both = ~np.isnan(quantity.values) & ~np.isnan(other.values)
        differ = not np.allclose(quantity.values[both], other.values[both], rtol=0.01)
        if differ and source.column.name in (*GASES, "rms", "rmsd"):
            text = (
                f"“{first}” and “{second}” both look like {source.column.label.lower()}, "
                "and they differ. Which is the reading?"
            )
            choices = {IGNORE: first, source.column.name: second}
            self.part.ask(Question(f"column:{second}", text, choices))
        elif source.column.name in _ONE_METHOD and _mostly_differ(quantity, other, both):
            self.part.warn(f"“{second}” disagrees with “{first}”, and was left out.")
            self.part.uses[second].target = ""
            self.part.uses[second].remark = f"disagrees with “{first}”"
            return
        elif differ or (gaps.any() and source.column.name == "bdv"):
            kept = self.conditions.keep_second(source, spare, np.where(both, other.values, np.nan))
            beside = " Beside it, its result is kept in the sample's remarks." * kept
            self.part.warn(f"“{second}” is used only where “{first}” is empty.{beside}")
        self.part.uses[second].remark = f"where “{first}” is empty"
        quantity.values[gaps] = other.values[gaps]
        quantity.refused |= other.refused
        quantity.zeros = np.where(gaps, other.zeros, quantity.zeros)
        if other.typed is not None:
            own = "" if quantity.typed is None else quantity.typed
            quantity.typed = np.where(gaps, other.typed, own)

    def _qualifiers(self) -> Array:
        joined = np.full(self.count, "", dtype=object)
        for name in (name for name in self.table.names if name in self.typed):
            rows = np.flatnonzero(self.typed[name] != "")
            codes, texts = pd.factorize(self.typed[name][rows])
            entries = [f'"{name}": {json.dumps(text, ensure_ascii=False)}, ' for text in texts]
            joined[rows] += np.array(entries, dtype=object)[codes]
        codes, texts = pd.factorize(joined)
        objects = np.array([text and f"{{{text[:-2]}}}" for text in texts], dtype=object)
        return np.asarray(objects[codes])

    def _keep_event_words(self) -> None:
        """An event of a kind that is not ours becomes a note that keeps the file's word for it."""
        kinds = self.values.get("kind", np.full(self.count, "", dtype=object))
        texts = self.values.setdefault("text", np.full(self.count, "", dtype=object))
        if "kind" in self.group.sources:
            words = self.group.sources["kind"][0].field.cells.map(str)
            for row in np.flatnonzero((kinds == "note") & (words != "note")):
                if words[row].casefold() != "note":
                    texts[row] = f"{words[row]}: {texts[row]}".removesuffix(": ")
        self.values["kind"] = np.where((kinds == "") & (texts != ""), "note", kinds)

    def _rows_to_keep(self) -> Array | slice:
        own = [name for name in self.values if name in self.table.names]
        content = [name for name in own if name in MEASUREMENTS] or [
            name for name in own if name not in ("transformer", "date")
        ]
        if self.part.table == "transformers":
            content = own
        holds = self._any([_present(self.values[name]) for name in content])
        spoiled = self._any([self.refused[name] for name in content if name in self.refused])
        if not self.setting.for_store and self.table.per_transformer:
            self.part.refused_values += sum(int(rows.sum()) for rows in self.refused.values())
            return holds | spoiled | self._is_sample_row()
        keep = holds.copy()
        for column in self.table.columns:
            if column.required or (self.part.table == "fault_cases" and column.name in FAULT_GASES):
                lacking = ~_present(self.values[column.name]) & keep
                self._refuse_lacking(column.name, lacking)
                keep &= ~lacking
        if self.table.noun and not self.part.is_export:
            keep &= ~self._refuse_far_future(keep)
        self.part.skipped += int((~holds & ~spoiled).sum())
        self.part.refused_rows += int(((holds | spoiled) & ~keep).sum())
        self.part.refused_values += sum(int((rows & keep).sum()) for rows in self.refused.values())
        return slice(None) if keep.all() else keep

    def _any(self, masks: list[Array]) -> Array:
        return np.asarray(np.logical_or.reduce([np.zeros(self.count, bool), *masks]))

    def _is_sample_row(self) -> Array:
        """A row with no value may still be a sample; a lone remark under the table is not."""
        filled = [
            s[0].field.cells.filled for s in self.group.sources.values() if not s[0].field.target
        ]
        dated = _present(self.values["date"]) if "date" in self.values else False
        return np.asarray((np.sum(filled, axis=0) > 1) | dated)

    def _refuse_lacking(self, name: str, rows: Array) -> None:
        if not rows.any():
            return
        source = self.group.sources[name][0]
        empty = source.field.cells.map(is_missing, bool)
        label = "date" if name == "date" else source.column.label.lower()
        self.part.refuse(source.field, rows & empty, f"no {label}; the row is refused")
        if name == "date":
            order = self.part.facts.get("date_order")
            cause = f"not a date{f' ({order} first)' if order else ''}; the row is refused"
            self.part.refuse(source.field, rows & ~empty, cause)
        if name == "transformer":
            self.part.warn(f"{counted(int(rows.sum()), 'row')} refused for want of a name.")

    def _refuse_far_future(self, among: Array) -> Array:
        rows = np.asarray(mistyped_year(self.values["date"]) & among)
        if rows.any():
            cause = "over a year in the future; the row is refused"
            self.part.refuse(self.group.sources["date"][0].field, rows, cause)
        return rows

    def _series(self, name: str, values: Array) -> pd.Series:
        column = columns_read(self.part.table).get(name)
        if column and column.kind == "flag":
            return pd.Series(values == 1)
        if values.dtype == object:
            return pd.Series(values, dtype="str").mask(values == "")
        return pd.Series(values, copy=False)


def _mostly_differ(one: Quantity, other: Quantity, rows: Array) -> bool:
    close = np.isclose(one.values[rows], other.values[rows], rtol=0.3)
    return bool(rows.any() and close.mean() < 0.5)


def _present(values: Array) -> Array:
    return np.asarray(values != "" if values.dtype == object else ~np.isnan(values))
