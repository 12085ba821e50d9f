"""The list: one line a unit, which opens in place."""

from collections.abc import Sequence
from functools import partial
from urllib.parse import quote

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import found_in, name_on_site, wording
from analytics.fleet.evidence import Verdict, health, sources
from analytics.fleet.verdict import assessment_of, driver_of, leading_words
from components import blocks
from components.context import Context
from components.figures.fleet.sparkline import HEIGHT, WIDTH, sparkline
from components.figures.style import VERDICT_COLOURS
from components.page import Node
from components.tables import Col, Row, paged_table
from components.work import pick_col, selection_bar, unit_controls, work_mark

_MOST_OFFERED_WHOLE = 2_000


def unit_list(ctx: Context, units: pd.DataFrame, otherwise: str, extra: Sequence[Col] = ()) -> Node:
    """`extra` columns follow the name."""
    if units.empty:
        return blocks.card(None, blocks.note(otherwise))
    ago = partial(wording.ago, as_of=ctx.view.as_of)
    cols = [
        *pick_col(ctx),
        Col("rank", "#"),
        Col("transformer", "Transformer", cell=partial(_name, ctx)),
        *([Col("site", "Site", look="roomy")] if units["site"].notna().any() else []),
        *extra,
        Col("verdict", "Verdict", cell=_verdict, sort_by="rank"),
        Col("reasons", "Why", cell=partial(_why, ctx), look="why"),
        Col("trend", "Trend", cell=partial(_trend, ctx), look="spark"),
        Col("hi", "Health index", show=_index, look="roomy"),
        Col("evidence_date", "Last tested", show=ago, look="roomy"),
        Col("owner", "Who", cell=work_mark),
    ]
    table = paged_table(ctx, units, cols, label="Transformers", below=partial(_opened, ctx))
    return html.Section(table, className="panel unit-lines")


def selection(ctx: Context, units: pd.DataFrame) -> Node:
    """assets/fleet.js answers the button that it adds to the bar."""
    bar = selection_bar(ctx, units.index.tolist() if len(units) <= _MOST_OFFERED_WHOLE else ())
    if bar is not None:
        look = "btn btn-sm btn-outline-secondary only-ticked"
        bar.children.append(html.Button("Show only these", className=look))
    return bar


def _name(ctx: Context, row: Row) -> Node:
    unit = row["transformer"]
    also = name_on_site(unit, row["local_name"]), found_in(row, ctx.params.get("q", ""))
    link = dcc.Link(unit, href=ctx.unit_href(unit), title=unit, className="row-link")
    return [link, *(html.Span(text, title=text, className="also-called") for text in also if text)]


def _verdict(row: Row) -> Node:
    if row["silent"]:
        return blocks.silent_badge()
    flag = "Provisional" if row["provisional"] else "Retired" if row["retired"] else None
    return [blocks.badge(row["level"]), html.Span(flag, className="flag") if flag else None]


def _why(ctx: Context, row: Row) -> Node:
    words, is_open = leading_words(row), ctx.params.get("open") == row["transformer"]
    if row["silent"]:
        then = leading_words({"reasons": row["reasons"].partition("At that time: ")[2]})
        words = f"{Verdict(row['level']).label} in {row['evidence_date']:%Y}: {then}"
    elif ctx.params.get("work") == "test-overdue":
        due = f", due {wording.day(row['next_sample'])}" * row["overdue"].startswith("gas sample")
        words = row["overdue"].capitalize().replace("Gas sample", f"Gas sample{due}")
    late = html.I(className="bi bi-clock-history", title=f"Overdue: {row['overdue']}")
    calm = row["silent"] or row["level"] <= Verdict.NORMAL
    return dcc.Link(
        [html.Span(words), late if row["overdue"] and not row["silent"] else None],
        href=ctx.href(open=None if is_open else row["transformer"]),
        title=row["reasons"],
        className="opener in-place" + " is-open" * is_open + " calm" * bool(calm),
    )


def _trend(ctx: Context, row: Row) -> Node:
    if (driver := driver_of(ctx.view, row)) is None:
        return None
    values = driver.values
    first, last = (
        f"{wording.number(values.iloc[at])} on {wording.day(values.index[at])}" for at in (0, -1)
    )
    course = f"from {first} to {last}" if len(values) > 1 else last
    words = f"{', '.join(filter(None, [driver.label, driver.unit]))}: {course}"
    colour = VERDICT_COLOURS[Verdict.NO_DATA if row["silent"] else Verdict(row["level"])]
    source = f"data:image/svg+xml,{quote(sparkline(values, colour, ctx.theme), safe=' ,=/:')}"
    return html.Img(src=source, alt=words, title=words, width=WIDTH, height=HEIGHT)


def _opened(ctx: Context, row: Row) -> Node:
    unit = row["transformer"]
    if ctx.params.get("open") != unit:
        return None
    reasons = []
    for found in assessment_of(ctx.view).findings_of(unit).to_dict("records"):
        source = sources()[found["kind"]]
        href = ctx.href(source.page, transformer=unit, tab=source.tab)
        link = dcc.Link("See the evidence", href=href, className="text-nowrap")
        reasons.append(html.P([blocks.badge(found["level"]), f" {found['reason']}. ", link]))
    if row["silent"] or not reasons:
        reasons = [html.P(row["reasons"])]
    facts = {
        "Site": row["site"],
        "Region": row["region"],
        "Voltage": f"{row['kv']:g} kV" if pd.notna(row["kv"]) else None,
        "Last tested": wording.day(row["evidence_date"]),
        "Gas sample due": wording.day(row["next_sample"]),
        "Overdue": row["overdue"].capitalize() or None,
        "Health index": _index(row["hi"]),
    }
    return html.Div(
        [
            *reasons,
            html.P([html.B("Next: "), f"{row['action']}."]),
            blocks.facts({label: text for label, text in facts.items() if pd.notna(text)}),
            unit_controls(ctx, unit),
        ],
        className="opened",
    )


def _index(hi: float) -> str:
    return wording.MISSING if pd.isna(hi) else health.index_percent(hi)
