"""Join the names in an import to the stored transformers and to each other.

What is sure is done and noted. Guesses are gathered into one question of each kind.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from analytics.errors import UserError
from analytics.fleet.core.wording import count, listing
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.intake.importing.gathering import Gathered
from analytics.fleet.intake.importing.likeness import (
    Entry,
    differences,
    entries_in,
    entries_of,
    is_correction,
    names_in,
    reason_to_join,
    same_serial,
    same_site,
)
from analytics.fleet.intake.importing.namesakes import Finding, Register
from analytics.fleet.intake.importing.rival_files import find_rivals, tell_apart
from analytics.records.delivery import Joins, Question
from analytics.records.store.spellings import qualified
from analytics.records.store.units import DEFAULT_FLEET

UNATTENDED = {"merge": "no", "whose": "named"}
"""The answers of a feed that nobody is there to ask: it means each name as it is written."""

_SHARED = "Several transformers go by each of these names"
_MOST_SHOWN = 6
_LARGEST_GROUP = 6  # a key that more entries share is a filler or a naming scheme


def join_names(
    workspace: Workspace, gathered: Gathered, fleet: str | None, answers: Mapping[str, str]
) -> Joins:
    """What the names of files from `fleet` mean. Open questions are added to `gathered`."""
    joining = _Joining(workspace, gathered, (fleet or "").strip(), answers)
    joining.join_spellings(joining.find_known())
    return joining.joins


class _Joining:
    def __init__(
        self, workspace: Workspace, gathered: Gathered, fleet: str, answers: Mapping[str, str]
    ) -> None:
        self.joins = Joins()
        self._gathered, self._answers = gathered, answers
        store, parts = workspace.store, gathered.parts
        self._tell_files_apart()
        demo = {info.name for info in workspace.fleets() if info.kind != "user"}
        self._fleet = "" if fleet in demo else fleet
        stored = store.register().reset_index()
        units = entries_of(stored[~stored["fleet"].isin(demo)])
        self._register = Register(units, store.spellings(), cache(store.former_units))
        batches = [batch for part in parts for batch in part.batches]
        batches += [batch for survey in gathered.surveys for batch in survey.batches]
        self._incoming = {
            entry.name: replace(entry, fleet="") if entry.fleet in demo else entry
            for entry in entries_in(batches)
        }
        self._listed = names_in(b for p in parts if p.table == "transformers" for b in p.batches)
        self._exported = names_in(b for p in parts if p.is_export for b in p.batches)

    def find_known(self) -> list[Entry]:
        """Settle the names that the store knows, and give those that it does not."""
        found: dict[str, list[tuple[Entry, Finding]]] = defaultdict(list)
        for entry in self._incoming.values():
            exact = entry.name in self._exported
            finding = self._register.find(entry, self._fleet, self._incoming, exact)
            if finding.outcome == "doubt" and (
                self._is_taken_as_written(entry, finding.units[0])
                or self._corrects(entry, finding.units)
            ):
                finding = replace(finding, outcome="same")
            found[finding.outcome].append((entry, finding))
        for entry, finding in found["same"]:
            self._means(entry, finding.units[0])
        self._choose(found["several"])
        apart = found["apart"] + self._settle_doubts(found["doubt"])
        self._note_choices([(entry, finding.units[0]) for entry, finding in found["same"]])
        return [entry for entry, _ in found["new"]] + self._keep_apart(apart)

    def join_spellings(self, new: list[Entry]) -> None:
        """Join each new name to the one unit, stored or new, that it is another spelling of."""
        if not new:
            return
        index: dict[str, list[Entry]] = defaultdict(list)
        for unit in self._register.units.values():
            for key in unit.keys:
                index[key].append(unit)
        sure: list[tuple[Entry, Entry, str]] = []
        guessed: list[tuple[Entry, Entry, str]] = []
        # The name that a group keeps comes first: a register's, then the plainest.
        for entry in sorted(new, key=self._preference):
            if match := self._only_match(entry, index):
                unit, reason, certain = match
                (sure if certain else guessed).append((entry, unit, reason))
            else:
                for key in entry.keys:
                    index[key].append(entry)
        if guessed and not self._accepts(guessed):
            pairs = [f"“{entry.name}” and “{unit.name}”" for entry, unit, _ in guessed]
            self._note(f"Not merged, though they may be one unit each: {_some(pairs)}.")
            guessed = []
        for entry, unit, _ in sure + guessed:
            self._join(entry, unit)
        self._keep_serials([pair for pair in sure + guessed if pair[0].name not in self._listed])
        if pairs := [f"“{entry.name}” and “{unit.name}”" for entry, unit, _ in sure + guessed]:
            self._note(f"Joined as one transformer each: {_some(pairs)}.")

    def _tell_files_apart(self) -> None:
        if not (rivals := find_rivals(self._gathered.parts)):
            return
        lines = [
            f"“{name}” is "
            + " and ".join(f"{', '.join(e.marks)} in {parts[0].title}" for e, parts in units)
            for name, units in rivals.items()
        ]
        text = lines[0] if len(lines) == 1 else "The files describe these names differently"
        choices = {"apart": "Different transformers", "same": "The same: the later file counts"}
        asked = Question("rivals", f"{text}. What are they?", choices, details=tuple(lines))
        if self._ask(asked) == "apart":
            names = [f"“{name}”" for name in tell_apart(rivals, self._gathered.parts)]
            self._note(f"Kept apart as {_some(names)}.")

    def _keep_serials(self, joined: list[tuple[Entry, Entry, str]]) -> None:
        """A serial number typed another way is no correction."""
        serials = {
            entry.serial: unit.serial for entry, unit, _ in joined if same_serial(entry, unit)
        }
        for batch in (batch for part in self._gathered.parts for batch in part.batches):
            if serials and "serial" in batch.rows:
                batch.rows["serial"] = (
                    batch.rows["serial"].map(serials).fillna(batch.rows["serial"])
                )

    def _is_taken_as_written(self, entry: Entry, unit: Entry) -> bool:
        """A feed may name one fleet for new units and bring others' by asset number or outright."""
        unattended = self._answers.get("whose") == UNATTENDED["whose"]
        telling = not entry.in_bay or entry.name == self._answers.get("transformer")
        return unattended and telling and not differences(entry, unit)

    def _corrects(self, entry: Entry, units: list[Entry]) -> bool:
        if entry.name not in self._listed or units != [self._register.named(entry.name)]:
            return False
        at_home = (entry.fleet or self._fleet) in ("", units[0].fleet)
        # The register of a new site brings its own T1, beside units that nobody knows yet.
        new_site = entry.in_bay and differences(entry, units[0]) == ["site"]
        new_site = new_site and any(
            same_site(entry, other) and not self._register.named(other.name)
            for other in self._incoming.values()
        )
        return at_home and not new_site and is_correction(entry, units[0])

    def _means(self, entry: Entry, unit: Entry) -> None:
        if self._register.named(entry.name) != unit:
            self.joins.meant[entry.name] = unit.name

    def _choose(self, several: list[tuple[Entry, Finding]]) -> None:
        if not several:
            return
        choices = {}
        for _, finding in several:
            for unit in finding.units:
                mark = _mark(unit, finding.units)
                choices[mark] = f"Of {mark}"
        lines = [
            f"“{entry.name}” may be "
            + " or ".join(f"“{unit.name}” of {_mark(unit, f.units)}" for unit in f.units)
            for entry, f in several
        ]
        text = f"{lines[0] if len(lines) == 1 else _SHARED}. Whose are these records?"
        whose = self._ask(Question("whose", text, choices, details=tuple(lines)), also="named")
        for entry, finding in several if whose else []:
            named = [unit for unit in finding.units if unit == self._register.named(entry.name)]
            theirs = [unit for unit in finding.units if _mark(unit, finding.units) == whose]
            if not (chosen := named if whose == "named" else theirs):
                names = listing([f"“{unit.name}”" for unit in finding.units])
                raise UserError(f"“{entry.name}” stands for {names}. Write it as one of these.")
            self._means(entry, chosen[0])

    def _settle_doubts(self, doubts: list[tuple[Entry, Finding]]) -> list[tuple[Entry, Finding]]:
        """Gives those that are other transformers."""
        if not doubts:
            return []
        lines = [self._doubt_in_words(entry, finding.units[0]) for entry, finding in doubts]
        one = len(doubts) == 1
        text = f"{len(doubts):,} names are known already. Are these the same transformers?"
        text = f"{lines[0]}. Is it the same transformer?" if one else text
        choices = {
            "apart": "No, keep them apart",
            "same": f"Yes, add to the stored {'one' if one else 'ones'}",
        }
        asked = Question("same_name", text, choices, details=tuple(lines))
        if self._ask(asked) != "same":
            return doubts
        for entry, finding in doubts:
            unit = finding.units[0]
            self._means(entry, unit)
            there = qualified(entry.name, self._fleet)
            if self._fleet not in ("", unit.fleet) and not self._register.named(there):
                self.joins.spellings[there] = unit.name
        return []

    def _doubt_in_words(self, entry: Entry, unit: Entry) -> str:
        if found := differences(entry, unit):
            ours, theirs = (", ".join(filter(None, [e.site, e.serial])) for e in (entry, unit))
            told = f" ({ours} here; {theirs} there)" if ours and theirs and ours != theirs else ""
            return f"“{entry.name}” has another {listing(found)} than in “{unit.fleet}”{told}"
        return f"“{entry.name}” is in the fleet “{unit.fleet}”, and these are for “{self._fleet}”"

    def _keep_apart(self, apart: list[tuple[Entry, Finding]]) -> list[Entry]:
        """Gives them under their new names, for each may yet be a stored unit of another name."""
        taken = set(self._incoming)
        for entry, finding in apart:
            if self._register.named(entry.name):
                name = self._register.free_name(entry, self._home(entry), finding.units[0], taken)
                taken.add(name)
                self.joins.meant[entry.name] = name
                self.joins.local_names[name] = entry.base
                self._note(f"Another transformer is named “{entry.name}”, so this one is “{name}”.")
        return [entry for entry, _ in apart]

    def _note_choices(self, same: list[tuple[Entry, Entry]]) -> None:
        shared, changed = [], []
        for entry, unit in same:
            if self._register.namesakes(entry.name) and entry.name not in self._exported:
                shared.append(f"“{entry.name}” as that of {unit.site or unit.fleet}")
            if found := differences(entry, unit) + ["fleet"] * (
                entry.fleet not in ("", unit.fleet)
            ):
                changed.append(f"the {listing(found)} of “{unit.name}”")
        if shared:
            self._note(f"Several transformers share a name. Taken here: {_some(shared)}.")
        if changed:
            self._note(f"This changes the register: {_some(changed)}.")

    def _preference(self, entry: Entry) -> tuple[bool, bool, bool, bool, str]:
        padded = entry.name.startswith("0")
        by_serial = entry.named_by_serial
        return entry.name not in self._listed, by_serial, entry.in_bay, padded, entry.name

    def _only_match(
        self, entry: Entry, index: Mapping[str, list[Entry]]
    ) -> tuple[Entry, str, bool] | None:
        groups = (index.get(key, []) for key in entry.keys)
        near = {
            unit
            for group in groups
            if len(group) < _LARGEST_GROUP or entry.in_bay
            for unit in group
        }
        matches = [
            (unit, *why)
            for unit in near
            if self._may_join(entry, unit) and (why := reason_to_join(entry, unit))
        ]
        for best in (lambda m: m[2], lambda m: self._home(m[0]) == self._home(entry)):
            matches = [match for match in matches if best(match)] or matches
        if len(matches) > 1:
            names = listing(sorted(f"“{unit.name}”" for unit, *_ in matches))
            self._note(f"“{entry.name}” resembles {names}, so it was joined to none of them.")
        return matches[0] if len(matches) == 1 else None

    def _may_join(self, entry: Entry, unit: Entry) -> bool:
        if unit.name == entry.name or (entry.name in self.joins.meant and unit.base == entry.base):
            return False  # kept apart already
        if {entry.name, unit.name} <= self._exported:
            return False
        if {entry.name, unit.name} <= self._listed and not entry.names & unit.names:
            return False  # a register lists each unit once, and a bank's phases may share a serial
        fleet = entry.fleet or self._fleet
        elsewhere = bool(fleet) and fleet != self._home(unit)
        return not (elsewhere and entry.in_bay) or same_serial(entry, unit)

    def _accepts(self, guessed: list[tuple[Entry, Entry, str]]) -> bool:
        lines = [f"“{entry.name}” and “{unit.name}”: {why}" for entry, unit, why in guessed]
        if len(guessed) == 1:
            entry, unit, why = guessed[0]
            text = f"Are “{entry.name}” and “{unit.name}” one transformer? {why.capitalize()}."
            choices = {"yes": "Yes, merge them", "no": "No, keep them apart"}
        else:
            text = f"Are these {len(guessed):,} pairs of names one transformer each?"
            choices = {"yes": "Yes, merge them all", "no": "No, keep them apart"}
        asked = Question("merge", text, choices, "--merge or --no-merge", tuple(lines))
        return self._ask(asked) != "no"

    def _join(self, entry: Entry, unit: Entry) -> None:
        joins = self.joins
        name = joins.renamed.get(unit.name) or joins.meant.get(unit.name, unit.name)
        free = entry.name not in joins.meant
        stopgap = (unit.named_by_serial, unit.name.startswith("0")) > (
            entry.named_by_serial,
            entry.name.startswith("0"),
        )
        stored = self._register.units.get(name) == unit
        if stored and stopgap and free and entry.name in self._listed:
            # Whichever came first, a unit ends up with the register's name.
            joins.renamed[name] = entry.name
            for table in (joins.meant, joins.spellings):
                table |= {spelt: entry.name for spelt, to in table.items() if to == name}
            joins.meant |= {
                spelt: entry.name for spelt, to in self._register.spelt.items() if to == unit
            }
            joins.meant[name] = entry.name
            return
        joins.meant[entry.name] = name
        if entry.in_bay and not entry.names & unit.names and entry.site:
            joins.spellings[qualified(entry.name, entry.site)] = name
        elif free:
            joins.spellings[entry.name] = name

    def _home(self, entry: Entry) -> str:
        return entry.fleet or self._fleet or DEFAULT_FLEET

    def _note(self, text: str) -> None:
        self.joins.notes.append(text)

    def _ask(self, question: Question, also: str = "") -> str | None:
        given = self._answers.get(question.key, "").strip()
        if not given:
            files = list(dict.fromkeys(part.file for part in self._gathered.parts))
            place = files[0] if len(files) == 1 else "The transformers' names"
            self._gathered.ask(place, question.key, question)
            return None
        for choice in (*question.choices, also):
            if choice.casefold() == given.casefold():
                return choice
        choices = ", ".join(question.choices)
        raise UserError(f"“{given}” is no answer to {question.key}; give one of {choices}.")


def _mark(unit: Entry, among: list[Entry]) -> str:
    """What tells a unit from its namesakes: its fleet, else its site, else its name."""
    for mark in ("fleet", "site"):
        marks = Counter(getattr(other, mark) for other in among)
        if len(marks) == len(among) and "" not in marks:
            return str(getattr(unit, mark))
    return unit.name


def _some(lines: list[str]) -> str:
    more = len(lines) - _MOST_SHOWN
    return "; ".join(lines[:_MOST_SHOWN] + [f"and {count(more, 'other')}"] * (more > 0))
