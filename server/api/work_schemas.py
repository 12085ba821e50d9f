"""Actions, acceptances and the sampling list, as pydantic models."""

from datetime import date, datetime
from typing import Literal

from pydantic import BaseModel, Field

Kind = Literal["user", "published", "simulated"]
SetState = Literal["open", "awaiting laboratory", "done"]
ActionState = Literal[SetState, "review"]


class _Body(BaseModel, extra="forbid", strict=True, use_attribute_docstrings=True):
    pass


class NewAction(_Body):
    transformer: str
    owner: str
    due: date | None = None
    """By default in a day for Act now, 30 days for Investigate, else 90."""
    task: str = ""
    """By default what the verdict advises."""


class ActionChange(_Body):
    owner: str | None = None
    due: date | None = None
    task: str | None = None
    state: SetState | None = None
    """To give one also marks the results so far as reviewed. "done" needs `found`."""
    found: str | None = None
    revision: int | None = None
    """The one that you read. If the action has changed since, the answer is 409."""


class NewAcceptance(_Body):
    transformer: str
    reason: str
    review: date
    """Within two years."""


class Selection(_Body):
    transformers: list[str] = Field(min_length=1, description="Of one fleet.")
    do: Literal["assign", "move", "retire", "return to service"]
    owner: str = ""
    """To assign, with `due` and `task` as for a new action."""
    due: date | None = None
    task: str = ""
    place: Literal["site", "region", "fleet"] | None = None
    """To move, with the place's `name`."""
    name: str = ""


class Changed(BaseModel):
    transformers: int


class _OfUnit(BaseModel, use_attribute_docstrings=True):
    transformer: str
    fleet: str
    fleet_kind: Kind
    site: str | None


class Action(_OfUnit):
    id: str
    revision: int
    task: str
    owner: str
    due: date
    state: ActionState
    overdue: bool
    found: str | None
    finding: str
    """The verdict and its reasons when the action was made."""
    new_result: date | None
    """Of the result that brought it back for review."""
    made_by: str
    made_at: datetime
    done_by: str | None
    done_at: datetime | None


class Acceptance(_OfUnit):
    holds: bool
    reason: str
    review: date
    verdict: str
    """The one that was accepted."""
    ceilings: dict[str, float]
    """By gas, the ppm above which the unit returns."""
    returned: str | None
    """Why it does not hold."""
    made_by: str
    made_at: datetime


class Due(_OfUnit):
    test: str
    due: date
    reason: str
    overdue: bool
