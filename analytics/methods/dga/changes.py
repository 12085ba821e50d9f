"""Levels, rises and rates of each unit's gases, from lab samples (IEEE C57.104-2019, 6.1)."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.limits import FOUR_MONTHS, TWO_YEARS, Limits, Rules
from analytics.methods.dga.series import History, Rebound, rebound_of
from analytics.methods.dga.windows import Fit, Window, least_squares

_DEPTH = 24
_CONFIRM_WITHIN_DAYS = 31
# Ours: samples this close to the first only confirm it.
_NO_HISTORY_DAYS = 7


@dataclass(frozen=True)
class Changes:
    """Arrays of units × STATUS_GASES, in ppm and days since 1970. NaN where data are lacking."""

    level: Floats
    """Each gas's latest value in the present series, which a partial sample leaves standing."""
    day: Floats
    held: Floats
    """What is set against Tables 1 and 2: the level, or a monitor's recent peak just above it."""
    least_gain: Floats
    """A rate counts only if it adds more than this over its span."""
    delta: Floats
    """The standard's change since the previous sample."""
    rate: Fit
    """The standard's rate, from the latest 3 to 6 samples over 4 to 24 months."""
    trend: Fit
    """The same line, drawn through whatever there is where the standard gives no rate."""
    reference: Floats
    reference_day: Floats
    """The earlier value that the verdict measures a rise from."""
    rise: Floats
    """Level less reference, less any rebound."""
    no_history: Flags
    """Its series is too short to show whether the gas is rising."""
    rebound: Flags
    """The level is no more than what comes back from the paper after a degassing."""
    confirming: Flags
    """The latest sample checks a suspect rise, and stands in its place."""
    sudden: Flags
    unconfirmed: Floats
    """A monitor's latest value, where too few readings back it for it to be the level."""


def lab_changes(history: History, limits: Limits, rules: Rules) -> Changes:
    present = history.present
    before = history.window(~present, 2)
    rebound = rebound_of(history, before, rules)
    window = history.window(present, _DEPTH)
    confirming = _confirming(window, limits)
    window = window.without(confirming[..., None] & window.last(2) & ~window.last(1))
    day, level = window.day[..., -1], window.value[..., -1]
    previous_day, previous = window.day[..., -2], window.value[..., -2]

    earlier_day, earlier = window.at(window.place_before(rules.rise_days))
    lower = earlier < previous
    reference, reference_day = (
        np.where(lower, earlier, previous),
        np.where(lower, earlier_day, previous_day),
    )
    # More gas than before a degassing is a rise, however much the degassing took away.
    first = window.count == 1
    reference = np.where(first, before.value[..., -1], reference)
    reference_day = np.where(first, before.day[..., -1], reference_day)

    rate, trend = fitted_rates(window, rebound, history.fell[history.last])
    return Changes(
        level=level,
        day=day,
        held=level,
        least_gain=np.broadcast_to(rules.floors, level.shape),
        delta=difference(level, rebound.lifted(previous_day, previous), previous),
        rate=rate,
        trend=trend,
        reference=reference,
        reference_day=reference_day,
        rise=difference(level, rebound.lifted(reference_day, reference), reference),
        no_history=first | (day - history.day[history.start, None] <= _NO_HISTORY_DAYS),
        rebound=rebound.covers(window)[..., -1],
        confirming=confirming,
        sudden=np.zeros(level.shape, dtype=bool),
        unconfirmed=np.full(level.shape, np.nan),
    )


def difference(level: Floats, lifted: Floats, earlier: Floats) -> Floats:
    """The signed change. A rise within the rebound is none; binary noise is removed."""
    return np.maximum(level - lifted, np.minimum(level - earlier, 0)).round(9)


def fitted_rates(window: Window, rebound: Rebound, just_fell: Flags) -> tuple[Fit, Fit]:
    """The standard's rate and our trend. Neither spans a degassing or takes in its rebound."""
    window = window.without(rebound.covers(window) & ~window.last(1))
    age, unbroken = window.age, ~just_fell[:, None]
    standard = window.last(6) & (age <= TWO_YEARS)
    fit = least_squares(window, standard)
    enough = (fit.count >= 3) & (fit.span >= FOUR_MONTHS)
    # Rare samples reach back past two years, and frequent ones past six samples.
    still_short = (np.roll(age, -1, axis=-1) < FOUR_MONTHS) & (age <= TWO_YEARS)
    wider = (window.last(3) | still_short) & ~enough[..., None]
    trend = least_squares(window, standard | wider)
    return (
        replace(fit, rate=np.where(enough & unbroken, fit.rate, np.nan)),
        replace(trend, rate=np.where(unbroken, trend.rate, np.nan)),
    )


def _confirming(window: Window, limits: Limits) -> Flags:
    """Whether the latest value follows, within a month, a rise over Table 3 at typical levels."""
    suspect = window.value[..., -2]
    typical = ~(suspect > limits.typical).any(axis=1, keepdims=True)
    jumped = np.round(suspect - window.value[..., -3], 9) > limits.delta
    prompt = window.day[..., -1] - window.day[..., -2] <= _CONFIRM_WITHIN_DAYS
    return np.asarray(typical & jumped & prompt)
