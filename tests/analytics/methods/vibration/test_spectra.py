import numpy as np
import pytest

from analytics.methods.vibration import spectra


def sine(amplitude, hz, seconds, rate=5000):
    return amplitude * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate + 0.7)


@pytest.mark.parametrize("hz", [100, 100.15, 101.25, 120, 119.37, 1503.3])
@pytest.mark.parametrize("seconds", [0.5, 3.3, 20])
@pytest.mark.parametrize("acceleration", [False, True])
def test_a_sine_keeps_its_velocity_on_and_off_the_bins(hz, seconds, acceleration):
    amplitude = 4 * (2 * np.pi * hz if acceleration else 1)
    bands = spectra.waveform_bands(
        sine(amplitude, hz, seconds) + 9810, 5000, acceleration=acceleration
    )
    assert spectra.overall(bands) == pytest.approx(4 / np.sqrt(2), rel=1e-3)
    assert spectra.BANDS_HZ[bands.argmax()] == pytest.approx(hz, abs=1.25)


def test_noise_gives_the_same_level_at_any_length():
    noise = np.random.default_rng(0).normal(0, 1, 200_000)
    for count in (10_000, 200_000):
        bands = spectra.waveform_bands(noise[:count], 5000, acceleration=False)
        assert spectra.overall(bands) == pytest.approx(np.sqrt(2000 / 2500), rel=0.02)


def test_tones_outside_the_range_are_left_out():
    bands = spectra.waveform_bands(sine(1, 2200, 8) + sine(1, 0.5, 8), 5000, acceleration=False)
    assert spectra.overall(bands) < 0.01


def test_metrics_worked_by_hand():
    hz = np.array([120.0, 240.0])
    sensors = np.array([[1, 2], [3, 4], [5, 6]]) ** 2
    bands = np.array([spectra.line_bands(hz, power, acceleration=False) for power in sensors])
    assert spectra.metrics(bands) == pytest.approx((5, np.sqrt(8)))
    assert spectra.deviation_shares(bands) == pytest.approx([0.5, 0, 0.5])
    assert np.isnan(spectra.metrics(bands[:1])[1])


@pytest.mark.parametrize("mains", [50, 60])
def test_harmonics_and_mains_are_found_when_the_grid_runs_fast(mains):
    tone = 2 * mains * 1.0015
    wave = sine(3, tone, 4) + sine(1, 10 * tone, 4)
    bands = spectra.waveform_bands(wave, 5000, acceleration=False)[None]
    assert spectra.mains_frequency(bands) == mains
    hz, levels = spectra.harmonics(bands, mains)
    assert hz[0] == 2 * mains
    assert levels[0, [0, 1, 9]] * np.sqrt(2) == pytest.approx([3, 0, 1], abs=0.005)


def test_noise_has_no_mains_frequency():
    assert spectra.mains_frequency(np.ones((2, 800))) is None
