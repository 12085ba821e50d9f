"""When the tests of the sampling list fall due."""

import math

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from components.figures import style
from components.figures.chart import Chart

_OVERDUE = {"Over a year late": -math.inf, "1 to 12 months late": -365, "Under a month late": -30}
_MOST_PERIODS = 9
_PATTERNS = {Verdict.NO_DATA: ".", Verdict.WATCH: "/", Verdict.INVESTIGATE: "x"}


def sampling_chart(rows: pd.DataFrame, as_of: pd.Timestamp, within_days: int) -> Chart:
    """Rows of `work.sampling_list` by verdict: those overdue, then a bar for each week or weeks."""
    today = as_of.normalize()
    step = 7 * math.ceil((within_days + 1) / 7 / _MOST_PERIODS)
    starts = _OVERDUE | {
        f"From {wording.day(today + pd.Timedelta(days=start))}": start
        for start in range(0, within_days + 1, step)
    }
    ahead = (rows["due"] - today).dt.days
    period = pd.cut(ahead, [*starts.values(), math.inf], right=False, labels=list(starts))
    bars = [
        {
            "type": "bar",
            "name": level.label if level else "No data, or long silent",
            "x": list(starts),
            "y": period[rows["level"] == level].value_counts(sort=False).tolist(),
            "marker": {
                "color": style.FAINT if level <= Verdict.NORMAL else style.VERDICT_COLOURS[level],
                "pattern": {"shape": _PATTERNS.get(level, ""), "fillmode": "overlay"},
            },
        }
        for level in sorted(Verdict, reverse=True)
        if (rows["level"] == level).any()
    ]
    layout = {
        "barmode": "stack",
        "showlegend": True,
        "xaxis": {"type": "category", "showgrid": False},
        "yaxis": {"title": {"text": "Tests"}, "tickformat": ",d", "nticks": 4},
    }
    return Chart("sampling-list", "When they fall due", bars, layout, height=160)
