"""Limits that a fleet has changed decide under either set of verdict rules."""

from dataclasses import replace

import numpy as np

from analytics.methods.arrays import Floats, Integers
from analytics.methods.dga.changes import Changes
from analytics.methods.dga.limits import Limits, Rules, applicable_limits
from analytics.methods.dga.status import Exceeded, exceeded
from analytics.methods.dga.urgency import ACT_NOW, NORMAL, Urgency, urgency


def bounds(
    changes: Changes, over: Exceeded, limits: Limits, urgent: Urgency, age: Floats, rules: Rules
) -> tuple[Integers, Integers]:
    """The least and the most urgency of each gas that the fleet's own limits leave.

    `over`, `limits` and `urgent` are by those limits. A gas that exceeds a tightened limit is at
    least as urgent as its status makes it; one that a loosened limit relieves is at most so.
    """
    least, most = np.full_like(urgent.by_gas, NORMAL), np.full_like(urgent.by_gas, ACT_NOW)
    usual = Rules()
    if replace(rules, amounts=usual.amounts, fluid_limits=usual.fluid_limits) == usual:
        return least, most
    standard = applicable_limits(limits.low_oxygen, age, usual)
    was_over = exceeded(changes, standard)
    was = urgency(changes, was_over, standard, usual).by_gas
    span = changes.rate.span
    tightened = (
        (over.typical & (limits.typical < standard.typical))
        | (over.high & (limits.high < standard.high))
        | (over.delta & (limits.delta < standard.delta))
        | (over.rate & (limits.rate(span) < standard.rate(span)))
    )
    relieved = (was_over.typical & ~over.typical) | (was_over.high & ~over.high)
    now = urgent.by_gas
    return (
        np.where(tightened | (now > was), now, least),
        np.where(relieved | (now < was), now, most),
    )
