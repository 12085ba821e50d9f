"""Technical risk, importance and the risk index (KTH thesis, section 6.2)."""

import numpy as np

from analytics.methods.arrays import Floats
from analytics.methods.checks import possible

RISK_SCALE = (1.0, 8.0)
IMPORTANCE_SCALE = (1.0, 10.0)


def technical_risk(scores: Floats, fleet_size: int) -> Floats:
    """The rounded score turned round and laid on 1 to 8: for eight units, 9 minus it.

    Parameters
    ----------
    scores : ndarray
        From `overall_score`, 1 to `fleet_size`.
    fleet_size : int
        Number of units ranked.

    Returns
    -------
    ndarray
        1 to 8, the worst.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, section 6.2; the scaling to other
    sizes is ours.
    """
    low, high = RISK_SCALE
    if fleet_size < 2:
        return np.where(np.isnan(scores), np.nan, (low + high) / 2)
    rounded: Floats = np.floor(scores + 0.5)
    return high - (rounded - 1) * (high - low) / (fleet_size - 1)


def risk_index(risk: Floats, importance: Floats) -> Floats:
    """Nearness to the corner of highest risk and importance. Both axes count alike.

    Parameters
    ----------
    risk : ndarray
        Technical risk, 1 to 8.
    importance : ndarray
        1 to 10.

    Returns
    -------
    ndarray
        100 in that corner, 0 in the far one.

    References
    ----------
    The formula is ours; the diagram is that of the KTH thesis on transformer lifetime and dissolved
    gas analysis, section 6.2.
    """
    importance = possible("importance", importance, *IMPORTANCE_SCALE)
    across = (IMPORTANCE_SCALE[1] - importance) / np.ptp(IMPORTANCE_SCALE)
    down = (RISK_SCALE[1] - risk) / np.ptp(RISK_SCALE)
    return np.asarray(100 * (1 - np.hypot(across, down) / np.sqrt(2)), dtype=float)


def equal_risk_curve(index: float, points: int = 60) -> tuple[Floats, Floats]:
    """The arc of one risk index, inside the diagram.

    Parameters
    ----------
    index : float
        Risk index, from 0 to under 100.
    points : int, optional
        Number of points.

    Returns
    -------
    importance, risk : ndarray
        On 1 to 10, and on 1 to 8.

    References
    ----------
    Ours.
    """
    radius = (1 - index / 100) * np.sqrt(2)
    cut = np.arccos(min(1.0, 1 / radius))
    angle = np.linspace(cut, np.pi / 2 - cut, points)
    return (
        IMPORTANCE_SCALE[1] - radius * np.cos(angle) * np.ptp(IMPORTANCE_SCALE),
        RISK_SCALE[1] - radius * np.sin(angle) * np.ptp(RISK_SCALE),
    )
