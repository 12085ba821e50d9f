"""Posts new alarms to an address that an administrator has set up.

A post is queued in the transaction that raises its alarms, so it outlasts a restart and is
queued once however many processes there are.
"""

import json
import uuid
from datetime import datetime, timedelta
from http.client import HTTPException
from typing import Any
from urllib.parse import urlsplit

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import wording
from analytics.fleet.core.view import now
from analytics.fleet.work.alarms.listing import PRIORITIES, alarm_records, as_row
from analytics.records.store import Store
from analytics.records.store.alarm_posts import Outbox
from analytics.records.store.alarm_posts import Webhook as Webhook
from analytics.records.store.alarms import Alarm, Ledger

TIMEOUT_SECONDS = 10.0
RETRY_WAITS = tuple(timedelta(seconds=s) for s in (10, 60, 300, 1800, 3600, 4 * 3600, 12 * 3600))

_ALARMS_A_POST = 100
_LINES_OF_TEXT = 10
# No other process tries a post for this long after one has taken it.
_LEASE = timedelta(minutes=2)
_LEVELS = {priority: level for level, priority in PRIORITIES.items()}


def load(store: Store) -> Webhook | None:
    with store.reading() as connection:
        return Outbox(connection).webhook()


def save(store: Store, hook: Webhook, *, who: str) -> None:
    """An empty address turns the webhook off."""
    if hook.url:
        _check(hook)
    with store.writing() as connection:
        Outbox(connection).set_webhook(hook if hook.url else None, who, now().to_pydatetime())


def queue(ledger: Ledger, hook: Webhook, alarms: list[Alarm], moment: datetime) -> None:
    """Many alarms at once, as after a first import, go out in few posts."""
    rows = [as_row(alarm) for alarm in alarms if alarm.level >= _LEVELS[hook.lowest_priority]]
    rows.sort(key=lambda row: -row["level"])
    for start in range(0, len(rows), _ALARMS_A_POST):
        records = alarm_records(pd.DataFrame(rows[start : start + _ALARMS_A_POST]))
        Outbox(ledger.connection).add(_body(_text(records), records), len(records), moment)


def deliver(store: Store, moment: datetime | None = None) -> None:
    """Try each post that is due, once."""
    with store.reading() as connection:
        due = Outbox(connection).due(moment or now().to_pydatetime())
    for post in due:
        start = moment or now().to_pydatetime()
        with store.writing() as connection:
            if not Outbox(connection).take(post, until=start + _LEASE):
                continue
        hook = load(store)
        error = "The webhook was turned off" if hook is None else _post(hook.url, post.body)
        again = hook is not None and error and post.attempts < len(RETRY_WAITS)
        retry_at = start + RETRY_WAITS[post.attempts] if again else None
        with store.writing() as connection:
            Outbox(connection).settle(post, error, retry_at)


def send_test(hook: Webhook) -> None:
    _check(hook)
    if error := _post(hook.url, _body("Trafoscope: this is a test of the alarm webhook.", [])):
        raise UserError(f"The test was not delivered. {error}.")


def recent_posts(store: Store) -> pd.DataFrame:
    """Newest first: `queued_at`, `alarms`, `attempts`, `status` and `error`."""
    with store.reading() as connection:
        return Outbox(connection).recent()


def _check(hook: Webhook) -> None:
    try:
        address = urlsplit(hook.url)
        sound = address.scheme in ("http", "https") and address.hostname and address.port != 0
    except ValueError:
        sound = False
    if not sound or not all("!" <= letter <= "~" for letter in hook.url):
        raise UserError(
            "The webhook's address must start with https:// or http://, name a host, "
            "and hold no spaces or accented letters."
        )
    if address.username is not None:
        raise UserError("The webhook's address cannot hold a user name; use a key in its path.")
    if hook.lowest_priority not in _LEVELS:
        raise UserError(f"The lowest priority must be one of: {', '.join(_LEVELS)}.")


def _text(records: list[dict[str, Any]]) -> str:
    lines = [f"{r['transformer']} ({r['priority']}): {r['message']}" for r in records]
    if len(lines) > _LINES_OF_TEXT:
        lines[_LINES_OF_TEXT:] = [f"and {len(lines) - _LINES_OF_TEXT} more"]
    head = f"Trafoscope: {wording.count(len(records), 'new alarm')} in {records[0]['fleet']}"
    # Chat tools read <…> in `text` as a link or a mention.
    return "\n".join([head, *lines]).translate(str.maketrans("<>", "‹›"))


def _body(text: str, alarms: list[dict[str, Any]]) -> str:
    """`id` stays the same over retries, so that a receiver can drop a repeat."""
    return json.dumps({"id": uuid.uuid4().hex, "text": text, "alarms": alarms})


def _post(url: str, body: str) -> str:
    """Why it failed, or "". Redirects are not followed: alarms go only where they were sent."""
    from urllib import request

    opener = request.OpenerDirector()
    for handler in (request.ProxyHandler(), request.HTTPHandler(), request.HTTPSHandler()):
        opener.add_handler(handler)
    headers = {"Content-Type": "application/json", "User-Agent": "Trafoscope"}
    try:
        post = request.Request(url, body.encode(), headers)
        with opener.open(post, timeout=TIMEOUT_SECONDS) as answer:
            return "" if 200 <= answer.status < 300 else f"It answered with status {answer.status}"
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            return f"It did not answer within {TIMEOUT_SECONDS:g} s"
        return (
            f"It could not be reached: {getattr(cause, 'strerror', None) or type(cause).__name__}"
        )
