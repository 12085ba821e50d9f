"""Levels, rises and rates from an on-line monitor's daily medians. The choices here are ours.

The standard's "latest 3 to 6 samples" is meant for lab samples, so rates come from medians over
periods. The level is a week's median, which noise hardly moves, until gassing is sudden.
"""

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.dga.changes import Changes, difference, fitted_rates
from analytics.methods.dga.gases import FAULT_GASES, STATUS_GASES
from analytics.methods.dga.limits import Limits, Rules
from analytics.methods.dga.series import History, Rebound, rebound_of
from analytics.methods.dga.windows import Window, median, window_of

_WEEK = 7
# Sudden gassing is measured against the days 3 to 16 before the latest.
_QUIET_PLACES = slice(-17, -3)
_QUIET_WITHIN_DAYS = 35
_TRUSTED_READINGS = 3
_HOLD_DAYS, _DEAD_BAND = 30, 1.1
_NOISE_MULTIPLE, _MAD_TO_SIGMA = 5, 1.4826


def monitor_changes(history: History, limits: Limits, rules: Rules) -> Changes:
    present = history.present
    before = history.window(~present, 2 * _WEEK)
    rebound = rebound_of(history, before, rules)
    days = history.window(present, max(int(rules.rise_days), _HOLD_DAYS) + _WEEK + 1)
    day, latest, first = days.day[..., -1], days.value[..., -1], days.count == 1

    trusted = first | (history.readings[history.last] >= _TRUSTED_READINGS)[:, None]
    confirmed = np.where(trusted, latest, np.minimum(latest, days.value[..., -2]))
    week = median(days.where(days.age < _WEEK).value[..., -_WEEK:])
    sudden = _sudden(days, _recent_high(history, days, confirmed), rebound, limits, rules)
    # Also before there are quiet days to compare with, a confirmed step is not averaged away.
    stepped = sudden | (confirmed - week > np.maximum(limits.delta, limits.typical))
    level = np.where(stepped, np.maximum(confirmed, week), week)

    reference_day, reference = _week_ending(days, days.place_before(rules.rise_days))
    quiet_day, quiet = _week_ending(days, days.place_before(3))
    nearer = sudden & (quiet < reference + rules.floors)
    reference = np.where(first, before.value[..., -1], np.where(nearer, quiet, reference))
    reference_day = np.where(first, before.day[..., -1], np.where(nearer, quiet_day, reference_day))
    rise = difference(level, rebound.lifted(reference_day, reference), reference)
    rise = np.where(_readable(level, rules), rise, np.minimum(rise, 0))

    held = _held(days, level)
    rate, trend = fitted_rates(_periods(history, rules), rebound, history.fell[history.last])
    return Changes(
        level=level,
        day=day,
        held=held,
        least_gain=_least_gain(held, limits),
        delta=np.where(first, np.nan, rise),
        rate=rate,
        trend=trend,
        reference=reference,
        reference_day=reference_day,
        rise=rise,
        no_history=days.count <= 3,
        rebound=rebound.covers(Window(day[..., None], level[..., None]))[..., 0],
        confirming=np.zeros(level.shape, dtype=bool),
        sudden=sudden,
        unconfirmed=np.where(latest > level, latest, np.nan),
    )


def _recent_high(history: History, days: Window, confirmed: Floats) -> Floats:
    """The highest trusted value of three days: one lower day does not end sudden gassing."""
    rows = np.maximum(history.last[:, None] - np.array([2, 1]), 0)
    trusted = (history.readings[rows] >= _TRUSTED_READINGS)[:, None, :] & (days.age[..., -3:-1] < 3)
    earlier: Floats = np.where(trusted, days.value[..., -3:-1], 0).max(axis=-1)
    return np.fmax(confirmed, earlier)


def _week_ending(days: Window, place: Integers) -> tuple[Floats, Floats]:
    """The day at `place`, and the median of the week of values that ends there."""
    places = place[..., None] - np.arange(_WEEK)
    values = np.take_along_axis(days.value, np.maximum(places, 0), axis=-1)
    return days.at(place)[0], median(np.where(places >= 0, values, np.nan))


def _sudden(days: Window, now: Floats, rebound: Rebound, limits: Limits, rules: Rules) -> Flags:
    """A step, or a week's slope, beyond Table 3, the monitor's own noise and its drift."""
    quiet = days.where(days.age <= _QUIET_WITHIN_DAYS).value[..., _QUIET_PLACES]
    base = median(quiet)
    # Day-to-day differences measure the noise even while the gas climbs.
    noise = _MAD_TO_SIGMA * median(abs(np.diff(quiet, axis=-1))) / np.sqrt(2)
    least = np.fmax(
        np.maximum(limits.delta, base * rules.steady_percent / 100), _NOISE_MULTIPLE * noise
    )
    slope = np.fmax(_theil_sen(days, back=0), _theil_sen(days, back=1))
    rise = np.fmax(now - base, _WEEK * slope)
    clear = now - rebound.lifted(days.day[..., -1], base) > least / 2
    watched = _readable(now, rules) & np.isin(STATUS_GASES, FAULT_GASES)
    return np.asarray((rise > least) & clear & watched)


def _readable(level: Floats, rules: Rules) -> Flags:
    """Acetylene near the detection limit wanders by more than its floor."""
    return level > 3 * rules.floors


def _least_gain(level: Floats, limits: Limits) -> Floats:
    """A monitor resolves drifts that no lab would see, and sound paper gives off CO and CO₂."""
    ageing = ~np.isin(STATUS_GASES, FAULT_GASES) & (level <= limits.typical)
    return np.where(ageing, np.inf, limits.delta)


def _held(days: Window, level: Floats) -> Floats:
    """The month's highest weekly median while the level is near it, so a limit does not chatter."""
    recent = days.where(days.age < _HOLD_DAYS + _WEEK).value
    weeks = np.lib.stride_tricks.sliding_window_view(recent, _WEEK, axis=-1)
    whole = ~np.isnan(weeks).any(axis=-1)
    peak: Floats = np.where(whole, np.sort(weeks, axis=-1)[..., _WEEK // 2], 0).max(axis=-1)
    return np.asarray(np.maximum(level, np.minimum(peak, level * _DEAD_BAND)))


def _theil_sen(days: Window, back: int) -> Floats:
    """The median slope of the week that ended some days back, ppm a day; it needs five days."""
    places = slice(-_WEEK - back, -back or None)
    week = Window(days.day[..., places], days.value[..., places])
    week = week.where(days.age[..., places] < _WEEK + back)
    early, late = np.triu_indices(_WEEK, 1)
    apart = np.maximum(week.day[..., late] - week.day[..., early], 1)
    slope = median((week.value[..., late] - week.value[..., early]) / apart)
    return np.where(week.count >= 5, slope, np.nan)


def _periods(history: History, rules: Rules) -> Window:
    """Medians over the finished periods of the present series.

    The periods are fixed in the calendar, so that a rate changes once a period and not daily.
    """
    period = history.day // rules.period_days
    rows = history.present & (period < period[history.last][history.unit])
    frame = pd.DataFrame(history.values[rows]).assign(day=history.day[rows])
    medians = frame.groupby([history.unit[rows], period[rows]]).median()
    unit, day = medians.index.get_level_values(0).to_numpy(int), medians.pop("day").to_numpy()
    return window_of(unit, day, medians.to_numpy(), len(history.units), 24)


def thinned(values: Floats, most: int) -> Integers:
    """The places of at most about `most` values that keep every peak, trough and both ends."""
    known = np.flatnonzero(~np.isnan(values))
    if len(known) <= most:
        return known
    size = -(-2 * len(known) // most)
    blocks = np.pad(known, (0, -len(known) % size), mode="edge").reshape(-1, size)
    extremes = np.column_stack([values[blocks].argmin(axis=1), values[blocks].argmax(axis=1)])
    return np.union1d(np.take_along_axis(blocks, extremes, axis=1), known[[0, -1]])
