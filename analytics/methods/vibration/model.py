"""The joint model of RMS and RMSD, the health condition h and its grades."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Labels
from analytics.methods.checks import possible
from analytics.methods.vibration.copulas import COPULAS, CopulaName, inside
from analytics.methods.vibration.margins import Margin

LIMIT_B = 0.16
LIMIT_C = 0.02
"""Grade B starts at h = LIMIT_B and grade C at h = LIMIT_C (Hu et al., Table 5)."""

_BISECTIONS = 30


@dataclass(frozen=True)
class JointModel:
    """Two margins joined by a copula. `PUBLISHED` is the paper's.

    Attributes
    ----------
    rms, rmsd : Margin
        The distribution of each metric, mm/s.
    copula : CopulaName
        "gaussian", "clayton", "frank" or "gumbel".
    parameter : float
        ρ of the Gaussian copula, or α of the others.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.

    Examples
    --------
    >>> PUBLISHED.health([1.5119, 9.6774], [1.2139, 15.2434]).round(3).tolist()
    [0.935, 0.114]
    """

    rms: Margin
    rmsd: Margin
    copula: CopulaName
    parameter: float

    def health(self, rms: ArrayLike, rmsd: ArrayLike) -> Floats:
        """h = 1 − F₁ − F₂ + C(F₁, F₂): the share that is worse in both metrics (equation 14).

        Parameters
        ----------
        rms, rmsd : array_like
            mm/s.

        Returns
        -------
        ndarray
            h, 0 to 1. Where one metric is NaN it is 1 − F of the other, which is an upper bound of
            h. Where both are, it is NaN.
        """
        if np.shape(rms) == np.shape(rmsd) == (0,):  # Spares most fleets SciPy's import.
            return np.empty(0)
        u, v = self.rms.cdf(possible("rms", rms)), self.rmsd.cdf(possible("rmsd", rmsd))
        return np.asarray(np.fmin(self._both_exceeded(u, v), 1 - np.fmax(u, v)))

    def density(self, rms: ArrayLike, rmsd: ArrayLike) -> Floats:
        """The joint density (equation 7).

        Parameters
        ----------
        rms, rmsd : array_like
            mm/s.

        Returns
        -------
        ndarray
            Per (mm/s)².
        """
        u, v = self.rms.cdf(rms), self.rmsd.cdf(rmsd)
        dependence = COPULAS[self.copula].log_density(u, v, self.parameter)
        return np.exp(dependence + self.rms.log_density(rms) + self.rmsd.log_density(rmsd))

    def sample(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Draw surveys from the model.

        Parameters
        ----------
        size : int
            Number of surveys.
        rng : Generator
            The source of the draws.

        Returns
        -------
        rms, rmsd : ndarray
            mm/s.
        """
        u, v = COPULAS[self.copula].sample(self.parameter, (size,), rng)
        return self.rms.quantile(inside(u)), self.rmsd.quantile(inside(v))

    def contour(self, h: float, points: int = 81) -> tuple[Floats, Floats]:
        """The line of equal h, from the RMSD axis to the RMS axis.

        It is traced along rays from the corner where both CDFs are 1, which crowds the points
        into the bend.

        Parameters
        ----------
        h : float
            Between 0 and 1.
        points : int, optional
            Number of points.

        Returns
        -------
        rms, rmsd : ndarray
            mm/s.
        """
        ratio = np.exp(np.log(h) * np.linspace(1, -1, points) ** 3)
        along_u, along_v = np.minimum(1 / ratio, 1), np.minimum(ratio, 1)
        low, high = np.zeros(points), np.ones(points)
        for _ in range(_BISECTIONS):
            reach = (low + high) / 2
            short = self._both_exceeded(1 - reach * along_u, 1 - reach * along_v) < h
            low, high = np.where(short, reach, low), np.where(short, high, reach)
        return self.rms.quantile(1 - high * along_u), self.rmsd.quantile(1 - high * along_v)

    def _both_exceeded(self, u: Floats, v: Floats) -> Floats:
        u, v = inside(u), inside(v)
        return np.maximum(1 - u - v + COPULAS[self.copula].cdf(u, v, self.parameter), 0)


PUBLISHED = JointModel(Margin("weibull", 1.84, 7.42), Margin("gamma", 1.78, 4.64), "gaussian", 0.93)
"""Hu et al., Tables 3 and 4: 54 generator step-up transformers at full load on 60 Hz."""


def grade(h: ArrayLike, limit_b: float = LIMIT_B, limit_c: float = LIMIT_C) -> Labels:
    """The grade of a health condition. A value on a limit takes the worse grade.

    Parameters
    ----------
    h : array_like
        Health condition, 0 to 1.
    limit_b, limit_c : float, optional
        The h at which grades B and C start. The defaults are the paper's.

    Returns
    -------
    ndarray of str
        "A", "B" or "C"; "" for NaN.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, Table 5.

    Examples
    --------
    >>> grade([0.38, 0.16, 0.02]).tolist()
    ['A', 'B', 'C']
    """
    h = possible("h", h, high=1)
    return np.select([h <= limit_c, h <= limit_b, h > limit_b], ["C", "B", "A"], "")
