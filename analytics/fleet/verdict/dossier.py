"""All that is said about one transformer, for its page and its report."""

import json
from dataclasses import dataclass

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.core.register import name_on_site, unpack
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.insulating_oil import own_limit_fluids
from analytics.fleet.evidence.kind import PLACES, Place, Source, Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.evidence.parts import Guidance
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.verdict.guidance import guidance
from analytics.fleet.verdict.measures import Measure, measures
from analytics.frames import cell_at, named_rows, row_at
from analytics.records.columns import Table
from analytics.records.tables import FAULT_GASES, OIL, OIL_TESTS, PACKED, TABLES, TRANSFORMERS

_PLACES = {"main": "", "ltc": ", tap changer", "bushing": ", bushing"}
_OLD_YEARS = 25
_WEAK_DP = 650
_LATEST_TESTS = 6
_MOST_RESULTS = 12


@dataclass(frozen=True)
class Held:
    """A kind of evidence that the unit has."""

    source: Source
    level: int
    summary: str
    date: pd.Timestamp

    @property
    def judged(self) -> bool:
        """Whether it has a verdict word. A mere measure has one only past a fleet's own limit."""
        return self.level >= (Verdict.WATCH if self.source.caveat else Verdict.NORMAL)


@dataclass(frozen=True)
class Finding:
    level: int
    reason: str
    action: str
    guidance: Guidance

    def pointers(self) -> dict[str, str]:
        lists = {
            "Parts": self.guidance.parts,
            "Possible causes": self.guidance.causes,
            "Maintenance that helps": self.guidance.maintenance,
        }
        return {label: "; ".join(items) for label, items in lists.items() if items}


@dataclass(frozen=True)
class Dossier:
    view: FleetView
    unit: str

    @property
    def row(self) -> pd.Series:
        """The unit's row of the assessment."""
        return self.view.memo(
            ("row", self.unit), lambda: row_at(assessment_of(self.view).units, self.unit)
        )

    def nameplate(self) -> dict[str, str]:
        """What the register holds, by label."""
        plate = {}
        for column in TRANSFORMERS.columns[2:]:
            value = self.row[column.name]
            if pd.isna(value) or column.name == "own_fields":
                continue
            if column.name == "year":
                plate[column.label] = f"{value:.0f} ({wording.count(int(self.row['age']), 'year')})"
            elif column.kind == "number":
                plate[column.label] = f"{wording.number(value, 4)} {column.unit}".strip()
            else:
                plate[column.label] = str(value)
        own = unpack(self.row["own_fields"])
        return plate | {f"{name} (own field)" if name in plate else name: own[name] for name in own}

    @property
    def name_on_site(self) -> str:
        return name_on_site(self.unit, self.row["local_name"])

    def measures(self) -> dict[str, Measure]:
        return measures(self.view, self.unit)

    def oil_tests(self) -> pd.DataFrame:
        """The latest oil tests of the main tank in words, newest first, with the columns used."""
        oil = self.view.only([self.unit]).oil()
        shown = [*OIL_TESTS[:2], "bdv_method", *OIL_TESTS[2:], "oil_temperature", "sample_remarks"]
        return _in_words(OIL, oil.dropna(subset=shown, how="all").tail(_LATEST_TESTS), shown)

    def results(self, source: Source) -> pd.DataFrame:
        """The latest of a kind's `results` in the same way, and never only a part of a day's."""
        if source.results is None:
            return pd.DataFrame()
        if source.results.listed:
            return source.results.listed(self.view.only([self.unit]))
        table, rows = TABLES[source.results.table], source.results.of(self.view.only([self.unit]))
        days = rows["date"].dt.normalize()
        shown = [c.name for c in table.columns[2:] if c.kind != "flag" and c.name not in PACKED]
        return _in_words(table, rows[days >= days.tail(_MOST_RESULTS).min()], shown)

    def top_oil(self) -> str:
        """The last top-oil temperature and the highest of the week before it, or ""."""
        index = self.view.series_index("loading")
        if self.unit not in index.index:
            return ""
        start = min(cell_at(index, self.unit, "last"), self.view.as_of) - pd.Timedelta(days=7)
        rows = self.view.series("loading", self.unit, start).dropna(subset="top_oil")
        if rows.empty:
            return ""
        last = rows.sort_values("date").iloc[-1]
        return (
            f"Top oil {wording.number(last['top_oil'])} °C on {wording.day(last['date'])}; at most "
            f"{wording.number(rows['top_oil'].max())} °C in the record's last week."
        )

    def evidence(self) -> list[Held]:
        row = self.row
        return [
            Held(source, int(row[f"{kind}_level"]), row[f"{kind}_summary"], row[f"{kind}_date"])
            for kind, source in sources().items()
            if pd.notna(row[f"{kind}_summary"])
        ]

    def by_place(self) -> dict[Place, list[Held]]:
        """For each part of the unit the evidence on it, worst first; none if it is not tested."""
        held = sorted(self.evidence(), key=lambda item: -item.level)
        return {place: [item for item in held if place in item.source.places] for place in PLACES}

    def lacking(self) -> list[Source]:
        held = {item.source.kind for item in self.evidence()}
        return [
            s
            for kind, s in sources().items()
            if s.decides and not s.caveat and kind not in held and s.expected(self.row)
        ]

    def findings(self) -> list[Finding]:
        rows = assessment_of(self.view).findings_of(self.unit)
        return [
            Finding(int(row.level), row.reason, row.action, guidance(row.code))
            for row in named_rows(rows)
        ]

    def next_steps(self) -> dict[str, str]:
        row = self.row
        rank = f"{row['rank']:,} of {len(assessment_of(self.view).in_service):,}"
        return {
            "Next action": row["action"],
            "Next gas sample": self._next_sample(),
            "Last tested": wording.ago(row["evidence_date"], self.view.as_of),
            "Rank in the fleet": "None: retired" if row["retired"] else rank,
        }

    def _next_sample(self) -> str:
        due = self.row["next_sample"]
        if self.row["retired"]:
            return "None: retired"
        if pd.isna(due):
            return "Not set: no gas result"
        days = (self.view.as_of.normalize() - due.normalize()).days
        when = f"overdue by {wording.span(days)}" if days > 0 else wording.ago(due, self.view.as_of)
        return f"{wording.day(due)} ({when})"

    def most_telling_test(self) -> str:
        """The missing or stale test most likely to change the verdict. The order is ours."""
        row, oil = self.row, self.view.only([self.unit]).oil()
        gases = oil.dropna(subset=list(FAULT_GASES), how="all")
        gassing = row["gas_level"] >= Verdict.WATCH
        monitored = self.unit in self.view.monitors.index
        # Furan gives no DP in an ester or silicone.
        no_paper = pd.isna(row["dp"]) and self.unit not in own_limit_fluids(self.view).index
        hot = row["fault"] in ("T1", "T2", "T3", "DT", "C", "O")
        rules = (
            (
                row["gas_level"] == Verdict.NO_DATA,
                "A dissolved gas analysis: no other routine test shows an active fault.",
            ),
            (
                gassing and len(gases) == 1 and not monitored,
                "A second gas sample: it tells an active fault from gas left by an old one.",
            ),
            (
                gassing and gases.empty,
                "A laboratory gas sample, to confirm what the monitor reads.",
            ),
            (
                no_paper and hot,
                "Furan (2-FAL): it shows whether the overheating reaches the paper.",
            ),
            (
                row["kind"] == "oil_quality",
                "All the oil-quality tests on a new sample, with the oil's temperature: water and "
                "breakdown voltage depend on it.",
            ),
            (
                row["kind"] in ("paper", "short_circuit") and row["dp_source"] == "furan",
                "The paper again, by furan or better on a sample of it: the formulas for its "
                "strength lie far apart.",
            ),
            (
                "gas sample" in row["overdue"],
                "A new gas sample: the last one is too old to rule out a fault.",
            ),
            (
                row["gas_level"] == Verdict.ACT_NOW,
                "Turns ratio, winding resistance and insulation tests, off line: gases name the "
                "kind of fault, and these find its place.",
            ),
            (
                no_paper and not row["age"] < _OLD_YEARS,
                "Furan (2-FAL): nothing is known of the paper, which sets the unit's life.",
            ),
            (
                row["dp"] < _WEAK_DP and pd.isna(row["short_circuit_risk"]),
                "Fault currents, recorded or from a network model: they tell whether the aged "
                "paper is at risk in a short circuit.",
            ),
            (
                pd.isna(row["oil_quality_date"]) or "oil tests" in row["overdue"],
                "Oil quality (water, breakdown voltage, acidity): there is no current result.",
            ),
            (no_paper, "Furan (2-FAL), as a baseline for the paper's ageing."),
            *((True, source.first_test) for source in self.lacking() if source.first_test),
            (bool(row["overdue"]), f"Repeat what is overdue: {row['overdue']}."),
        )
        return next((text for holds, text in rules if holds), "None: no routine test is missing.")

    def notes(self) -> pd.DataFrame:
        """The user's notes, newest first."""
        events = self.view.only([self.unit]).readings("events")
        return events[events["kind"] == "note"].dropna(subset="text")[::-1]

    def timeline(self) -> pd.DataFrame:
        """Samples, surveys, faults and events, oldest first: date, lane and text."""
        own = self.view.only([self.unit])
        oil, events = own.readings("oil"), own.readings("events")
        excluded = oil["excluded"].map({True: " (excluded)", False: ""})
        place = oil["compartment"].map(_PLACES).fillna(", other")
        has_gases = oil[list(FAULT_GASES)].notna().any(axis=1)
        has_tests = oil[list(OIL_TESTS)].notna().any(axis=1)
        said = events["kind"].str.capitalize() + (": " + events["text"]).fillna("")
        currents = own.readings("fault_currents")
        lanes: dict[str, tuple[pd.DataFrame, pd.Series | str]] = {
            "Gas samples": (
                oil[has_gases],
                "Gas sample" + place.astype("str") + excluded.astype("str"),
            ),
            "Oil tests": (
                oil[has_tests],
                "Oil tests" + place.astype("str") + excluded.astype("str"),
            ),
            "Monitor": (own.monitor_days()[::-7][::-1], "Monitor reading"),
            **{
                table.title: (own.readings(name), table.noun.capitalize())
                for name, table in TABLES.items()
                if table.noun and name not in ("oil", "fault_currents")
            },
            "Through faults": (currents, currents["current_pu"].map("Fault of {:.1f} pu".format)),
            "Events": (events, said),
        }
        parts = [
            rows[["date"]].assign(
                lane=lane, text=text if isinstance(text, str) else text[rows.index]
            )
            for lane, (rows, text) in lanes.items()
        ]
        return pd.concat(parts, ignore_index=True)


def _in_words(table: Table, rows: pd.DataFrame, shown: list[str]) -> pd.DataFrame:
    """Newest first, with the columns in use, and a "<5" as it was typed."""
    rows = rows[::-1]
    typed: list[dict[str, str]] = [
        json.loads(cell) if pd.notna(cell) else {}
        for cell in rows.reindex(columns=["qualifiers"])["qualifiers"]
    ]
    words = {"Date": [wording.day(date) for date in rows["date"]]}
    for name in rows[shown].dropna(axis=1, how="all").columns:
        # Ratios and capacitances are judged by their fourth and fifth digits.
        digits = 3 if table is OIL else 5
        words[", ".join(filter(None, [table[name].label, table[name].unit]))] = [
            cells.get(name, value if isinstance(value, str) else wording.number(value, digits))
            for cells, value in zip(typed, rows[name], strict=True)
        ]
    return pd.DataFrame(words)
