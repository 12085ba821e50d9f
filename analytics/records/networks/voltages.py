"""Voltages for the buses of a per-unit case that states few or none."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

Ends = tuple[str, str]

_USUAL_KV = 138.0
_LEVELS_KV = (0.4, 6.0, 20.0, _USUAL_KV, 400.0, 765.0)
_HIGHEST_MACHINE_KV = 30.0


def along_lines(kv: Mapping[str, float], lines: Sequence[Ends]) -> dict[str, float]:
    """The voltage of each bus without one that lines join to buses with one.

    Where those differ, the most common counts, and then the lowest.
    """
    neighbours = _neighbours(lines)
    unknown = _neighbours(ends for ends in lines if not any(bus in kv for bus in ends))
    found: dict[str, float] = {}
    for island in _islands([bus for bus in neighbours if bus not in kv], unknown):
        votes = Counter(kv[other] for bus in island for other in neighbours[bus] if other in kv)
        if votes:
            found |= dict.fromkeys(island, max(sorted(votes), key=votes.__getitem__))
    return found


def across_transformers(
    buses: Sequence[str],
    kv: Mapping[str, float],
    lines: Sequence[Ends],
    transformers: Sequence[Ends],
    references: Sequence[str],
) -> dict[str, float]:
    """A usual voltage for all other buses, such that no transformer is turned round."""
    hops = _hops(references, _neighbours([*lines, *transformers]))
    beyond = _neighbours(transformers)
    as_written = set(transformers)

    def is_higher(known: str, other: str) -> bool:
        """Cases mostly write the high side first, and mostly feed it. A machine's bus is low."""
        first = (known, other) in as_written
        feeds = hops.get(known, math.inf) <= hops.get(other, math.inf)
        return first if first == feeds else found[known] > _HIGHEST_MACHINE_KV

    found = dict(kv)
    waiting = _islands([bus for bus in buses if bus not in kv], _neighbours(lines))
    while ready := [i for i in waiting if any(o in found for bus in i for o in beyond[bus])]:
        for island in ready:
            links = [(known, bus) for bus in island for known in beyond[bus] if known in found]
            above = [found[known] for known, bus in links if is_higher(known, bus)]
            below = [found[known] for known, bus in links if not is_higher(known, bus)]
            level = _between(max(below, default=0.0), min(above, default=math.inf))
            found |= dict.fromkeys(island, level)
        waiting = [island for island in waiting if island[0] not in found]
    return {bus: found.get(bus, _USUAL_KV) for bus in buses if bus not in kv}


def _between(low: float, high: float) -> float:
    if fitting := [level for level in _LEVELS_KV if low < level < high]:
        return min(fitting, key=lambda level: abs(level - _USUAL_KV))
    return round(math.sqrt(low * high), 1) if low and high < math.inf else low or high


def _neighbours(branches: Iterable[Ends]) -> dict[str, list[str]]:
    neighbours = defaultdict(list)
    for start, end in branches:
        neighbours[start].append(end)
        neighbours[end].append(start)
    return neighbours


def _hops(starts: Iterable[str], neighbours: Mapping[str, list[str]]) -> dict[str, int]:
    hops = dict.fromkeys(starts, 0)
    queue = list(hops)
    for bus in queue:
        for other in neighbours.get(bus, ()):
            if other not in hops:
                hops[other] = hops[bus] + 1
                queue.append(other)
    return hops


def _islands(buses: Iterable[str], neighbours: Mapping[str, list[str]]) -> list[list[str]]:
    islands: list[list[str]] = []
    seen: set[str] = set()
    for bus in buses:
        if bus not in seen:
            islands.append(list(_hops([bus], neighbours)))
            seen.update(islands[-1])
    return islands
