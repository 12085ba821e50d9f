"""Mails new alarms, and a weekly digest, through a server that an administrator has set up."""

import json
import re
import uuid
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.work.alarms import letters, outgoing, smtp
from analytics.fleet.work.alarms.listing import LEVELS, worst_first
from analytics.fleet.work.alarms.outgoing import Outcome
from analytics.records.store.alarm_mail import Mail as Mail
from analytics.records.store.alarm_mail import Mailroom
from analytics.records.store.alarm_posts import Outbox, Post
from analytics.records.store.alarms import Alarm, Ledger

SECURITIES = {"starttls": "STARTTLS", "tls": "TLS", "none": "None"}
USUAL_PORTS = {"starttls": 587, "tls": 465, "none": 25}
DIGEST_HOUR = 6
"""In UTC."""
RETRY_DAYS = 7
RETRY_WAITS = tuple(timedelta(seconds=s) for s in (10, 60, 300, *[900] * (96 * RETRY_DAYS)))

_CHANNEL = "mail"
_ALARMS_A_MAIL = 200
_MOST_RECIPIENTS = 20
# Longer than the slowest exchange, in which each step and recipient takes the whole time limit.
_LEASE = timedelta(minutes=15)
_HOST = re.compile(r"[\w-]+(\.[\w-]+)*\.?|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]+", re.ASCII | re.I)
_ADDRESS = re.compile(r"[\w%+'=&#-]+(\.[\w%+'=&#-]+)*@[\w-]+(\.[\w-]+)*", re.ASCII)


def load(workspace: Workspace) -> Mail | None:
    """The settings without the password, which never leaves this module but for the server."""
    mail = _stored(workspace)
    return mail and replace(mail, password="")


def has_password(workspace: Workspace) -> bool:
    return bool((mail := _stored(workspace)) and mail.password)


def addresses(text: str) -> tuple[str, ...]:
    """From a list as people type it, or paste it from Outlook: `A. Name <a@example.org>; …`."""
    bare = re.sub(r"[^@;<>]*<([^<>]*)>", r" \1 ", re.sub(r"(@[\w.-]+)[,\s]+", r"\1;", text))
    return tuple(dict.fromkeys(filter(None, re.split(r"[,;\s]+", bare))))


def save(workspace: Workspace, mail: Mail, *, who: str) -> None:
    """An empty host turns mail off. An empty password keeps the saved one."""
    moment = now().to_pydatetime()
    with workspace.store.writing() as connection:
        room = Mailroom(connection)
        before, due = room.settings(), room.digest_at()
        if before is None or before.digest_day != mail.digest_day:
            due = None if mail.digest_day is None else _next_digest(mail.digest_day, moment)
        room.save(_checked(mail, before) if mail.host else None, due, who, moment)


def send_test(workspace: Workspace, mail: Mail) -> None:
    """With settings that need not be saved yet."""
    mail = _checked(mail, _stored(workspace))
    text = "This is a test. Trafoscope's alarms can reach you at this address.\n"
    if error := _send(mail, _body("Trafoscope: a test", text, now().to_pydatetime())).error:
        raise UserError(f"The test was not delivered. {error}.")


def queue(ledger: Ledger, mail: Mail, alarms: list[Alarm], moment: datetime) -> None:
    rows = worst_first(alarms, mail.lowest_priority)
    for start in range(0, len(rows), _ALARMS_A_MAIL):
        part = rows[start : start + _ALARMS_A_MAIL]
        body = _body(*letters.of_alarms(part, mail.dashboard), moment)
        Outbox(ledger.connection, _CHANNEL).add(body, len(part), moment)


def queue_digest(workspace: Workspace, moment: datetime | None = None) -> None:
    """If one is due. Weeks in which no server ran are made up for by a single digest."""
    moment = moment or now().to_pydatetime()
    with workspace.store.reading() as connection:
        mail, due = Mailroom(connection).settings(), Mailroom(connection).digest_at()
    if mail is None or mail.digest_day is None or due is None or due > moment:
        return
    views = [workspace.view(fleet.name) for fleet in workspace.fleets() if fleet.kind == "user"]
    if any(assessment_of(view).pending and not assessment_of(view).stalled for view in views):
        return
    body = _body(*letters.digest(views, mail.dashboard), moment)
    following = _next_digest(mail.digest_day, moment + timedelta(days=1))
    with workspace.store.writing() as connection:
        if Mailroom(connection).move_digest(due, following) and views:
            Outbox(connection, _CHANNEL).add(body, 0, moment)


def deliver(workspace: Workspace, moment: datetime | None = None) -> None:
    """Try each mail that is due, once, with the settings as they are by then."""

    def send(post: Post) -> Outcome:
        mail = _stored(workspace)
        return _send(mail, post.body) if mail else Outcome("Mail was turned off", final=True)

    outgoing.deliver(workspace.store, _CHANNEL, send, RETRY_WAITS, _LEASE, moment)


def recent_posts(workspace: Workspace) -> pd.DataFrame:
    """Newest first: `queued_at`, `alarms` (0 for a digest), `attempts`, `status` and `error`."""
    with workspace.store.reading() as connection:
        return Outbox(connection, _CHANNEL).recent()


def _stored(workspace: Workspace) -> Mail | None:
    with workspace.store.reading() as connection:
        return Mailroom(connection).settings()


def _checked(mail: Mail, saved: Mail | None) -> Mail:
    if not _HOST.fullmatch(mail.host):
        raise UserError("Give the mail server's name alone, such as smtp.example.org.")
    if not isinstance(mail.port, int) or not 0 < mail.port < 65536:
        raise UserError("The port must be a whole number from 1 to 65535.")
    if mail.security not in SECURITIES or mail.lowest_priority not in LEVELS:
        raise UserError("Choose the encryption and the lowest priority from their lists.")
    if mail.digest_day not in (None, *range(7)):
        raise UserError("Choose the digest's day from the list.")
    if not mail.sender or not 0 < len(mail.recipients) <= _MOST_RECIPIENTS:
        raise UserError(f"Give a sender, and from 1 to {_MOST_RECIPIENTS} recipients.")
    for address in (mail.sender, *mail.recipients):
        if not _ADDRESS.fullmatch(address) or len(address) > 254:
            raise UserError(f"“{address[:80]}” is not an address like name@example.org.")
    if not re.fullmatch(r"(https?://[!-~]+)?", mail.dashboard) or set(mail.dashboard) & set("?#"):
        raise UserError("The dashboard's address must be like https://plant.example.org.")
    return replace(mail, password=_password(mail, saved), dashboard=mail.dashboard.rstrip("/"))


def _password(mail: Mail, saved: Mail | None) -> str:
    if not mail.user:
        if mail.password:
            raise UserError("A password needs a user name.")
        return ""
    if mail.security == "none":
        raise UserError("A password is sent only under STARTTLS or TLS.")
    if not (mail.user + mail.password).isprintable():
        raise UserError("The user name and password cannot hold control characters.")
    # A saved password goes to no other server, where whoever typed its name could read it.
    kept = saved.password if saved and saved.account == mail.account else ""
    if not (mail.password or kept):
        raise UserError("Enter the password. A saved one holds only for the same server and user.")
    return mail.password or kept


def _next_digest(day: int, after: datetime) -> datetime:
    due = after.replace(hour=DIGEST_HOUR, minute=0, second=0, microsecond=0)
    due += timedelta(days=(day - due.weekday()) % 7)
    return due if due > after else due + timedelta(days=7)


def _body(subject: str, text: str, moment: datetime) -> str:
    date = moment.replace(tzinfo=UTC).isoformat()
    letter = {"key": uuid.uuid4().hex, "date": date, "subject": subject, "text": text}
    return json.dumps(letter | {"reached": []})


def _send(mail: Mail, body: str) -> Outcome:
    """To those recipients who do not have it yet."""
    letter = json.loads(body)
    waiting = [address for address in mail.recipients if address not in letter["reached"]]
    date = datetime.fromisoformat(letter["date"])
    message = smtp.compose(mail, letter["key"], date, letter["subject"], letter["text"])
    try:
        refused = smtp.send(mail, message, waiting) if waiting else {}
    except UserError as error:
        return Outcome(str(error))
    letter["reached"] += [address for address in waiting if address not in refused]
    causes = [f"{address} ({smtp.answer(*answer)})" for address, answer in refused.items()]
    # Where everyone is refused, the fault is more likely in the settings, which can be mended.
    final = bool(letter["reached"]) and all(code >= 500 for code, _ in refused.values())
    error_text = f"The server refused {', '.join(causes)}" if causes else ""
    return Outcome(error_text, final=final, body=json.dumps(letter))
