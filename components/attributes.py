"""HTML attributes with a hyphen, which Dash takes only as `**` keywords."""

from typing import Any


def aria(**values: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in values.items()}


def data_attributes(**values: str | int) -> dict[str, Any]:
    return {f"data-{name.replace('_', '-')}": value for name, value in values.items()}
