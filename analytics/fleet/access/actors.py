"""Who is asking, and what they may do."""

from dataclasses import dataclass
from enum import IntEnum


class Role(IntEnum):
    """Each role may do all that the ones before it may."""

    PUBLIC = 0
    WALL = 1
    VIEWER = 2
    ENGINEER = 3
    ADMIN = 4


@dataclass(frozen=True)
class Actor:
    name: str
    role: Role

    def may(self, role: Role) -> bool:
        return self.role >= role


LOCAL = Actor("local user", Role.ADMIN)
"""Whoever sits at the machine: the command line, or a browser where no sign-in is needed."""
