"""Users, their sessions, and tokens for wall screens and scripts.

Passwords are kept as scrypt hashes. Tokens and session keys are 256 random bits, for which a
plain SHA-256 is enough. All of it lives in the store, so a revocation holds everywhere at once.
"""

import functools
import hashlib
import math
import secrets
from datetime import timedelta
from typing import Any

import pandas as pd
import sqlalchemy as sa
from werkzeug.security import check_password_hash, generate_password_hash

from analytics.errors import UserError
from analytics.fleet.access.actors import LOCAL, Actor, Role
from analytics.records.store import Store, schema
from analytics.records.store.change import write_log
from analytics.records.store.database import utc_now
from analytics.records.store.queries import small_frame

USER_ROLES = ("viewer", "engineer", "admin")
TOKEN_ROLES = ("wall", "viewer", "engineer")
SHORTEST_PASSWORD = 10
SESSION_LIFE = timedelta(days=7)

_LONGEST_NAME = 100
_TOKEN_MARK = "token:"
_THROTTLE_WINDOW = timedelta(minutes=15)
# Failures allowed in that window. The limit for a name alone is high, so that a stranger cannot
# lock its owner out with a few guesses.
_FAILURES_ALLOWED = {("user_name", "address"): 5, ("address",): 30, ("user_name",): 100}

_USERS, _TOKENS, _SESSIONS = schema.users, schema.tokens, schema.sessions
_ATTEMPTS = schema.sign_in_attempts


class SignInError(UserError):
    """The name or the password is wrong; the message does not say which."""


class ThrottledError(SignInError):
    def __init__(self, wait: timedelta) -> None:
        self.seconds = max(1, math.ceil(wait.total_seconds()))
        super().__init__(f"Too many failed attempts. Try again in {-(-self.seconds // 60)} min.")


class Accounts:
    """User names are not case-sensitive. Each change is logged under `who`."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def users(self) -> pd.DataFrame:
        """Name, role, created (UTC) and has_password."""
        has_password = (_USERS.c.password_hash != "").label("has_password")
        return self._listed(sa.select(*_USERS.c["name", "role", "created"], has_password))

    def add_user(self, name: str, role: str, password: str | None, *, who: str) -> None:
        """With no password, the user can come in only through a proxy that names them."""
        name = _checked_name(name).casefold()
        row = {"name": name, "role": _checked_role(role, USER_ROLES), "created": utc_now()}
        hashed = "" if password is None else _hashed(password)
        with self._store.writing() as connection:
            if _find(connection, _USERS, name):
                raise UserError(f"There is a user named “{name}” already.")
            connection.execute(_USERS.insert().values(**row, password_hash=hashed))
            write_log(connection, who, "add user", f"“{name}” as {role}")

    def set_role(self, name: str, role: str, *, who: str) -> None:
        with self._store.writing() as connection:
            user = _user(connection, name)
            if _checked_role(role, USER_ROLES) == user.role:
                return
            _keep_an_admin(connection, user)
            connection.execute(_USERS.update().filter_by(name=user.name).values(role=role))
            write_log(connection, who, "change role", f"“{user.name}” from {user.role} to {role}")

    def set_password(self, name: str, password: str, *, who: str) -> None:
        """This also signs the user out everywhere and lifts a block after failed attempts."""
        hashed = _hashed(password)
        with self._store.writing() as connection:
            name = _user(connection, name).name
            connection.execute(_USERS.update().filter_by(name=name).values(password_hash=hashed))
            for table in (_SESSIONS, _ATTEMPTS):
                connection.execute(table.delete().filter_by(user_name=name))
            write_log(connection, who, "set password", f"For “{name}”")

    def remove_user(self, name: str, *, who: str) -> None:
        with self._store.writing() as connection:
            user = _user(connection, name)
            _keep_an_admin(connection, user)
            connection.execute(_USERS.delete().filter_by(name=user.name))
            connection.execute(_SESSIONS.delete().filter_by(user_name=user.name))
            write_log(connection, who, "remove user", f"“{user.name}”")

    def verify(self, name: str, password: str, address: str) -> str:
        """The user's name as stored. Throttled by name and by the client's address."""
        attempt = {"user_name": _typed_name(name), "address": address}
        with self._store.reading() as connection:
            _check_throttle(connection, attempt)  # A flood of guesses must not queue for the lock.
        # Counted as failed before it is judged, so that guesses in parallel gain nothing.
        with self._store.writing() as connection:
            _check_throttle(connection, attempt)
            now = utc_now()
            connection.execute(_ATTEMPTS.delete().where(_ATTEMPTS.c.at < now - _THROTTLE_WINDOW))
            connection.execute(_ATTEMPTS.insert().values(**attempt, at=now))
            user = _find(connection, _USERS, attempt["user_name"])
        if not check_password_hash((user and user.password_hash) or _decoy(), password):
            raise SignInError("The name or the password is wrong.")
        with self._store.writing() as connection:
            connection.execute(_ATTEMPTS.delete().filter_by(**attempt))
        return attempt["user_name"]

    def sign_in(self, name: str, password: str, address: str) -> str:
        """A new session's key."""
        name = self.verify(name, password, address)
        key, now = secrets.token_urlsafe(32), utc_now()
        session = {"digest": _digest(key), "user_name": name, "expires": now + SESSION_LIFE}
        with self._store.writing() as connection:
            connection.execute(_SESSIONS.delete().where(_SESSIONS.c.expires < now))
            connection.execute(_SESSIONS.insert(), session)
        return key

    def sign_out(self, key: str) -> None:
        with self._store.writing() as connection:
            connection.execute(_SESSIONS.delete().filter_by(digest=_digest(key)))

    def by_session(self, key: str) -> Actor | None:
        query = sa.select(*_USERS.c["name", "role"]).where(
            _SESSIONS.c.user_name == _USERS.c.name,
            _SESSIONS.c.digest == _digest(key),
            _SESSIONS.c.expires > utc_now(),
        )
        return self._actor(query)

    def by_proxy(self, name: str) -> Actor:
        """Someone whom a trusted proxy has signed in: a viewer, unless listed with another role."""
        name = _typed_name(name)
        listed = self._actor(sa.select(*_USERS.c["name", "role"]).filter_by(name=name))
        return listed or Actor(name, Role.VIEWER)

    def by_token(self, token: str) -> Actor | None:
        query = sa.select(*_TOKENS.c["name", "role"]).filter_by(digest=_digest(token))
        return self._actor(query, _TOKEN_MARK)

    def tokens(self) -> pd.DataFrame:
        """Name, role, created (UTC) and created_by."""
        return self._listed(sa.select(*_TOKENS.c["name", "role", "created", "created_by"]))

    def create_token(self, name: str, role: str, *, who: str) -> str:
        """The token itself, which cannot be shown again."""
        name, token = _checked_name(name), f"tfs_{secrets.token_urlsafe(32)}"
        row = {"name": name, "role": _checked_role(role, TOKEN_ROLES), "digest": _digest(token)}
        with self._store.writing() as connection:
            if _find(connection, _TOKENS, name):
                raise UserError(f"There is a token named “{name}” already.")
            connection.execute(_TOKENS.insert().values(**row, created=utc_now(), created_by=who))
            write_log(connection, who, "create token", f"“{name}” as {role}")
        return token

    def revoke_token(self, name: str, *, who: str) -> None:
        with self._store.writing() as connection:
            if not connection.execute(_TOKENS.delete().filter_by(name=name)).rowcount:
                raise UserError(f"There is no token named “{name}”.")
            write_log(connection, who, "revoke token", f"“{name}”")

    def _actor(self, query: sa.Select[Any], mark: str = "") -> Actor | None:
        with self._store.reading() as connection:
            row = connection.execute(query).first()
        return None if row is None else Actor(mark + row.name, Role[row.role.upper()])

    def _listed(self, query: sa.Select[Any]) -> pd.DataFrame:
        with self._store.reading() as connection:
            return small_frame(connection, query).sort_values("name", ignore_index=True)


def _find(connection: sa.Connection, table: sa.Table, name: str) -> sa.Row[Any] | None:
    return connection.execute(sa.select(table).filter_by(name=name)).first()


def _user(connection: sa.Connection, name: str) -> sa.Row[Any]:
    if (user := _find(connection, _USERS, _typed_name(name))) is None:
        raise UserError(f"There is no user named “{name}”.")
    return user


def _keep_an_admin(connection: sa.Connection, user: sa.Row[Any]) -> None:
    admins = connection.scalars(sa.select(_USERS.c.name).filter_by(role="admin")).all()
    if admins == [user.name]:
        raise UserError(f"“{user.name}” is the only admin. Make someone else an admin first.")


def _check_throttle(connection: sa.Connection, attempt: dict[str, str]) -> None:
    for keys, allowed in _FAILURES_ALLOWED.items():
        query = sa.select(_ATTEMPTS.c.at).filter_by(**{key: attempt[key] for key in keys})
        oldest = connection.scalar(
            query.order_by(_ATTEMPTS.c.at.desc()).offset(allowed - 1).limit(1)
        )
        if oldest is not None and (wait := oldest + _THROTTLE_WINDOW - utc_now()) > timedelta(0):
            raise ThrottledError(wait)


def _typed_name(name: str) -> str:
    return "".join(filter(str.isprintable, name.strip().casefold()[: 3 * _LONGEST_NAME]))


def _checked_name(name: str) -> str:
    name = name.strip()
    if not (0 < len(name) <= _LONGEST_NAME and name.isprintable()):
        raise UserError(f"A name has 1 to {_LONGEST_NAME} characters, on one line.")
    # The change log must not be able to mistake one for the other.
    if name.casefold() == LOCAL.name or name.casefold().startswith(_TOKEN_MARK):
        raise UserError(f"The name “{name}” is reserved.")
    return name


def _checked_role(role: str, roles: tuple[str, ...]) -> str:
    if role not in roles:
        raise UserError(f"The role is one of {', '.join(roles)}, not “{role}”.")
    return role


def _hashed(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise UserError(f"A password needs at least {SHORTEST_PASSWORD} characters.")
    return generate_password_hash(password, method="scrypt")


@functools.cache
def _decoy() -> str:
    """Checked for an unknown name, so that the time taken does not tell which names exist."""
    return _hashed(secrets.token_urlsafe(32))


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
