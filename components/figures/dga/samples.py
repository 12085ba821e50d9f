"""Any set of samples on a Duval figure, with or without names and dates."""

import numpy as np
import pandas as pd

from analytics.fleet.evidence import gases as dga
from components.figures import style
from components.figures.chart import Chart, plain
from components.figures.dga.frames import Frame

FIGURES = {
    "duval-triangle": "triangle_1",
    **{f"duval-{key.replace('_', '-')}": key for key in ("triangle_2", *dga.FIGURES[1:])},
}
"""By plot name, the key of each Duval figure."""


def samples_chart(samples: pd.DataFrame, name: str) -> Chart | None:
    """Samples with no fault named are hollow, for their zone means nothing. None if none fits."""
    frame = Frame(FIGURES[name])
    tap_changer = frame.key == "triangle_2"
    if tap_changer and (samples["compartment"] == "main").all():
        samples = samples.assign(compartment="ltc")
    rows = dga.diagnose_samples(samples)
    switches = rows["tap_changer_verdict"].notna() & rows["duval_zone"].notna()
    rows = rows[switches if tap_changer else rows["compartment"] == "main"]
    x, y = frame.place(rows).round(2).T
    rows = rows.assign(x=x, y=y, zone=np.asarray(frame.zones(rows))).dropna(subset=["x"])
    if rows.empty:
        return None
    labels = rows["transformer"].fillna("").map(plain) + rows["date"].dt.strftime(
        " %d %b %Y"
    ).fillna("")
    named = rows["fault"].notna()
    series = {
        "No fault named": (~named, {"color": style.MUTED, "symbol": "circle-open", "size": 6}),
        "Fault named": (named, {"color": style.INK, "size": 7}),
    }
    data = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": title,
            "showlegend": True,
            "x": rows["x"][chosen].tolist(),
            "y": rows["y"][chosen].tolist(),
            "text": (labels + " " + rows["zone"].astype("str"))[chosen].str.strip().tolist(),
            "hovertemplate": "%{text}<extra></extra>",
            "marker": marker,
        }
        for title, (chosen, marker) in series.items()
        if chosen.any()
    ]
    return Chart(
        name=name,
        title=frame.title,
        data=[*frame.zone_traces(), *data, *frame.label_traces()],
        layout=frame.layout(),
        method=f"{frame.title}, after IEEE C57.104-2019",
        date=rows["date"].max(),
        height=440,
    )
