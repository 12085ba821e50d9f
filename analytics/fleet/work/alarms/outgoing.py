"""Delivers what waits in an outbox, once over all processes and restarts."""

import atexit
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from analytics.fleet.core.view import now
from analytics.records.store import Store
from analytics.records.store.alarm_posts import Outbox, Post

_GRACE_SECONDS = 10.0

_leaving = threading.Event()
_in_flight: set[threading.Event] = set()


@dataclass(frozen=True)
class Outcome:
    error: str = ""
    final: bool = False
    """Another try would not help."""
    pause: bool = False
    """The receiver is busy or away, so the other posts wait for the next round."""
    body: str | None = None
    """Replaces the post's body, to note a part that has been delivered."""


def deliver(
    store: Store,
    channel: str,
    send: Callable[[Post], Outcome],
    waits: Sequence[timedelta],
    lease: timedelta,
    moment: datetime | None,
) -> None:
    """Try each post that is due, once. No other process tries a taken one within `lease`."""
    with store.reading() as connection:
        due = Outbox(connection, channel).due(moment or now().to_pydatetime())
    for post in due:
        start = moment or now().to_pydatetime()
        _in_flight.add(settled := threading.Event())
        try:
            if _leaving.is_set():
                return
            with store.writing() as connection:
                if not Outbox(connection, channel).take(post, until=start + lease):
                    continue
            outcome = send(post)
            again = outcome.error and not outcome.final and post.attempts < len(waits)
            retry_at = start + waits[post.attempts] if again else None
            with store.writing() as connection:
                Outbox(connection, channel).settle(post, outcome.error, retry_at, outcome.body)
        finally:
            settled.set()
            _in_flight.discard(settled)
        if outcome.pause:
            return


@atexit.register
def _finish() -> None:
    """A post that was sent but not yet noted as sent would go out again after a restart."""
    _leaving.set()
    for settled in list(_in_flight):
        settled.wait(_GRACE_SECONDS)
