"""Technical risk, importance and the risk index (KTH thesis, section 6.2)."""

import numpy as np

from analytics.methods.arrays import Floats

RISK_SCALE = (1.0, 8.0)
IMPORTANCE_SCALE = (1.0, 10.0)


def technical_risk(scores: Floats, fleet_size: int) -> Floats:
    """The rounded score turned round and laid on 1 to 8: for eight units, 9 minus it."""
    low, high = RISK_SCALE
    if fleet_size < 2:
        return np.where(np.isnan(scores), np.nan, (low + high) / 2)
    rounded: Floats = np.floor(scores + 0.5)
    return high - (rounded - 1) * (high - low) / (fleet_size - 1)


def risk_index(risk: Floats, importance: Floats) -> Floats:
    """Nearness to the corner of highest risk and importance: 100 there, 0 at the far corner.

    Both axes count alike, whatever their scales. The thesis gives no formula; this one is ours.
    """
    across = (IMPORTANCE_SCALE[1] - importance) / np.ptp(IMPORTANCE_SCALE)
    down = (RISK_SCALE[1] - risk) / np.ptp(RISK_SCALE)
    return np.asarray(100 * (1 - np.hypot(across, down) / np.sqrt(2)), dtype=float)


def equal_risk_curve(index: float, points: int = 60) -> tuple[Floats, Floats]:
    """Importance and technical risk along the arc of one risk index, inside the diagram."""
    radius = (1 - index / 100) * np.sqrt(2)
    cut = np.arccos(min(1.0, 1 / radius))
    angle = np.linspace(cut, np.pi / 2 - cut, points)
    return (
        IMPORTANCE_SCALE[1] - radius * np.cos(angle) * np.ptp(IMPORTANCE_SCALE),
        RISK_SCALE[1] - radius * np.sin(angle) * np.ptp(RISK_SCALE),
    )
