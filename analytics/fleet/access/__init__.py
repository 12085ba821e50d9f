"""Who may do what: accounts, tokens and roles."""

from analytics.fleet.access.accounts import (
    SESSION_LIFE,
    SHORTEST_PASSWORD,
    TOKEN_ROLES,
    USER_ROLES,
    Accounts,
    SignInError,
    ThrottledError,
)
from analytics.fleet.access.actors import LOCAL, Actor, Role

__all__ = [
    "LOCAL",
    "SESSION_LIFE",
    "SHORTEST_PASSWORD",
    "TOKEN_ROLES",
    "USER_ROLES",
    "Accounts",
    "Actor",
    "Role",
    "SignInError",
    "ThrottledError",
]
