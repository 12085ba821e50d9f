"""Hands new alarms to each channel that is set up."""

from datetime import datetime

from analytics.fleet.work.alarms import mail, webhook
from analytics.records.store.alarm_mail import Mailroom
from analytics.records.store.alarm_posts import Outbox
from analytics.records.store.alarms import Alarm, Ledger


def announce(ledger: Ledger, alarms: list[Alarm], moment: datetime) -> None:
    """Call it in the transaction that raises the alarms, so that each is queued exactly once."""
    if hook := Outbox(ledger.connection).webhook():
        webhook.queue(ledger, hook, alarms, moment)
    if settings := Mailroom(ledger.connection).settings():
        mail.queue(ledger, settings, alarms, moment)
