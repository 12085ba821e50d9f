"""The columns of a file that has one row for each test."""

from functools import lru_cache

from analytics.records.aliases import section
from analytics.records.readers.notation.units import split_unit
from analytics.records.readers.notation.words import fold, listed, root

_ROLES = {role: listed("roles", role) for role in section("roles")}


@lru_cache(maxsize=10_000)
def role_of(header: str) -> str | None:
    """Whether a header stands over test names, values, units or "<" signs."""
    names = (root(header), root(split_unit(fold(header))[0]))
    return next((role for name in names for role, known in _ROLES.items() if name in known), None)
