"""From a finding to the parts and causes it points at, and the maintenance that helps."""

from analytics.fleet.evidence.kinds import sources
from analytics.fleet.evidence.parts import BUSHINGS, OIL, SELECTOR, Guidance, link

_UNKNOWN = link(
    [SELECTOR, BUSHINGS, OIL],
    ["The finding points at no one cause: these parts fail most often or are easiest to check"],
    ["Repeat the test that raised it", "Inspect the tank, bushings, tap changer and coolers"],
)


def guidance(code: str | None) -> Guidance:
    """Guidance for a finding's code. Sub-zones such as "T3-H" take that of their main zone."""
    name = code if isinstance(code, str) else ""
    known = {key: item for source in sources().values() for key, item in source.guidance.items()}
    return known.get(name) or known.get(name.partition("-")[0], _UNKNOWN)
