"""The outlines of a transformer in section, as SVG paths in pixels from the top left."""

import math
from dataclasses import dataclass

WIDTH, HEIGHT = 430, 384
LABEL_WIDTH, LABEL_HEIGHT = 132, 68

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""

_LIMBS = (130, 198, 266)
_DIAL = (339, 196)


@dataclass(frozen=True)
class Outline:
    body: str
    detail: str
    """Lines on the body."""
    label: Point
    """The top left of its label."""
    leader: tuple[Point, ...]
    """From the label's rule to the part."""
    areas: tuple[Box, ...]
    """Where a click means this part."""


def line(*points: Point) -> str:
    return "M" + "L".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _box(left: float, top: float, right: float, bottom: float, round_by: float = 0) -> str:
    r = round_by
    return (
        f"M{left + r},{top}L{right - r},{top}Q{right},{top} {right},{top + r}"
        f"L{right},{bottom - r}Q{right},{bottom} {right - r},{bottom}"
        f"L{left + r},{bottom}Q{left},{bottom} {left},{bottom - r}"
        f"L{left},{top + r}Q{left},{top} {left + r},{top}Z"
    )


def _on_dial(radius: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return _DIAL[0] + radius * math.sin(angle), _DIAL[1] - radius * math.cos(angle)


def _bushing(foot: float, degrees: float) -> tuple[str, str]:
    """A porcelain with its sheds, leaning from the lid; and its terminal."""
    sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))

    def at(across: float, up: float) -> Point:
        return foot + across * cos + up * sin, 126 + across * sin - up * cos

    side: list[Point] = [(9, -3), (9, 14)]
    for shed in range(7):
        up, neck = 16 + 9 * shed, 6 - 0.35 * shed
        side += [(neck, up - 2), (neck, up), (neck + 6.5, up), (neck + 6, up + 2), (neck, up + 7)]
    side += [(5.5, 78), (5.5, 86)]
    whole = [at(x, up) for x, up in side] + [at(-x, up) for x, up in reversed(side)]
    return line(*whole) + "Z", line(at(0, 86), at(0, 98)) + line(at(-4, 94), at(4, 94))


_BUSHINGS = [_bushing(foot, lean) for foot, lean in ((164, -10), (198, 0), (232, 10))]

# Parts of which no evidence speaks: behind the others, and in front of them.
COOLERS = _box(38, 150, 88, 156) + _box(38, 256, 88, 262)
FINS = "".join(_box(x, 142, x + 7, 270, 3.5) for x in range(30, 76, 10))
FITTINGS = _box(82, 122, 314, 130, 2) + _box(108, 284, 148, 292) + _box(248, 284, 288, 292)

# From back to front.
OUTLINES = {
    "oil": Outline(
        _box(88, 130, 308, 284, 3) + _box(280, 80, 366, 110, 13) + _box(294, 110, 301, 122),
        line((286, 89), (360, 89)),
        (294, 2),
        ((340, 70), (340, 99)),
        ((88, 122, 308, 284), (280, 80, 366, 110)),
    ),
    "core": Outline(
        _box(120, 146, 276, 270, 2) + _box(140, 164, 188, 252) + _box(208, 164, 256, 252),
        "".join(line((124, y), (272, y)) for y in (152, 158, 258, 264)),
        (149, 314),
        ((198, 314), (198, 261)),
        ((120, 146, 276, 270),),
    ),
    "windings": Outline(
        "".join(_box(x - 28, 172, x + 28, 244, 6) for x in _LIMBS),
        "".join(line((x - 28, y), (x + 28, y)) for x in _LIMBS for y in range(180, 240, 8)),
        (4, 314),
        ((97, 314), (97, 232), (116, 232)),
        ((102, 172, 294, 244),),
    ),
    "tap changer": Outline(
        _box(308, 150, 370, 250, 5),
        line(*(_on_dial(13, turn) for turn in range(0, 361, 15)))
        + "".join(line(_on_dial(17, turn), _on_dial(22, turn)) for turn in range(-135, 136, 30))
        + line(_DIAL, _on_dial(13, 45))
        + line((308, 160), (370, 160)),
        (294, 314),
        ((340, 314), (340, 234)),
        ((308, 150, 370, 250),),
    ),
    "bushings": Outline(
        "".join(body for body, _ in _BUSHINGS),
        "".join(terminal for _, terminal in _BUSHINGS),
        (4, 2),
        ((136, 70), (154, 70)),
        ((142, 26, 254, 122),),
    ),
}
