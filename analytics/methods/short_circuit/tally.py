"""Running totals of a Monte Carlo run, so that memory does not grow with the number of faults."""

from typing import TypedDict

import numpy as np

from analytics.methods.arrays import Floats, Integers
from analytics.methods.short_circuit.faults import KINDS, SIDES, Faults
from analytics.methods.short_circuit.network import Network
from analytics.methods.short_circuit.survival import BINS, bin_of

_CHECKPOINTS = 50
_LINES_KEPT = 10
_COARSE = 25
_RARE = 0.005


class KindResult(TypedDict):
    """One kind of fault on one side of one transformer. Currents are per unit."""

    counts: list[int]
    """Faults by the bin (see `survival.bin_of`) of their largest phase current."""
    sums: list[float]
    """The largest phase current, summed over the faults up to each checkpoint."""
    phase_sums: list[float]
    phase_peaks: list[float]


class LineStress(TypedDict):
    """The largest phase current (per unit) that the faults on one line drive through one side."""

    line: str
    faults: int
    mean: float
    peak: float


class SideResult(TypedDict):
    kinds: dict[str, KindResult]
    lines: list[LineStress]
    correlation: float
    """How alike the faults that share one draw of outages are; 0 where none share."""


class Run(TypedDict):
    """The result of a run, as plain data.

    Attributes
    ----------
    faults : int
        Number of faults.
    draws, states : int
        Number of draws of outages, and of distinct ones.
    checkpoints : dict
        For each kind of fault, how many had been drawn at each checkpoint.
    transformers : dict
        By name and side ("hv", "lv"): under "kinds" the histograms of `Distribution.of_bins`
        ("counts") and sums and peaks in per unit; the worst "lines"; and the "correlation".

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, section 2.
    """

    faults: int
    draws: int
    states: int
    checkpoints: dict[str, list[int]]
    transformers: dict[str, dict[str, SideResult]]


class Tally:
    """Collects currents state by state. Arrays end in the axes (sides, transformers)."""

    def __init__(self, network: Network, faults: int, draws: int) -> None:
        self._network, self._faults, self._draws = network, faults, draws
        terminals, lines = network.rated_amperes.shape, len(network.tables["lines"])
        self._terminal = np.arange(np.prod(terminals)).reshape(terminals)
        self._edges = np.unique(np.geomspace(min(100, faults), faults, _CHECKPOINTS).round())
        self._counts = np.zeros((len(KINDS), BINS, *terminals), dtype=np.int32)
        self._seen = np.zeros((len(KINDS), len(self._edges)), dtype=int)
        self._sums = np.zeros((*self._seen.shape, *terminals))
        self._phase_sums = np.zeros((len(KINDS), 3, *terminals))
        self._phase_peaks = np.zeros_like(self._phase_sums)
        self._line_faults = np.zeros(lines, dtype=int)
        self._line_sums = np.zeros((lines, *terminals))
        self._line_peaks = np.zeros_like(self._line_sums)
        self._in_state = np.zeros((BINS // _COARSE + 1, *terminals))
        self._between_states = np.zeros((2, *self._in_state.shape))

    def add(self, turns: Integers, faults: Faults, through_pu: Floats) -> None:
        """Adds faults of the open state; `turns` are their places in the order of drawing."""
        largest = through_pu.max(axis=0)
        bins = bin_of(largest)
        checkpoint = np.searchsorted(self._edges, turns, side="right")
        np.add.at(self._seen, (faults.kind, checkpoint), 1)
        np.add.at(self._line_faults, faults.line, 1)
        self._gather(np.add, self._counts, faults.kind[:, None, None] * BINS + bins, np.int32(1))
        step = (faults.kind * len(self._edges) + checkpoint)[:, None, None]
        self._gather(np.add, self._sums, step, largest)
        self._gather(np.add, self._line_sums, faults.line[:, None, None], largest)
        self._gather(np.maximum, self._line_peaks, faults.line[:, None, None], largest)
        phase = (3 * faults.kind + np.arange(3)[:, None])[:, :, None, None]
        self._gather(np.add, self._phase_sums, phase, through_pu)
        self._gather(np.maximum, self._phase_peaks, phase, through_pu)
        if self._draws < self._faults:
            self._gather(np.add, self._in_state, bins // _COARSE, np.float64(1))

    def _gather(
        self, how: np.ufunc, totals: np.ndarray, rows: Integers, values: Floats | np.generic
    ) -> None:
        cells = rows * self._terminal.size + self._terminal
        how.at(totals.reshape(-1), cells.ravel(), np.broadcast_to(values, cells.shape).ravel())

    def close_state(self) -> None:
        if self._draws < self._faults:
            below = self._in_state.cumsum(axis=0)
            self._between_states += [below, below**2 / below[-1]]
            self._in_state[:] = 0

    def _correlation(self) -> Floats:
        """The share of the variance of "I > x" that lies between states, at the worst x."""
        share, square = self._between_states / self._faults
        common = (share > _RARE) & (share < 1 - _RARE)
        explained = (square - share**2) / np.where(common, share * (1 - share), np.inf)
        return np.asarray(explained.max(axis=0).clip(0, 1))

    def result(self, states: int) -> Run:
        correlation = self._correlation()
        return Run(
            faults=self._faults,
            draws=self._draws,
            states=states,
            checkpoints=dict(zip(KINDS, self._seen.cumsum(axis=1).tolist(), strict=True)),
            transformers={
                name: {
                    side: SideResult(
                        kinds={kind: self._kind(k, s, t) for k, kind in enumerate(KINDS)},
                        lines=self._worst_lines(s, t),
                        correlation=float(correlation[s, t]),
                    )
                    for s, side in enumerate(SIDES)
                }
                for t, name in enumerate(self._network.names("transformers"))
            },
        )

    def _kind(self, kind: int, side: int, unit: int) -> KindResult:
        used = bin_of(self._phase_peaks[kind, :, side, unit]).max() + 1
        return KindResult(
            counts=self._counts[kind, :used, side, unit].tolist(),
            sums=self._sums[kind, :, side, unit].cumsum().round(3).tolist(),
            phase_sums=self._phase_sums[kind, :, side, unit].round(3).tolist(),
            phase_peaks=self._phase_peaks[kind, :, side, unit].round(4).tolist(),
        )

    def _worst_lines(self, side: int, unit: int) -> list[LineStress]:
        names = self._network.names("lines")
        means = self._line_sums[:, side, unit] / np.maximum(self._line_faults, 1)
        return [
            LineStress(
                line=names[line],
                faults=int(self._line_faults[line]),
                mean=round(float(means[line]), 4),
                peak=round(float(self._line_peaks[line, side, unit]), 4),
            )
            for line in np.argsort(-means, kind="stable")[:_LINES_KEPT]
            if means[line] >= 0.005
        ]
