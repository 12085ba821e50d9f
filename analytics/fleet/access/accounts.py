"""Users, their sessions, and tokens for wall screens and scripts.

Passwords are kept as scrypt hashes. Tokens and session keys are 256 random bits, for which a
plain SHA-256 is enough. All of it lives in the store, so a revocation holds everywhere at once.
"""

import functools
import hashlib
import math
import secrets
from datetime import timedelta
from typing import Self

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.access.actors import LOCAL, Actor, Role
from analytics.fleet.core.services import Services
from analytics.records.store import Store
from analytics.records.store.database import utc_now
from analytics.records.store.plain import PlainTable, Row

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


class SignInError(UserError):
    """The name or the password is wrong; the message does not say which."""


class ThrottledError(SignInError):
    def __init__(self, wait: timedelta) -> None:
        self.seconds = max(1, math.ceil(wait.total_seconds()))
        super().__init__(f"Too many failed attempts. Try again in {-(-self.seconds // 60)} min.")


class Accounts:
    """User names are not case-sensitive. Each change is logged under `who`."""

    def __init__(self, store: Store) -> None:
        self._writing = store.writing
        self._users, self._tokens = PlainTable(store, "users"), PlainTable(store, "tokens")
        self._sessions = PlainTable(store, "sessions")
        self._attempts = PlainTable(store, "sign_in_attempts")

    @classmethod
    def of(cls, workspace: Services) -> Self:
        return cls(workspace.store)

    def users(self) -> pd.DataFrame:
        """Name, role, created (UTC) and has_password."""
        users = self._users.frame("name", "role", "created", "password_hash")
        users["has_password"] = users.pop("password_hash") != ""
        return users.sort_values("name", ignore_index=True)

    def add_user(self, name: str, role: str, password: str | None, *, who: str) -> None:
        """With no password, the user can come in only through a proxy that names them."""
        name, role = _checked_name(name).casefold(), _checked_role(role, USER_ROLES)
        hashed = "" if password is None else _hashed(password)
        with self._writing():
            if self._users.first(name=name):
                raise UserError(f"There is a user named “{name}” already.")
            self._users.insert(name=name, role=role, created=utc_now(), password_hash=hashed)
            self._users.log(who, "add user", f"“{name}” as {role}")

    def set_role(self, name: str, role: str, *, who: str) -> None:
        with self._writing():
            user = self._user(name)
            if _checked_role(role, USER_ROLES) == user.role:
                return
            self._keep_an_admin(user)
            self._users.update({"role": role}, name=user.name)
            self._users.log(who, "change role", f"“{user.name}” from {user.role} to {role}")

    def set_password(self, name: str, password: str, *, who: str) -> None:
        """This also signs the user out everywhere and lifts a block after failed attempts."""
        hashed = _hashed(password)
        with self._writing():
            name = self._user(name).name
            self._users.update({"password_hash": hashed}, name=name)
            for table in (self._sessions, self._attempts):
                table.delete(user_name=name)
            self._users.log(who, "set password", f"For “{name}”")

    def remove_user(self, name: str, *, who: str) -> None:
        with self._writing():
            user = self._user(name)
            self._keep_an_admin(user)
            self._users.delete(name=user.name)
            self._sessions.delete(user_name=user.name)
            self._users.log(who, "remove user", f"“{user.name}”")

    def verify(self, name: str, password: str, address: str) -> str:
        """The user's name as stored. Throttled by name and by the client's address."""
        attempt = {"user_name": _typed_name(name), "address": address}
        self._check_throttle(attempt)  # A flood of guesses must not queue for the lock.
        # Counted as failed before it is judged, so that guesses in parallel gain nothing.
        with self._writing():
            self._check_throttle(attempt)
            now = utc_now()
            self._attempts.expire("at", now - _THROTTLE_WINDOW)
            self._attempts.insert(**attempt, at=now)
            user = self._users.first(name=attempt["user_name"])
        if not _matches((user and user.password_hash) or _decoy(), password):
            raise SignInError("The name or the password is wrong.")
        self._attempts.delete(**attempt)
        return attempt["user_name"]

    def sign_in(self, name: str, password: str, address: str) -> str:
        """A new session's key."""
        name = self.verify(name, password, address)
        key, now = secrets.token_urlsafe(32), utc_now()
        with self._writing():
            self._sessions.expire("expires", now)
            self._sessions.insert(digest=_digest(key), user_name=name, expires=now + SESSION_LIFE)
        return key

    def sign_out(self, key: str) -> None:
        self._sessions.delete(digest=_digest(key))

    def by_session(self, key: str) -> Actor | None:
        session = self._sessions.first(digest=_digest(key))
        if session is None or session.expires <= utc_now():
            return None
        return _actor(self._users.first(name=session.user_name))

    def by_proxy(self, name: str) -> Actor:
        """Someone whom a trusted proxy has signed in: a viewer, unless listed with another role."""
        name = _typed_name(name)
        return _actor(self._users.first(name=name)) or Actor(name, Role.VIEWER)

    def by_token(self, token: str) -> Actor | None:
        return _actor(self._tokens.first(digest=_digest(token)), _TOKEN_MARK)

    def tokens(self) -> pd.DataFrame:
        """Name, role, created (UTC) and created_by."""
        tokens = self._tokens.frame("name", "role", "created", "created_by")
        return tokens.sort_values("name", ignore_index=True)

    def create_token(self, name: str, role: str, *, who: str) -> str:
        """The token itself, which cannot be shown again."""
        name, token = _checked_name(name), f"tfs_{secrets.token_urlsafe(32)}"
        row = {"name": name, "role": _checked_role(role, TOKEN_ROLES), "digest": _digest(token)}
        with self._writing():
            if self._tokens.first(name=name):
                raise UserError(f"There is a token named “{name}” already.")
            self._tokens.insert(**row, created=utc_now(), created_by=who)
            self._tokens.log(who, "create token", f"“{name}” as {role}")
        return token

    def revoke_token(self, name: str, *, who: str) -> None:
        with self._writing():
            if not self._tokens.delete(name=name):
                raise UserError(f"There is no token named “{name}”.")
            self._tokens.log(who, "revoke token", f"“{name}”")

    def _user(self, name: str) -> Row:
        if (user := self._users.first(name=_typed_name(name))) is None:
            raise UserError(f"There is no user named “{name}”.")
        return user

    def _keep_an_admin(self, user: Row) -> None:
        if [admin.name for admin in self._users.rows(role="admin")] == [user.name]:
            raise UserError(f"“{user.name}” is the only admin. Make someone else an admin first.")

    def _check_throttle(self, attempt: dict[str, str]) -> None:
        for keys, allowed in _FAILURES_ALLOWED.items():
            failed = sorted(row.at for row in self._attempts.rows(**{k: attempt[k] for k in keys}))
            if len(failed) >= allowed and failed[-allowed] + _THROTTLE_WINDOW > (now := utc_now()):
                raise ThrottledError(failed[-allowed] + _THROTTLE_WINDOW - now)


def _actor(row: Row | None, mark: str = "") -> Actor | None:
    return None if row is None else Actor(mark + row.name, Role[row.role.upper()])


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
    from werkzeug.security import generate_password_hash  # It brings a whole web server.

    return generate_password_hash(password, method="scrypt")


def _matches(hashed: str, password: str) -> bool:
    from werkzeug.security import check_password_hash

    return check_password_hash(hashed, password)


@functools.cache
def _decoy() -> str:
    """Checked for an unknown name, so that the time taken does not tell which names exist."""
    return _hashed(secrets.token_urlsafe(32))


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
