"""Posts new alarms to an address that an administrator has set up.

A post is queued in the transaction that raises its alarms, so it outlasts a restart and is
queued once however many processes there are.
"""

import json
import uuid
from collections.abc import Iterator
from datetime import datetime, timedelta
from http.client import HTTPException
from typing import Any
from urllib.parse import urlsplit

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import wording
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.work.alarms import outgoing
from analytics.fleet.work.alarms.letters import one_line
from analytics.fleet.work.alarms.listing import LEVELS, alarm_records, worst_first
from analytics.fleet.work.alarms.outgoing import Outcome
from analytics.records.store import Store
from analytics.records.store.alarm_posts import Outbox, Post
from analytics.records.store.alarm_posts import Webhook as Webhook
from analytics.records.store.alarms import Alarm, Ledger

TIMEOUT_SECONDS = 10.0
RETRY_WAITS = tuple(timedelta(seconds=s) for s in (10, 60, 300, 1800, 3600, 4 * 3600, 12 * 3600))

FORMS = {
    "full": "Text and data, for programs",
    "text": "Text alone: Google Chat, Slack",
    "card": "Adaptive Card: Teams",
}

_ALARMS_A_POST = 100
_BYTES_A_POST = 26_000  # Teams takes 28 KB, and the rest is for the heading and the card.
_LETTERS_A_CHAT = 3_700  # A chat message shows about 4,000.
_LONGEST_TEXT = 600
_LEASE = timedelta(minutes=2)
_TOO_MANY_REQUESTS = 429


def load(store: Store | Workspace) -> Webhook | None:
    with _own(store).reading() as connection:
        return Outbox(connection).webhook()


def save(store: Store | Workspace, hook: Webhook, *, who: str) -> None:
    """An empty address turns the webhook off."""
    if hook.url:
        _check(hook)
    with _own(store).writing() as connection:
        Outbox(connection).set_webhook(hook if hook.url else None, who, now().to_pydatetime())


def queue(ledger: Ledger, hook: Webhook, alarms: list[Alarm], moment: datetime) -> None:
    """Many alarms at once, as after a first import, go out in few posts."""
    if not (rows := worst_first(alarms, hook.lowest_priority)):
        return
    for records in _parts(alarm_records(pd.DataFrame(rows)), hook.form):
        Outbox(ledger.connection).add(_body(_text(records), records), len(records), moment)


def deliver(store: Store, moment: datetime | None = None) -> None:
    """Try each post that is due, once, with the address and form as they are by then."""

    def send(post: Post) -> Outcome:
        if (hook := load(store)) is None:
            return Outcome("The webhook was turned off", final=True)
        return _post(hook.url, _shaped(post.body, hook.form))

    outgoing.deliver(store, "", send, RETRY_WAITS, _LEASE, moment)


def send_test(hook: Webhook) -> None:
    _check(hook)
    body = _body("Trafoscope: this is a test of the alarm webhook.", [])
    if error := _post(hook.url, _shaped(body, hook.form)).error:
        raise UserError(f"The test was not delivered. {error}.")


def recent_posts(store: Store | Workspace) -> pd.DataFrame:
    """Newest first: `queued_at`, `alarms`, `attempts`, `status` and `error`."""
    with _own(store).reading() as connection:
        return Outbox(connection).recent()


def _own(store: Store | Workspace) -> Store:
    return store.store if isinstance(store, Workspace) else store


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
    if hook.lowest_priority not in LEVELS:
        raise UserError(f"The lowest priority must be one of: {', '.join(LEVELS)}.")
    if hook.form not in FORMS:
        raise UserError(f"The form must be one of: {', '.join(FORMS)}.")


def _parts(records: list[dict[str, Any]], form: str) -> Iterator[list[dict[str, Any]]]:
    """As many alarms as fit into each post."""
    part: list[dict[str, Any]] = []
    size = letters = 0
    for record in records:
        if len(json.dumps(record)) > _BYTES_A_POST / 2:
            record = record | {key: _cut(record[key]) for key in ("message", "action")}
        line = _line(record)
        # In any form, a line takes less room than the line and its record do in the full one.
        own_size, own_letters = len(json.dumps([record, line])), len(line) + 1
        chat_is_full = form == "text" and letters + own_letters > _LETTERS_A_CHAT
        if part and (
            len(part) == _ALARMS_A_POST or size + own_size > _BYTES_A_POST or chat_is_full
        ):
            yield part
            part, size, letters = [], 0, 0
        part.append(record)
        size, letters = size + own_size, letters + own_letters
    yield part


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"


def _line(record: dict[str, Any]) -> str:
    subject = record["transformer"] or "Summary"
    return _inert(f"{subject} ({record['priority']}): {_cut(record['message'])}")


def _inert(text: str) -> str:
    """Chat tools read <…> and […](…) in `text` as a link or a mention."""
    return one_line(text).translate(str.maketrans("<>", "‹›")).replace("](", "] (")


def _text(records: list[dict[str, Any]]) -> str:
    head = f"Trafoscope: {wording.count(len(records), 'new alarm')} in {records[0]['fleet']}"
    return "\n".join([_inert(head), *map(_line, records)])


def _body(text: str, alarms: list[dict[str, Any]]) -> str:
    """`id` stays the same over retries, so that a receiver can drop a repeat."""
    return json.dumps({"id": uuid.uuid4().hex, "text": text, "alarms": alarms})


def _shaped(body: str, form: str) -> str:
    if form == "full":
        return body
    text = json.loads(body)["text"]
    if form == "text":
        return json.dumps({"text": text})
    # Unlike a TextBlock, a TextRun is never read as Markdown.
    runs = [{"type": "TextRun", "text": line} for line in text.split("\n")]
    runs[0]["weight"] = "Bolder"
    blocks = [{"type": "RichTextBlock", "inlines": [run]} for run in runs]
    card = {"type": "AdaptiveCard", "version": "1.2", "body": blocks}
    attachment = {"contentType": "application/vnd.microsoft.card.adaptive", "content": card}
    return json.dumps({"type": "message", "attachments": [attachment]})


def _post(url: str, body: str) -> Outcome:
    """Redirects are not followed: alarms go only where they were sent."""
    from urllib import request

    opener = request.OpenerDirector()
    for handler in (request.ProxyHandler(), request.HTTPHandler(), request.HTTPSHandler()):
        opener.add_handler(handler)
    headers = {"Content-Type": "application/json", "User-Agent": "Trafoscope"}
    try:
        post = request.Request(url, body.encode(), headers)
        with opener.open(post, timeout=TIMEOUT_SECONDS) as answer:
            status = answer.status
        problem = "" if 200 <= status < 300 else f"It answered with status {status}"
        return Outcome(problem, pause=status == _TOO_MANY_REQUESTS)
    except (OSError, HTTPException, ValueError) as error:
        cause = getattr(error, "reason", error)
        if isinstance(cause, TimeoutError):
            return Outcome(f"It did not answer within {TIMEOUT_SECONDS:g} s")
        return Outcome(
            f"It could not be reached: {getattr(cause, 'strerror', None) or type(cause).__name__}"
        )
