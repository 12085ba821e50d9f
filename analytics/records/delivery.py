"""What a reader hands to the store, and what it asks when a file can be read two ways."""

from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from analytics.errors import UserError

FleetKind = Literal["user", "published", "simulated"]


@dataclass(frozen=True)
class Batch:
    """Rows for one table. A column that the file lacked is absent, and changes nothing stored."""

    table: str
    rows: pd.DataFrame


@dataclass(frozen=True)
class Document:
    """A record that is no table row: a network, the spectra of a survey, a fleet's settings."""

    kind: str
    key: str
    body: Any
    transformer: str | None = None
    revision: int = 0


@dataclass
class Joins:
    """Which transformer a name in a delivery means, where that is not the one of that name."""

    meant: dict[str, str] = field(default_factory=dict)
    """From the delivery's name to the store's, after any renaming."""
    spellings: dict[str, str] = field(default_factory=dict)
    """Other names of units, to remember for later imports."""
    renamed: dict[str, str] = field(default_factory=dict)
    """The stored units that take a new name."""
    local_names: dict[str, str] = field(default_factory=dict)
    """The name on site of a new unit such as "T1 (South)", where the delivery gives none."""
    notes: list[str] = field(default_factory=list)


@dataclass
class Delivery:
    """All that one import stores, whole or not at all."""

    batches: list[Batch] = field(default_factory=list)
    documents: list[Document] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    joins: Joins = field(default_factory=Joins)


@dataclass(frozen=True)
class Question:
    """Something that a file leaves open. With no choices, the answer is typed."""

    key: str
    text: str
    choices: dict[str, str] = field(default_factory=dict)
    flags: str = ""
    """How to answer on the command line, such as "--day-first or --month-first"."""
    details: tuple[str, ...] = ()
    """All the cases that the one answer decides, a line each. The text names a lone one."""

    @property
    def in_full(self) -> str:
        """The text with the cases under it."""
        cases = self.details if len(self.details) > 1 else ()
        return "\n  ".join([self.text, *cases]) + "\n" * bool(cases)


class NeedsAnswerError(UserError):
    """A file cannot be read safely until these questions are answered."""

    def __init__(self, *questions: Question) -> None:
        super().__init__(" ".join(question.in_full for question in questions))
        self.questions = questions
