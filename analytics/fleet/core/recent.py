"""The last few what-if results of a view."""

from collections.abc import Callable, Hashable
from typing import TypeVar

from analytics.fleet.core.snapshot import Memo
from analytics.fleet.core.view import FleetView

T = TypeVar("T")


def recent(view: FleetView, name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """Like `view.memo`, but a dragged slider cannot fill the memory or push out other results."""
    return view.memo(("recent", name), lambda: Memo(most=6)).get(key, compute)
