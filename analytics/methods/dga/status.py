"""DGA status 1 to 3 after IEEE C57.104-2019, and which limits decided it."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.changes import Changes
from analytics.methods.dga.gases import STATUS_GASES, Gases, matrix, ratio
from analytics.methods.dga.limits import OXYGEN_RATIO, Limits, Rules, applicable_limits


@dataclass(frozen=True)
class Exceeded:
    """Units × gases. A value exactly on a limit does not exceed it; a test lacking data passes."""

    measured: Flags
    typical: Flags
    """Table 1."""
    high: Flags
    """Table 2."""
    delta: Flags
    """Table 3."""
    rate: Flags
    """Table 4."""

    @property
    def by_gas(self) -> Floats:
        return np.select(
            [self.high | self.rate, self.typical | self.delta, self.measured], [3, 2, 1], np.nan
        )

    @property
    def status(self) -> Floats:
        """The worst gas decides; NaN with no gas measured."""
        return np.asarray(np.fmax.reduce(self.by_gas, axis=1))

    @property
    def needs_confirming(self) -> Flags:
        """A rise or rate is over its limit with every level typical: resample within a month."""
        return np.asarray((self.delta | self.rate).any(axis=1) & ~self.typical.any(axis=1))


def exceeded(changes: Changes, limits: Limits) -> Exceeded:
    rate = changes.rate
    return Exceeded(
        measured=~np.isnan(changes.level),
        typical=changes.held > limits.typical,
        high=changes.held > limits.high,
        delta=changes.delta > limits.delta,
        rate=(rate.rate > limits.rate(rate.span)) & (rate.gain > changes.least_gain),
    )


def exceeded_by_samples(gases: Gases, age: Floats, rules: Rules) -> Exceeded:
    """For samples with no history: levels alone. `age` is in years, NaN where unknown."""
    level = matrix(gases, STATUS_GASES)
    limits = applicable_limits(ratio(gases, "o2", "n2") <= OXYGEN_RATIO, age, rules)
    none = np.zeros(level.shape, dtype=bool)
    return Exceeded(~np.isnan(level), level > limits.typical, level > limits.high, none, none)
