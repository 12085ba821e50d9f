"""Who may do what: accounts, tokens and roles."""

from typing import TYPE_CHECKING

from analytics import late

if TYPE_CHECKING:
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
else:
    __getattr__ = late.names_of(__name__)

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
