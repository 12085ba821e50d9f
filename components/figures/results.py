"""The trend of a kind of evidence that has no figure of its own."""

from typing import Any

from analytics.fleet.core import FleetView
from analytics.fleet.evidence import Source
from analytics.fleet.intake import TABLES
from components.figures import style
from components.figures.chart import Chart, Trace, level_line, plain
from components.figures.lines import DATES, axis
from components.figures.trends import trends_chart


def results_chart(source: Source, view: FleetView, unit: str | None) -> Chart | None:
    """A panel for each measured column, and a line for each thing that the key tells apart."""
    if source.results is None or unit is None:
        return None
    if source.results.trends:
        trends = source.results.trends(view.only([unit]))
        return trends_chart(source, trends, unit) if trends else None
    own, table = view.only([unit]), TABLES[source.results.table]
    rows, limits = source.results.of(own), source.results.limits(own)
    names = [name for name in source.results.plotted or table.measured if rows[name].notna().any()]
    if not names:
        return None
    apart = [name for name in table.key[2:] if rows[name].nunique(dropna=False) > 1]
    series = [" ".join(cells.dropna().astype(str)) for _, cells in rows[apart].iterrows()]
    data: list[Trace] = []
    layout: dict[str, Any] = {"shapes": [], "showlegend": bool(apart)}
    for place, name in enumerate(names):
        n, column = str(place + 1) if place else "", table[name]
        domain = [(place + 0.2 * bool(place)) / len(names), (place + 1) / len(names)]
        layout[f"xaxis{n}"] = DATES | {"domain": domain, "anchor": f"y{n}"}
        title = ", ".join(filter(None, [column.label, column.unit]))
        layout[f"yaxis{n}"] = axis(title, anchor=f"x{n}")
        for limit, value in limits.get(name, {}).items():
            layout["shapes"].append(level_line(value, limit, axis=f"y{n}"))
        for index, (label, part) in enumerate(rows.assign(line=series).groupby("line")):
            known = part.dropna(subset=name)
            trace = {"type": "scatter", "mode": "lines+markers", "name": plain(label) or title}
            trace |= {"xaxis": f"x{n}", "yaxis": f"y{n}", "legendgroup": str(index)}
            points = {"x": known["date"].to_numpy(), "y": known[name].to_numpy()}
            data.append({**trace, **points, "showlegend": not place, **style.series(index)})
    exported = rows[["date", *apart, *names]]
    last = rows["date"].max()
    return Chart(
        source.plot, source.label, data, layout, subject=unit, date=last, height=300, table=exported
    )
