"""How urgent a unit's gases are. These rules are ours; the standards rank gas, not urgency."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.dga.changes import Changes
from analytics.methods.dga.gases import STATUS_GASES
from analytics.methods.dga.limits import FOUR_MONTHS, Limits, Rules, as_array
from analytics.methods.dga.status import Exceeded

NORMAL, WATCH, INVESTIGATE, ACT_NOW = 1, 2, 3, 4

_GAS = np.array(STATUS_GASES)
ACUTE = np.isin(_GAS, ("h2", "ch4", "c2h4", "c2h2"))
# IEEE C57.104-2019's examples of results that call for investigation at once.
_EXTREME_ETHANE, _EXTREME_ETHYLENE_RISE = 1000, 200


@dataclass(frozen=True)
class Urgency:
    """Units × gases."""

    by_gas: Integers
    """NORMAL to ACT_NOW."""
    jumped: Flags
    """Up from its reference by more than Table 3 and more than scatter."""
    climbing: Flags
    """Its trend is beyond Table 4 and more than scatter."""
    condition_4: Flags
    arcing: Flags
    """Acetylene is high and has jumped."""
    extreme: Flags
    unconfirmed: Flags
    """A monitor's latest reading would be ACT_NOW if the next confirms it."""

    @cached_property
    def level(self) -> Integers:
        return np.asarray(self.by_gas.max(axis=1, initial=NORMAL))


def urgency(changes: Changes, over: Exceeded, limits: Limits, rules: Rules) -> Urgency:
    """More gas in the latest sample never lowers the result."""
    level, trend = changes.level, changes.trend
    scatter = rules.steady_percent / 100
    jumped = changes.rise > np.maximum(limits.delta, scatter * changes.reference)
    long_enough = trend.span >= FOUR_MONTHS
    fast = np.where(long_enough, trend.rate > limits.rate(trend.span), trend.gain > limits.delta)
    climbing = fast & (trend.gain > np.maximum(changes.least_gain, scatter * trend.base))
    rising = jumped | climbing | changes.sudden

    condition_4 = level > as_array(rules.conditions)[:, -1]
    active = (rising | changes.no_history) & ~changes.rebound
    arcing = _arcing(level, changes.rise, rules)
    extreme = ((_GAS == "c2h6") & (level >= _EXTREME_ETHANE)) | (
        (_GAS == "c2h4") & (changes.rise >= _EXTREME_ETHYLENE_RISE)
    )

    # One gas on the rise is enough to deny that the unit is stable.
    at_rest = ~rising.any(axis=1, keepdims=True)
    stable = changes.rebound | (at_rest & long_enough & (trend.count >= 3))
    unconfirmed = _would_be_acute(changes, limits, rules) & ~(arcing | (condition_4 & active))
    status = over.by_gas
    by_gas = np.select(
        [
            (ACUTE & condition_4 & active) | arcing,
            ((status == 3) & ~stable) | extreme | changes.sudden | unconfirmed,
            status >= 2,
        ],
        [ACT_NOW, INVESTIGATE, WATCH],
        default=NORMAL,
    )
    return Urgency(by_gas, jumped, climbing, condition_4, arcing, extreme, unconfirmed)


def _arcing(level: Floats, rise: Floats, rules: Rules) -> Flags:
    high = (_GAS == "c2h2") & (level > rules.acetylene_level)
    return np.asarray(high & (rise >= rules.acetylene_rise))


def _would_be_acute(changes: Changes, limits: Limits, rules: Rules) -> Flags:
    latest = changes.unconfirmed
    step = latest - changes.level
    leap = (latest > as_array(rules.conditions)[:, -1]) & (step > limits.delta + changes.level / 2)
    return ACUTE & (leap | _arcing(latest, step, rules))
