"""DGA status 1 to 3 after IEEE C57.104-2019, and which limits decided it."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.changes import Changes
from analytics.methods.dga.gases import STATUS_GASES, Gases, checked, matrix, ratio
from analytics.methods.dga.limits import OXYGEN_RATIO, Limits, Rules, applicable_limits


@dataclass(frozen=True)
class Exceeded:
    """Which limits each gas exceeds. A value on a limit does not; a test lacking data passes.

    Each array has a row a unit or sample, and the columns H₂, CH₄, C₂H₆, C₂H₄, C₂H₂, CO and CO₂.

    Attributes
    ----------
    measured : ndarray of bool
        Whether the gas has a value.
    typical, high : ndarray of bool
        Its level is over Table 1, and over Table 2.
    delta : ndarray of bool
        Its rise since the sample before is over Table 3.
    rate : ndarray of bool
        Its rate is over Table 4.

    References
    ----------
    After IEEE C57.104-2019, Tables 1 to 4.
    """

    measured: Flags
    typical: Flags
    high: Flags
    delta: Flags
    rate: Flags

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
    """The DGA status of samples with no history, from levels alone.

    Parameters
    ----------
    gases : DataFrame or dict
        The five fault gases, `co`, `co2`, `o2` and `n2`, ppm. An unknown O₂/N₂ counts as over 0.2.
    age : ndarray
        Of the unit at each sample, years; NaN where unknown.
    rules : Rules
        The limits; `Rules()` has the standard's.

    Returns
    -------
    Exceeded
        Its `status` is 1 to 3.

    References
    ----------
    After IEEE C57.104-2019, Tables 1 and 2.
    """
    gases = checked(gases, (*STATUS_GASES, "o2", "n2"))
    level = matrix(gases, STATUS_GASES)
    limits = applicable_limits(ratio(gases, "o2", "n2") <= OXYGEN_RATIO, age, rules)
    none = np.zeros(level.shape, dtype=bool)
    return Exceeded(~np.isnan(level), level > limits.typical, level > limits.high, none, none)
