"""What the API takes and gives, as pydantic models."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import Annotated, Any

from pydantic import BaseModel, Field, create_model

from analytics.fleet.intake import TABLES, Column
from analytics.fleet.work import MOST_DAYS, UNIT_TYPES, USUAL_DAYS, alarms
from server.api import listing, readings
from server.api.work_schemas import Acceptance, Action, ActionState, Due, Kind


def _one_of(choices: Iterable[str]) -> Any:
    return Field(json_schema_extra={"enum": [*choices]})


State = Annotated[str, _one_of(alarms.STATES)]
Priority = Annotated[str, _one_of(alarms.PRIORITIES.values())]
TableName = Annotated[str, _one_of(TABLES)]


class Query(BaseModel, use_attribute_docstrings=True):
    fleet: str
    """Reading: one fleet only. Posting: the fleet for new transformers."""
    transformer: str
    """Reading: one transformer only. Posting: for rows that name none."""
    limit: int = Field(listing.DEFAULT_LIMIT, ge=1, le=listing.MOST, description="Items a page.")
    offset: int = Field(0, ge=0, description="The items to pass over.")
    verdict: Annotated[str, _one_of(listing.VERDICTS)] = Field(description="This verdict only.")
    as_of: date = Field(description="Use the readings up to the end of this day.")
    state: State = Field(description="This state only.")
    priority: Priority = Field(description="This priority only.")
    action_state: ActionState = Field(description="This state only.")
    owner: str = Field(description="This owner's only, in any case of letters.")
    overdue: bool = Field(description="Only those that are overdue, or only those that are not.")
    within: int = Field(USUAL_DAYS, ge=0, le=MOST_DAYS, description="Days to look ahead.")
    table: TableName = Field(description="By default it is found from the columns.")
    date_order: Annotated[str, _one_of(readings.DATE_ORDERS)]
    """Which comes first in 03/05/2024."""
    answer: list[str] = Field(description="KEY=CHOICE, for a question that a 422 answer asked.")
    filename: str = Field(description="The name under which the import is listed.")
    dry_run: bool = Field(description="Report what would change, and store nothing.")


class Page(BaseModel):
    total: int
    limit: int
    offset: int
    next: str | None


class Fleet(BaseModel):
    name: str
    kind: Kind
    credit: str
    units: int


class Alarm(BaseModel):
    id: int
    occurrence: int
    fleet: str
    fleet_kind: Kind
    transformer: str = Field(description="Empty for a summary.")
    kind: Annotated[str, _one_of(alarms.KINDS)]
    state: State
    priority: Priority
    active: bool
    message: str
    action: str
    raised_at: datetime | None
    cleared_at: datetime | None
    better_since: datetime | None
    acknowledged_at: datetime | None
    acknowledged_by: str | None
    shelved_until: datetime | None
    shelved_by: str | None
    shelved_reason: str | None


class Counts(BaseModel):
    added: int
    updated: int
    unchanged: int


class Refusal(BaseModel):
    file: str
    sheet: str
    row: int
    column: str
    value: str
    cause: str


class Import(Counts):
    id: int | None = Field(alias="import")
    fleet: str
    skipped: int
    refused_rows: int
    refused_values: int
    tables: dict[str, Counts]
    new_transformers: list[str]
    unused_columns: list[str]
    blanks: str | None
    notes: list[str]
    refused: list[Refusal]


class Question(BaseModel):
    key: str
    text: str
    choices: dict[str, str]


class Problem(BaseModel):
    status: int
    message: str
    questions: list[Question] = []
    refused: list[Refusal] = []


class Error(BaseModel):
    error: Problem


def pages() -> dict[str, type[BaseModel]]:
    """By the name of the list."""
    plate: dict[str, Any] = {each.name: _cell(each) for each in TABLES["transformers"].columns}
    record: dict[str, Any] = {key: (kind, ...) for key, kind in UNIT_TYPES.items()}
    pending = (list[str], Field(description="Evidence that is still being worked out."))
    return {
        "fleets": _page(Fleet),
        "transformers": _page(create_model("Transformer", **plate, fleet_kind=(Kind, ...))),
        "assessments": _page(create_model("Assessment", **record), pending=pending),
        "alarms": _page(Alarm),
        "actions": _page(Action),
        "acceptances": _page(Acceptance),
        "due": _page(Due),
    }


def rows() -> Any:
    """The type of a JSON body: a list of rows of one table, bare or with the table's name."""
    kinds: Any = None
    for name, table in TABLES.items():
        cells: dict[str, Any] = {c.name: _cell(c) for c in table.columns if c.name != "qualifiers"}
        row = create_model(f"{name.title().replace('_', '')}Row", __doc__=table.label, **cells)
        kinds = kinds | row if kinds else row
    return list[kinds] | create_model(
        "Rows", table=(TableName | None, None), rows=(list[kinds], ...)
    )


def _page(item: Any, **more: Any) -> type[BaseModel]:
    return create_model(f"{item.__name__}Page", __base__=Page, items=(list[item], ...), **more)


def _cell(column: Column) -> tuple[Any, Any]:
    kind: Any = {"number": float, "integer": int, "flag": bool}.get(column.kind, str)
    kind = Annotated[
        kind, _one_of(column.choices) if column.choices else Field(ge=column.low, le=column.high)
    ]
    kind = dict[str, str] if column.name == "own_fields" else kind
    meaning = ", ".join(filter(None, [column.label, column.unit]))
    meaning += " or time in ISO 8601; UTC unless it gives a zone" * (column.kind == "date")
    return kind | None, Field(... if column.required else None, description=meaning)
