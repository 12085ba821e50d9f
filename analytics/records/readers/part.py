"""What was understood of one table in a file, and what is still open."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.records.delivery import Batch, Question
from analytics.records.readers import limits
from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.notation.words import shorten

IGNORE = "ignore"
REFUSAL_COLUMNS = ["file", "sheet", "row", "column", "value", "cause"]
_SCOPE = "::"


def scoped(scope: str, key: str) -> str:
    """The key of an answer that holds for one file or one part only."""
    return f"{scope}{_SCOPE}{key}"


def answers_within(answers: Mapping[str, str], scope: str) -> dict[str, str]:
    prefix = scoped(scope, "")
    return {key.removeprefix(prefix): v for key, v in answers.items() if key.startswith(prefix)}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


@dataclass
class Field:
    """One labelled column, once a sheet has been brought to a row a sample.

    `header` is unique in its block; `name` is the text to match. `lines` gives each cell's row in
    the file. A field from a title knows its `target` and serves only if no column does.
    """

    header: str
    name: str
    cells: Cells
    lines: Array
    units: Cells | None = None
    target: str = ""


@dataclass
class Block:
    fields: list[Field]
    lines: Array
    shape: str = "a row a sample"
    misshapen: dict[str, Array] = field(default_factory=dict)
    """File rows that cannot be lined up with the header, by cause."""
    summaries: int = 0
    """How many rows of totals or limits were passed over."""


@dataclass
class Use:
    """What became of one column of the file. An empty `target` means unused."""

    header: str
    example: str
    target: str = ""
    unit: str = ""
    remark: str = ""


@dataclass
class Part:
    """`problem` says why nothing can be taken from it; `questions` must be answered first."""

    file: str
    sheet: str
    scope: str
    answers: dict[str, str]
    table: str = ""
    signature: str = ""
    is_export: bool = False
    facts: dict[str, str] = field(default_factory=dict)
    uses: dict[str, Use] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problem: str = ""
    batches: list[Batch] = field(default_factory=list)
    skipped: int = 0
    refused_rows: int = 0
    refused_values: int = 0
    refusals: list[pd.DataFrame] = field(default_factory=list)
    learned: dict[str, str] = field(default_factory=dict)
    """What to remember for the next file with these headers."""
    scores: dict[str, float] = field(default_factory=dict)
    """How well each table that the block could be explains it."""
    doubtful: dict[str, str] = field(default_factory=dict)
    """The headers that are asked about, each with the column that it may be."""
    set_aside: dict[str, str] = field(default_factory=dict)
    """The headers that are known to hold something else, and what."""
    unlisted: int = 0
    """The refusals for which the list had no room."""

    @property
    def title(self) -> str:
        return f"{self.file}, sheet {self.sheet}" if self.sheet else self.file

    def answer(self, key: str, choices: Mapping[str, str]) -> str | None:
        given = self.answers.get(key)
        if not given:
            return None
        for choice in choices:
            if choice.casefold() == given.casefold():
                return choice
        raise UserError(f"“{given}” is no answer to {key}; give one of {', '.join(choices)}.")

    def ask(self, question: Question) -> str | None:
        """The user's answer; without one the question is kept and reading goes on for a preview."""
        if question.choices:
            given = self.answer(question.key, question.choices)
        else:
            given = self.answers.get(question.key, "").strip() or None
        if given is None and all(asked.key != question.key for asked in self.questions):
            self.questions.append(question)
        return given

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def refuse(self, source: Field, rows: Array, cause: str) -> None:
        """List the cells of `source` under the mask `rows`."""
        places = np.flatnonzero(rows)
        self.unlisted += max(0, len(places) - self._room())
        if len(places := places[: self._room()]):
            values = source.cells.take(places).map(lambda text: shorten(text, 80))
            self.refuse_lines(source.lines[places], source.header, values, cause)

    def refuse_lines(self, lines: Array, column: str, values: Array | str, cause: str) -> None:
        cells = (self.file, self.sheet, lines, column, values, cause)
        listed = pd.DataFrame(dict(zip(REFUSAL_COLUMNS, cells, strict=True)))
        self.unlisted += max(0, len(listed) - self._room())
        self.refusals.append(listed.head(self._room()))

    def _room(self) -> int:
        return limits.MAX_LISTED_REFUSALS - sum(map(len, self.refusals))
