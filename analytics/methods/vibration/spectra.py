"""From waveforms or spectral lines to velocity bands, and from bands to RMS and RMSD.

A band spectrum has one row a sensor and one column a band; it holds the RMS velocity, in mm/s,
within each 2.5 Hz band from 2.5 to 2000 Hz (Hu et al., section 3.1).
"""

import numpy as np

from analytics.methods.arrays import Flags, Floats
from analytics.methods.checks import possible

BAND_HZ = 2.5
BANDS_HZ = BAND_HZ * np.arange(1, 801)
"""The middle of each of the 800 bands, Hz."""
MIN_SECONDS = 1 / BAND_HZ
"""A shorter record cannot resolve one band."""

_SEGMENT_SECONDS = 8.0
_MAINS_DRIFT = 0.004  # 0.2 Hz in 50


def waveform_bands(samples: Floats, rate: float, *, acceleration: bool) -> Floats:
    """One sensor's bands from its waveform.

    Overlapping segments lose their offset and drift, take a Hann window and are averaged
    (Welch's method). A band keeps the power within it, so the result depends neither on the
    record's length nor on where a tone falls between the lines.

    Parameters
    ----------
    samples : ndarray
        Velocity in mm/s, or acceleration in mm/s².
    rate : float
        Samples a second, Hz.
    acceleration : bool
        Whether the samples are of acceleration, which is integrated.

    Returns
    -------
    ndarray
        RMS velocity in each band of `BANDS_HZ`, mm/s.

    References
    ----------
    The bands are those of Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section
    3.1; the way to them is ours.
    """
    padded = round(_SEGMENT_SECONDS * rate)  # so that a short record also has many lines a band
    length = min(len(samples), padded)
    ramp = np.linspace(-1, 1, length)
    window = np.hanning(length + 1)[:-1]
    segments = int(np.ceil(4 * (len(samples) / length - 1))) + 1
    power = np.zeros(padded // 2 + 1)
    for start in np.linspace(0, len(samples) - length, segments).astype(int):
        segment = samples[start : start + length].astype(float)
        # Weighted by the window, or the ends of a strong tone would pass for drift.
        offset = window @ segment / window.sum()
        drift = (window * ramp) @ (segment - offset) / ((window * ramp) @ ramp)
        power += np.abs(np.fft.rfft(window * (segment - offset - drift * ramp), padded)) ** 2
    power *= 2 / (segments * padded * (window @ window))
    return line_bands(np.fft.rfftfreq(padded, 1 / rate), power, acceleration=acceleration)


def line_bands(hz: Floats, power: Floats, *, acceleration: bool) -> Floats:
    """One sensor's bands from its spectral lines.

    Parameters
    ----------
    hz : ndarray
        Frequency of each line, Hz.
    power : ndarray
        Mean square of each line, in (mm/s)² or (mm/s²)².
    acceleration : bool
        Whether the lines are of acceleration, which is integrated.

    Returns
    -------
    ndarray
        RMS velocity in each band of `BANDS_HZ`, mm/s.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.1.
    """
    power = possible("power", power)
    band = np.ceil(hz / BAND_HZ - 0.5).astype(np.intp) - 1
    kept = (band >= 0) & (band < len(BANDS_HZ))
    velocity = power[kept] / (2 * np.pi * hz[kept]) ** 2 if acceleration else power[kept]
    return np.sqrt(np.bincount(band[kept], velocity, len(BANDS_HZ)))


def metrics(bands: Floats) -> tuple[float, float]:
    """RMS = √Σ μ_f² and RMSD = √Σ σ_f² of one survey.

    μ and σ are the mean and the sample standard deviation across sensors.

    Parameters
    ----------
    bands : ndarray
        RMS velocity in mm/s, shape (sensors, bands).

    Returns
    -------
    rms, rmsd : float
        mm/s. One sensor gives NaN for RMSD.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, equations 4 and 5.
    """
    bands = possible("bands", bands)
    rms = float(np.linalg.norm(bands.mean(axis=0)))
    return rms, float(np.linalg.norm(bands.std(axis=0, ddof=1))) if len(bands) > 1 else np.nan


def overall(bands: Floats) -> Floats:
    """Each sensor's RMS velocity over all bands."""
    return np.asarray(np.linalg.norm(bands, axis=-1))


def harmonics(bands: Floats, mains_hz: float) -> tuple[Floats, Floats]:
    """The vibration at the multiples of twice the mains frequency.

    Parameters
    ----------
    bands : ndarray
        RMS velocity in mm/s, shape (sensors, 800).
    mains_hz : float
        50 or 60, Hz.

    Returns
    -------
    hz : ndarray
        The multiples, Hz.
    velocity : ndarray
        RMS velocity at them in mm/s, shape (sensors, multiples).

    References
    ----------
    Ours, on the bands of Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section
    3.1.
    """
    hz = 2 * mains_hz * np.arange(1, int(BANDS_HZ[-1] / (2 * mains_hz)) + 1)
    return hz, np.sqrt(bands**2 @ bands_near(hz).T)


def mains_frequency(bands: Floats) -> float | None:
    """The mains frequency that clearly explains a spectrum.

    Parameters
    ----------
    bands : ndarray
        RMS velocity in mm/s, shape (sensors, 800).

    Returns
    -------
    float or None
        50 or 60 Hz, if its own harmonics hold over three times the power of the other's; else None.

    References
    ----------
    Ours.
    """
    power = (bands**2).mean(axis=0)
    at_50, at_60 = (bands_near(harmonics(bands, mains)[0]).any(axis=0) for mains in (50, 60))
    only_50, only_60 = power[at_50 & ~at_60].sum(), power[at_60 & ~at_50].sum()
    if max(only_50, only_60) <= 3 * min(only_50, only_60):
        return None
    return 50.0 if only_50 > only_60 else 60.0


def deviation_shares(bands: Floats) -> Floats:
    """The share of RMSD² that each sensor causes; NaN where the sensors do not differ."""
    squares = ((bands - bands.mean(axis=0)) ** 2).sum(axis=1)
    return np.asarray(squares / (squares.sum() or np.nan))


def bands_near(hz: Floats) -> Flags:
    """For each frequency, the bands that hold it when the mains is slightly off."""
    return np.asarray(np.abs(BANDS_HZ - hz[:, None]) <= BAND_HZ + _MAINS_DRIFT * hz[:, None])
