"""The mail server's settings. They are no document, since documents are logged and journalled."""

import json
from dataclasses import asdict, dataclass, field
from datetime import datetime

import sqlalchemy as sa

from analytics.records.store.alarm_schema import alarm_mail
from analytics.records.store.schema import log


@dataclass(frozen=True)
class Mail:
    host: str
    port: int = 587
    security: str = "starttls"
    user: str = ""
    password: str = field(default="", repr=False)
    sender: str = ""
    recipients: tuple[str, ...] = ()
    lowest_priority: str = "medium"
    digest_day: int | None = None
    """Monday is 0. None for no digest."""
    dashboard: str = ""
    """The address that links in a mail start with."""

    @property
    def account(self) -> tuple[str, int, str, str]:
        """What a password was given for."""
        return self.host, self.port, self.security, self.user


class Mailroom:
    """The mail settings inside one transaction."""

    def __init__(self, connection: sa.Connection) -> None:
        self._connection = connection

    def settings(self) -> Mail | None:
        if (row := self._connection.execute(sa.select(alarm_mail)).first()) is None:
            return None
        values = json.loads(row.settings)
        return Mail(**values | {"recipients": tuple(values["recipients"])}, password=row.password)

    def save(self, mail: Mail | None, digest_at: datetime | None, who: str, at: datetime) -> None:
        self._change(alarm_mail.delete())
        detail = "Alarm mail turned off"
        if mail is not None:
            values = asdict(mail)
            row = {"password": values.pop("password"), "digest_at": digest_at}
            self._connection.execute(alarm_mail.insert().values(**row, settings=json.dumps(values)))
            detail = f"Alarm mail goes through {mail.host} to {', '.join(mail.recipients)}"
        self._connection.execute(
            log.insert().values(at=at, who=who, action="save mail", detail=detail)
        )

    def set_password(self, password: str) -> None:
        self._change(alarm_mail.update().values(password=password))

    def digest_at(self) -> datetime | None:
        """When the next digest is due."""
        due: datetime | None = self._connection.scalar(sa.select(alarm_mail.c.digest_at))
        return due

    def move_digest(self, due: datetime, following: datetime) -> bool:
        """True for one caller only."""
        moved = alarm_mail.update().filter_by(digest_at=due).values(digest_at=following)
        return self._change(moved) == 1

    def _change(self, statement: sa.Executable) -> int:
        """SQLite would keep a replaced row in its file's free space, which backups copy."""
        if self._connection.dialect.name != "sqlite":
            return self._connection.execute(statement).rowcount
        before = self._connection.exec_driver_sql("PRAGMA secure_delete").scalar()
        self._connection.exec_driver_sql("PRAGMA secure_delete = 1")
        changed = self._connection.execute(statement).rowcount
        self._connection.exec_driver_sql(f"PRAGMA secure_delete = {before}")
        return changed
