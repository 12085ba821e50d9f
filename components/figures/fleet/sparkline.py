"""A few readings in the room of a word."""

import numpy as np
import pandas as pd

from components.figures import style

WIDTH, HEIGHT, _EDGE = 72, 20, 3


def sparkline(values: pd.Series, colour: str, theme: str = "light") -> str:
    """SVG of values by date. The scale includes zero, so that mere scatter looks flat."""
    days = (values.index - values.index[0]).total_seconds().to_numpy()
    low, high = min(values.min(), 0), max(values.max(), 0)
    x = _EDGE + (WIDTH - 2 * _EDGE) * (days / days[-1] if days[-1] else np.ones(len(days)))
    y = HEIGHT - _EDGE - (HEIGHT - 2 * _EDGE) * (values.to_numpy() - low) / (high - low or 1)
    points = " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y, strict=True))
    line, dot = style.themed([style.MUTED, colour], theme)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">'
        f'<polyline points="{points}" fill="none" stroke="{line}" stroke-width="1.2" '
        f'stroke-linejoin="round"/><circle cx="{x[-1]:.1f}" cy="{y[-1]:.1f}" r="2.4" '
        f'fill="{dot}"/></svg>'
    )
