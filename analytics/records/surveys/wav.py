"""WAV files: one channel a sensor."""

import io

import numpy as np

from analytics.errors import UserError
from analytics.records.surveys.libraries import decoding
from analytics.records.surveys.recording import Channel, Recording


def is_wav(data: bytes) -> bool:
    return data[:4] in (b"RIFF", b"RIFX", b"RF64") and data[8:12] == b"WAVE"


def read_wav(data: bytes) -> list[Recording]:
    from scipy.io import wavfile

    damage = "it is cut off, damaged or compressed. Save it as PCM or floating-point WAV."
    with decoding("scipy", damage):
        rate, samples = wavfile.read(io.BytesIO(data))
    if data[:4] == b"RIFF" and len(data) + 8 < int.from_bytes(data[4:8], "little") < 2**31 - 1:
        raise UserError("it is cut off: it is shorter than its header says.")
    counts = samples.dtype.kind in "iu"
    full_scale = 2.0 ** (8 * samples.dtype.itemsize - 1) if counts else 1.0
    columns = (samples[:, None] if samples.ndim == 1 else samples).T
    channels = [
        Channel(f"Channel {number}", column.astype(np.float32) / full_scale, rate=float(rate))
        for number, column in enumerate(columns, 1)
    ]
    return [Recording(channels, uncalibrated=counts, scalable=not counts)]
