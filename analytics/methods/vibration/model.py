"""The joint model of RMS and RMSD, the health condition h and its grades."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Labels
from analytics.methods.vibration.copulas import COPULAS, CopulaName, inside
from analytics.methods.vibration.margins import Margin

LIMIT_B = 0.16
LIMIT_C = 0.02
"""Grade B starts at h = LIMIT_B and grade C at h = LIMIT_C (Hu et al., Table 5)."""

_BISECTIONS = 30


@dataclass(frozen=True)
class JointModel:
    """Two margins joined by a copula. Metrics are in mm/s."""

    rms: Margin
    rmsd: Margin
    copula: CopulaName
    parameter: float

    def health(self, rms: ArrayLike, rmsd: ArrayLike) -> Floats:
        """h = 1 − F₁ − F₂ + C(F₁, F₂): the share of the population that is worse in both metrics.

        Hu et al., equation 14. Where one metric is NaN the result is 1 − F of the other, which is
        an upper bound of h. Where both are, it is NaN.
        """
        u, v = self.rms.cdf(rms), self.rmsd.cdf(rmsd)
        return np.asarray(np.fmin(self._both_exceeded(u, v), 1 - np.fmax(u, v)))

    def density(self, rms: ArrayLike, rmsd: ArrayLike) -> Floats:
        """The joint density, per (mm/s)². Hu et al., equation 7."""
        u, v = self.rms.cdf(rms), self.rmsd.cdf(rmsd)
        dependence = COPULAS[self.copula].log_density(u, v, self.parameter)
        return np.exp(dependence + self.rms.log_density(rms) + self.rmsd.log_density(rmsd))

    def sample(self, size: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        u, v = COPULAS[self.copula].sample(self.parameter, (size,), rng)
        return self.rms.quantile(inside(u)), self.rmsd.quantile(inside(v))

    def contour(self, h: float, points: int = 81) -> tuple[Floats, Floats]:
        """The line of equal h, from the RMSD axis to the RMS axis.

        It is traced along rays from the corner where both CDFs are 1, which crowds the points
        into the bend.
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
    """A, B or C for each h, and "" for NaN. A value on a limit takes the worse grade."""
    h = np.asarray(h, float)
    return np.select([h <= limit_c, h <= limit_b, h > limit_b], ["C", "B", "A"], "")
