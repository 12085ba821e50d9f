"""Limits and weights that a user may change for each fleet."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError

from analytics.errors import UserError
from analytics.fleet.core.discovery import offered
from analytics.records.delivery import Document
from analytics.records.store import Store

KIND = "settings"


class Section(BaseModel):
    """One card of the Settings page. Subclass it, and give every field a default and a title.

    A field is a number, flag, text, `Literal` choice, or a table: `dict[row, dict[column, cell]]`
    whose cells are numbers or `Literal` choices. Row and column keys are shown as they are, gases
    as formulas. A field's description says where its default comes from. Check what must hold
    between values in a `model_validator` that raises ValueError in plain words.
    """

    model_config = ConfigDict(frozen=True, extra="ignore", allow_inf_nan=False, defer_build=True)

    key: ClassVar[str]
    title: ClassVar[str]


S = TypeVar("S", bound=Section)


def sections() -> dict[str, type[Section]]:
    """Every section by key. A module of `analytics.fleet` offers its own as `SECTIONS`."""
    return {
        section.key: section
        for offer in offered("analytics.fleet", "SECTIONS", depth=2)
        for section in offer
    }


def load(store: Store, fleet: str, section: type[S]) -> tuple[S, int]:
    """A fleet's settings, and the revision that a later `save` must name."""
    document = store.document(KIND, section.key, fleet)
    if document is None:
        return section(), 0
    return section.model_validate(document.body), document.revision


def save(
    store: Store,
    fleet: str,
    section: type[Section],
    values: dict[str, Any],
    *,
    who: str,
    revision: int | None = None,
) -> None:
    """Store the values that differ from the defaults; no values resets the section."""
    body = checked(section, values).model_dump(mode="json", exclude_defaults=True)
    store.put_document(Document(KIND, section.key, body), fleet=fleet, who=who, revision=revision)


def checked(section: type[S], values: dict[str, Any]) -> S:
    """The section with these values, or a UserError that says what is wrong with them."""
    try:
        return section.model_validate(values)
    except ValidationError as error:
        raise UserError(_explain(section, error)) from None


def _explain(section: type[Section], error: ValidationError) -> str:
    causes = []
    for problem in error.errors()[:3]:
        place = [str(part) for part in problem["loc"]]
        if place and place[0] in section.model_fields:
            place[0] = section.model_fields[place[0]].title or place[0]
        cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
        causes.append(f"{', '.join(place)}: {cause}." if place else f"{cause}.")
    return "Not saved. " + " ".join(causes)


@dataclass(frozen=True)
class Setting:
    """One editable value: a field, or with `row` and `column` one cell of a table."""

    name: str
    title: str
    description: str
    value: Any
    default: Any
    choices: tuple[Any, ...] = ()
    row: str = ""
    column: str = ""

    @property
    def changed(self) -> bool:
        return bool(self.value != self.default)


def flattened(values: Section) -> list[Setting]:
    """Every value of a section beside its default, for forms and reports."""
    found = []
    now, defaults = (part.model_dump(mode="json") for part in (values, type(values)()))
    for name, info in type(values).model_fields.items():
        about = (name, info.title or name, info.description or "")
        choices = _choices(info.annotation)
        if not isinstance(now[name], dict):
            found.append(Setting(*about, now[name], defaults[name], choices))
            continue
        # Rows beyond the defaults', such as the weight of an imported aspect, are kept.
        for row, cells in (defaults[name] | now[name]).items():
            usual = defaults[name].get(row, {})
            found += [
                Setting(*about, value, usual.get(column), choices, row, column)
                for column, value in cells.items()
            ]
    return found


def nested(settings: Iterable[Setting], values: Iterable[Any]) -> dict[str, Any]:
    """What `save` takes, from a new value for each of `flattened`'s settings."""
    body: dict[str, Any] = {}
    for setting, value in zip(settings, values, strict=True):
        if setting.row:
            body.setdefault(setting.name, {}).setdefault(setting.row, {})[setting.column] = value
        else:
            body[setting.name] = value
    return body


def _choices(annotation: Any) -> tuple[Any, ...]:
    if get_origin(annotation) is dict:
        return _choices(get_args(annotation)[1])
    return get_args(annotation) if get_origin(annotation) is Literal else ()
