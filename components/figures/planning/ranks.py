"""The head of the ranking, with how far each rank moves when the weights do."""

import numpy as np
import pandas as pd

from analytics.fleet.planning import Ranking
from components.figures import style
from components.figures.chart import Chart, plain
from components.figures.lines import axis, line
from components.figures.planning.markers import by_verdict

_SHOWN = 15
_MOST_URGENT = 5


def ranking_chart(ranking: Ranking) -> Chart | None:
    ranked = ranking.units.dropna(subset="rank")
    if ranked.empty:
        return None
    urgent = ranked[ranking.urgent.reindex(ranked.index)].head(_MOST_URGENT)
    top = pd.concat([urgent, ranked.drop(urgent.index)]).head(_SHOWN).join(ranking.firmness)
    top = top.assign(
        row=np.arange(len(top)),
        hover=[
            f"{plain(unit.Index)}<br>Rank {unit.rank:.0f}, score {unit.score:.2f}"
            f"<br>{unit.rank_low:.0f} to {unit.rank_high:.0f} with other weights"
            for unit in top.itertuples()
        ],
    )
    ends = np.column_stack([top["rank_low"], top["rank_high"], np.full(len(top), np.nan)])
    spans = line(
        ends.ravel(),
        np.repeat(top["row"].to_numpy(), 3),
        "Range with other weights",
        style.tint(style.FAINT, 0.6),
        line={"width": 6},
        hoverinfo="skip",
    )
    widest = float(top["rank_high"].max())
    names = [plain(name if len(name) < 28 else f"{name[:25]}…") for name in top.index]
    ticks = {"tick0": 1, "dtick": int(np.ceil(widest / 20))}
    layout = {
        "xaxis": axis("Long-term rank (1 is worst)", range=[0.5, widest + 0.5], **ticks),
        "yaxis": {
            "tickvals": top["row"].tolist(),
            "ticktext": names,
            "range": [len(top) - 0.5, -0.5],
        },
    }
    table = top[["rank", "rank_low", "rank_high", "score"]].rename_axis("transformer").reset_index()
    return Chart(
        "ranking",
        "Long-term ranking" + ("" if len(top) == len(ranked) else f": the first {len(top)} units"),
        [spans, *by_verdict(top, "rank", "row")],
        layout,
        "Weighted mean of ranks by aspect, after the KTH thesis, equation 13",
        opens="/transformer",
        table=table,
    )
