"""The webhook's address, and the posts and mails that wait to be delivered."""

from dataclasses import dataclass
from datetime import datetime

import pandas as pd
import sqlalchemy as sa

from analytics.records.store.alarm_schema import alarm_posts, alarm_webhook
from analytics.records.store.alarms import last_id
from analytics.records.store.schema import log

_SETTLED_KEPT = 200
_RECENT = 20


@dataclass(frozen=True)
class Webhook:
    url: str
    lowest_priority: str = "low"
    form: str = "full"


@dataclass(frozen=True)
class Post:
    id: int
    body: str
    attempts: int
    due_at: datetime


class Outbox:
    """One channel's posts, and the webhook's address, inside one transaction."""

    def __init__(self, connection: sa.Connection, channel: str = "") -> None:
        self._connection = connection
        self._channel = channel
        self._mine = sa.func.coalesce(alarm_posts.c.channel, "") == channel

    def webhook(self) -> Webhook | None:
        row = self._connection.execute(sa.select(alarm_webhook)).first()
        return None if row is None else Webhook(row.url, row.lowest_priority, row.form or "full")

    def set_webhook(self, hook: Webhook | None, who: str, moment: datetime) -> None:
        """An address often holds a secret key, so the change log does not repeat it."""
        self._connection.execute(alarm_webhook.delete())
        if hook is not None:
            self._connection.execute(alarm_webhook.insert(), vars(hook))
        detail = "Alarm webhook turned off" if hook is None else "Alarm webhook set"
        self._connection.execute(
            log.insert().values(at=moment, who=who, action="save webhook", detail=detail)
        )

    def add(self, body: str, alarms: int, moment: datetime) -> None:
        post_id = last_id(self._connection, alarm_posts) + 1
        post = {"id": post_id, "body": body, "alarms": alarms, "attempts": 0, "error": ""}
        self._connection.execute(
            alarm_posts.insert().values(
                **post, channel=self._channel, queued_at=moment, due_at=moment
            )
        )
        old = alarm_posts.c.due_at.is_(None) & (alarm_posts.c.id <= post_id - _SETTLED_KEPT)
        self._connection.execute(alarm_posts.delete().where(old))

    def due(self, moment: datetime) -> list[Post]:
        posts = alarm_posts.c
        query = sa.select(posts.id, posts.body, posts.attempts, posts.due_at)
        found = self._connection.execute(
            query.where(self._mine, posts.due_at <= moment).order_by(posts.id)
        )
        return [Post(*row) for row in found]

    def take(self, post: Post, until: datetime) -> bool:
        """True for one caller only. If that one dies, the post is due again at `until`."""
        untaken = alarm_posts.update().filter_by(id=post.id, due_at=post.due_at)
        return self._connection.execute(untaken.values(due_at=until)).rowcount == 1

    def settle(
        self, post: Post, error: str, retry_at: datetime | None, body: str | None = None
    ) -> None:
        outcome = {"attempts": post.attempts + 1, "error": error, "due_at": retry_at}
        outcome["body"] = body or post.body
        self._connection.execute(alarm_posts.update().filter_by(id=post.id).values(outcome))

    def recent(self) -> pd.DataFrame:
        posts = alarm_posts.c
        status = sa.case(
            (posts.due_at.is_not(None), "waiting"), (posts.error == "", "delivered"), else_="failed"
        )
        shown = (posts.queued_at, posts.alarms, posts.attempts, status.label("status"), posts.error)
        query = sa.select(*shown).where(self._mine).order_by(posts.id.desc()).limit(_RECENT)
        found = self._connection.execute(query)
        return pd.DataFrame(found.all(), columns=list(found.keys()))
