"""The fleet: which unit needs attention, what has changed, and what is overdue."""

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import found_in, matching, name_on_site, wording
from analytics.fleet.evidence import WORST_FIRST, Verdict, health, sources
from analytics.fleet.verdict import assessment_of, changes
from components import blocks, controls
from components.context import Context
from components.measures import SILENT, verdict_cell
from components.page import Node, Page, Tab, tabs
from components.progress import pending_evidence, work_progress
from components.report import downloads
from components.summary import fleet_finding, tally
from components.tables import Col, Row, paged_table, unit_col

_VERDICTS = {verdict.name.lower().replace("_", "-"): verdict for verdict in WORST_FIRST}
_PLACES = {"region": "Region", "site": "Site", "kv": "kV"}
# A fleet with no units of its own is shown by the page that reads its table.
_FLEET_TABLES = {
    "health_by_age": "/health",
    "lifetimes": "/reliability",
    "fault_cases": "/reliability",
}
# Each published case's topic, and the page and tab that show it.
_CASES = {
    "Liu et al.": ("gases", "/dga", None),
    "Hu et al.": ("vibration", "/vibration", None),
    "Yahaya et al.": ("health index", "/health", "curve"),
    "Flores et al.": ("short circuit", "/short-circuit", None),
    "KTH thesis": ("planning", "/planning", None),
}


def render(ctx: Context) -> Node:
    if ctx.view.units.empty:
        return _no_units(ctx)
    assessment = assessment_of(ctx.view)
    sentence, worst = fleet_finding(assessment)
    overdue = int((assessment.units["overdue"] != "").sum())
    views = [
        Tab("units", "All units", _units),
        Tab("changes", "What changed", _changes),
        Tab("overdue", f"Overdue ({overdue:,})", _overdue),
    ]
    return [
        blocks.finding(
            sentence, worst, _demo_hint(ctx) or _old_records(ctx, assessment.in_service)
        ),
        pending_evidence(ctx),
        _tiles(ctx, assessment.units),
        tabs(ctx, views),
        blocks.how_to_read(
            "The worst evidence decides a verdict, so an average never hides one bad gas. Act now: "
            "a fault is active or failure is near. Investigate: find the cause soon. Watch: sample "
            "more often. A unit with no evidence is No data, never Normal.",
            "Within a verdict the gases set the order, then the other findings and importance. Old "
            "evidence is flagged as overdue. A unit untested for years is long silent: it may have "
            "left service, so it is counted apart and listed below every current finding.",
            "The health index is an average of gases, oil quality and furan. It tells of long-term "
            "wear and gives no verdict: a unit that has just begun to arc can still score high.",
            source="the verdict rules are ours and can be changed under Settings; each page of "
            "evidence names its method.",
        ),
    ]


def _no_units(ctx: Context) -> Node:
    for table, path in _FLEET_TABLES.items():
        if len(ctx.view.readings(table)):
            link = dcc.Link("See its results", href=ctx.href(path))
            text = f"This fleet has a table of {table.replace('_', ' ')}, but no single units. "
            return blocks.finding([text, link])
    needs = "Drop in a laboratory's file of gas results, as it is. Its transformers appear here."
    return blocks.empty(ctx, "No transformers yet", needs, ["oil", "transformers"])


def _demo_hint(ctx: Context) -> Node:
    if ctx.view.kind == "user":
        return None
    published = [info.name for info in ctx.workspace.fleets() if info.kind == "published"]
    links: list[Node] = []
    for name, (topic, path, tab) in _CASES.items():
        if name in published:
            href = ctx.href(path, fleet=name, transformer=None, tab=tab)
            links += [dcc.Link(topic, href=href, title=name), ", "]
    return [
        "This is the demo. ",
        dcc.Link("Import your own data", href=ctx.href("/data")),
        *([", or see a published case: ", *links[:-1]] if links else []),
    ]


def _old_records(ctx: Context, units: pd.DataFrame) -> Node:
    """A record that ended years ago is best read as of its last day."""
    if not units["silent"].sum() > len(units) / 2:
        return None
    last = units["evidence_date"].max()
    if ctx.view.as_of - last < pd.Timedelta(days=365):
        return None
    href = ctx.href(as_of=f"{last:%Y-%m-%d}")
    return dcc.Link(f"See the fleet as it stood on {wording.day(last)}", href=href)


def _tiles(ctx: Context, units: pd.DataFrame) -> Node:
    chosen, counts = ctx.params.get("verdict"), tally(units)
    shown = [(key, verdict, verdict.label, counts[verdict]) for key, verdict in _VERDICTS.items()]
    if silent := int(units["silent"].sum()):
        shown.append(("silent", Verdict.NO_DATA, SILENT, silent))
    tiles = [
        dcc.Link(
            [html.Strong(f"{amount:,}"), blocks.badge(verdict, label)],
            href=ctx.href(verdict=None if key == chosen else key, tab=None, page=None),
            className=f"tile {blocks.tone(verdict)}"
            + " zero" * (not amount)
            + " active" * (key == chosen),
        )
        for key, verdict, label, amount in shown
    ]
    return html.Div(tiles, className="tiles")


def _filtered(ctx: Context, units: pd.DataFrame, *more: Node) -> tuple[Node, pd.DataFrame]:
    """The filters, and the units that pass them."""
    register = ctx.view.register
    sites = {site: site for site in sorted(register["site"].dropna().unique())}
    voltages = {f"{kv:g}": f"{kv:g} kV" for kv in sorted(register["kv"].dropna().unique())[::-1]}
    site, kv = ctx.choice("site", sites, ""), ctx.choice("kv", voltages, "")
    labels = {key: verdict.label for key, verdict in _VERDICTS.items()} | {"silent": SILENT}
    verdict, typed = ctx.choice("verdict", labels, ""), ctx.params.get("q", "")
    regions = {name: name for name in sorted(register["region"].dropna().unique())}
    region = ctx.choice("region", regions, "")
    keep = ~units["retired"] | ctx.flag("retired")
    if region:
        keep &= units["region"] == region
    if site:
        keep &= units["site"] == site
    if kv:
        keep &= (units["kv"] - float(kv)).abs() < 1e-3
    if verdict == "silent":
        keep &= units["silent"]
    elif verdict:
        keep &= (units["level"] == _VERDICTS[verdict]) & ~units["silent"]
    if typed:
        keep &= matching(ctx.view, typed, units["reasons"]).reindex(units.index)
    has_retired = register["status"].eq("retired").any()
    toolbar = controls.toolbar(
        controls.text_box("q", "Find", typed, "Name, remark, reason…"),
        controls.select("verdict", "Verdict", {"": "All"} | labels, verdict),
        controls.select("region", "Region", {"": "All"} | regions, region) if regions else None,
        controls.select("site", "Site", {"": "All"} | sites, site) if sites else None,
        controls.select("kv", "Voltage", {"": "All"} | voltages, kv) if voltages else None,
        *more,
        controls.switch("retired", "Include retired", ctx.flag("retired")) if has_retired else None,
        downloads.buttons(ctx, None),
    )
    return toolbar, units[keep]


def _units(ctx: Context) -> Node:
    as_of = controls.date_box("as_of", "As it stood on", ctx.date("as_of"))
    toolbar, units = _filtered(ctx, assessment_of(ctx.view).units, as_of)
    cols = [
        Col("rank", "#"),
        *_who(ctx),
        Col("verdict", "Verdict", cell=_verdict, sort_by="rank"),
        Col("reasons", "Why, and what to do", cell=lambda row: _why(ctx, row), wide=True),
        Col("hi", "Health index", show=_index),
        Col("evidence_date", "Last tested", show=lambda date: wording.ago(date, ctx.view.as_of)),
    ]
    return blocks.card(None, toolbar, _table(ctx, units, cols, "No unit matches these filters."))


def _changes(ctx: Context) -> Node:
    date, latest = ctx.date("since"), changes.last_import(ctx.view)
    picker = controls.date_box("since", "Since (empty: the last import)", date)
    if date is not None:
        since, work = wording.day(date), changes.levels_before(ctx.view, date)
    elif latest is not None:
        since = f"the import of {latest['name']} on {wording.day(latest['when'])}"
        work = changes.levels_before(ctx.view, latest)
    else:
        return blocks.card(None, controls.toolbar(picker), html.P("Choose a date to compare with."))
    if not work.done:
        return blocks.card(None, controls.toolbar(picker), work_progress(work, "Comparing"))
    toolbar, units = _filtered(ctx, changes.moved(ctx.view, work.result), picker)
    known = units[units["was"] != Verdict.NO_DATA]
    worse = int((known["level"] > known["was"]).sum())
    summary = (
        f"Since {since}: {worse:,} worse, {len(known) - worse:,} better, "
        f"{len(units) - len(known):,} with a first verdict."
    )
    cols = [
        *_who(ctx),
        Col("was", "Was", show=blocks.badge),
        Col("verdict", "Now", cell=_verdict, sort_by="rank"),
        Col("reasons", "Why, and what to do", cell=lambda row: _why(ctx, row), wide=True),
    ]
    return blocks.card(
        None, toolbar, html.P(summary), _table(ctx, units, cols, "No verdict has changed.")
    )


def _overdue(ctx: Context) -> Node:
    toolbar, units = _filtered(ctx, assessment_of(ctx.view).units)
    cols = [
        *_who(ctx),
        Col("verdict", "Verdict", cell=verdict_cell, sort_by="rank"),
        Col("overdue", "Overdue", show=str.capitalize, wide=True),
        Col("gas_date", "Last gas result", show=wording.day),
        Col("next_sample", "Gas sample due", show=wording.day),
    ]
    late = units[units["overdue"] != ""]
    return blocks.card(None, toolbar, _table(ctx, late, cols, "Nothing is overdue."))


def _table(ctx: Context, units: pd.DataFrame, cols: list[Col], otherwise: str) -> Node:
    if units.empty:
        return blocks.note(otherwise)
    return paged_table(ctx, units, cols, label="Transformers")


def _who(ctx: Context) -> list[Col]:
    link, typed = unit_col(ctx).show, ctx.params.get("q", "")
    assert link is not None

    def name(row: Row) -> Node:
        unit = row["transformer"]
        also = name_on_site(unit, row["local_name"]), found_in(row, typed)
        return [link(unit), *(html.Div(text, className="also-called") for text in also if text)]

    known = ctx.view.register[list(_PLACES)].notna().any()
    places = (Col(key, title, minor=True) for key, title in _PLACES.items() if known[key])
    return [Col("transformer", "Transformer", cell=name), *places]


def _verdict(row: Row) -> Node:
    if row["silent"]:
        return verdict_cell(row)
    flag = "Retired" if row["retired"] else "Overdue" if row["overdue"] else None
    flag = "Provisional" if row["provisional"] else flag
    below = html.Div(flag, title=row["overdue"], className="flag") if flag else None
    return [blocks.badge(row["level"]), below] if below else blocks.badge(row["level"])


def _why(ctx: Context, row: Row) -> Node:
    if pd.isna(row["kind"]):
        return html.Span(_all_clear(row), title=row["reasons"], className="calm")
    source = sources()[row["kind"]]
    href = ctx.href(source.page, transformer=row["transformer"], tab=source.tab)
    link = dcc.Link("See the evidence", href=href, className="text-nowrap")
    return [row["reasons"], html.Div([f"{row['action']}. ", link], className="calm")]


def _all_clear(row: Row) -> str:
    """A normal unit in one line, so that the abnormal ones stand out."""
    normal = [
        s for s in sources().values() if not s.caveat and row[f"{s.kind}_level"] == Verdict.NORMAL
    ]
    if row["gas_level"] == Verdict.NO_DATA or row["silent"]:
        return str(row["reasons"])
    others = ", ".join(source.label.lower() for source in normal[1:])
    return f"{row['gas_summary']}." + f" Also normal: {others}." * bool(others)


def _index(hi: float) -> str:
    return wording.MISSING if pd.isna(hi) else health.index_percent(hi)


PAGE = Page("/", "Fleet", render, downloads.register)
