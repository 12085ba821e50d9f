"""The 2019 status with the limits that decided it, and the older guides beside it."""

from functools import partial

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import MISSING, number, span
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS, GasRecord, Standing
from analytics.frames import labelled, row_at
from components import blocks, controls
from components.context import Context
from components.figures.dga.rates import status_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, Row, table
from pages.dga import notes

_GAS = Col("gas", "Gas", show=FORMULAS.get)
_MISSED = "The total hides single gases: go by the status and the action above."
_GUIDE = {"normal": "Normal", "slight": "Slight fault", "serious": "Serious fault", "": MISSING}


def render(ctx: Context, record: GasRecord) -> Node:
    sources = {source: source.capitalize() for source in record.tracks}
    source = ctx.choice("source", sources)
    standing = dga.standing(record, source)
    picker = controls.toolbar(controls.segments("source", "Results from", sources, source))
    overtaken = blocks.note("Newer results have overtaken these in the verdict.", caution=True)
    return [
        picker if len(sources) > 1 else None,
        None if record.tracks[source].current[0] else overtaken,
        notes.fluid_caution(record),
        blocks.columns(
            _status(standing), graph(ctx, status_chart(record.unit, standing)), split="wide-left"
        ),
        blocks.columns(_conditions(standing), _typical(standing)),
        html.P(
            dcc.Link(
                "Change this fleet's limits",
                href=ctx.href("/settings", section=dga.GasLimitSettings.key),
            ),
            className="note",
        ),
        blocks.how_to_read(
            "Status 3: a level is over Table 2, or a rate over Table 4. Status 2: a level is over "
            "Table 1, or a change over Table 3. The worst gas decides, and a value exactly on a "
            "limit does not pass it. A marked limit is one that was passed.",
            "The standard counts any rise of acetylene; the noise floor is ours. For a monitor, "
            "the level is a week's median, the change is over a month, and rates come from monthly "
            "medians.",
            "The four conditions, the typical values and the guide of Liu et al. are for "
            "comparison. Only Condition 4 bears on the verdict, and the TDCG table on the date of "
            "the next sample.",
            source="after IEEE C57.104-2019 and -2008, IEC 60599, and Liu et al., Energies "
            "10(5):704, 2017.",
        ),
    ]


def _limit(row: Row, column: str, passed: str, level: Verdict) -> Node:
    return blocks.badge(level, number(row[column])) if row[passed] else number(row[column])


def _limit_col(column: str, title: str, passed: str, level: Verdict) -> Col:
    return Col(column, title, cell=partial(_limit, column=column, passed=passed, level=level))


def _limit_title(table_number: int) -> str:
    return f"Limit, Table\N{NO-BREAK SPACE}{table_number}"


def _signed(value: float, digits: int = 3) -> str:
    return ("+" if value > 0 else "") + number(value, digits)


_LEVEL = Col("level", "Level, ppm")
_CHANGE = Col("delta", "Last change, ppm", show=lambda change: _signed(round(change, 2)))
_DAYS_A_MONTH = 365.25 / 12


def _step(row: Row) -> str:
    if pd.isna(row["step"]):
        return MISSING
    return f"{_signed(round(row['step'], 2))} in {span(row['step_days'])}"


def _pace(row: Row) -> str:
    return _signed(float(f"{row['step'] * _DAYS_A_MONTH / row['step_days']:.2g}"))


def _fitted_title(standing: Standing) -> str:
    """The standard's rate is a line through months of samples, and a new fault barely tilts it."""
    days = standing.gases["rate_days"][standing.gases["rate"].notna()].max()
    return "Trend, ppm/year" if pd.isna(days) else f"Trend over {span(days)}, ppm/year"


def short_table(standing: Standing) -> Node:
    """Each measured gas with its status, and its latest change as an amount and as a rate."""

    def marked(status: float) -> Node:
        return blocks.badge(int(status), f"{status:.0f}") if status > 1 else "1"

    step = Col("step", "Change, ppm", cell=_step)
    pace = Col("step_days", "That is, ppm/month", cell=_pace)
    columns = [_GAS, _LEVEL, step, pace, Col("status", "Status", show=marked)]
    return table(standing.gases.dropna(subset=["level"]), columns, label="Latest gases")


def _lag(standing: Standing) -> str:
    """Said where a change over its limit is far faster than the trend beside it."""
    gases = standing.gases
    pace = gases["step"] * 365.25 / gases["step_days"]
    lagging = gases[gases["over_delta"] & (pace > 2 * gases["rate"].clip(lower=0))]
    if lagging.empty:
        return ""
    gas = str(pace[lagging.index].idxmax())
    step = _step(row_at(gases, gas))
    return (
        f"The trend lags a new rise: {FORMULAS[gas]} went {step}, or "
        f"{number(float(f'{pace[gas]:.2g}'))} ppm a year."
    )


def _status(standing: Standing) -> Node:
    columns = [
        _GAS,
        _LEVEL,
        _limit_col("typical", _limit_title(1), "over_typical", Verdict.WATCH),
        _limit_col("high", _limit_title(2), "over_high", Verdict.INVESTIGATE),
        _CHANGE,
        _limit_col("delta_limit", _limit_title(3), "over_delta", Verdict.WATCH),
        Col("rate", _fitted_title(standing), show=lambda rate: _signed(round(rate, 1))),
        _limit_col("rate_limit", _limit_title(4), "over_rate", Verdict.INVESTIGATE),
        Col("status", "Status"),
    ]
    return blocks.card(
        f"Status {standing.status}: {standing.decided}",
        table(standing.gases, columns, label="Levels, changes and rates with their limits"),
        blocks.note(
            " ".join(
                [
                    f"Limits after IEEE C57.104-2019, for {standing.columns}.",
                    *standing.remarks,
                    _lag(standing),
                ]
            )
        ),
    )


def _conditions(standing: Standing) -> Node:
    if pd.isna(standing.tdcg):
        return blocks.card("The four conditions", html.P("They need a combustible gas."))
    rate = (
        "Not known yet"
        if pd.isna(standing.tdcg_rate)
        else f"{_signed(round(standing.tdcg_rate, 2), 2)} ppm/day"
    )
    by_gas = standing.gases["condition"].dropna()
    return blocks.card(
        f"TDCG Condition {standing.tdcg_condition:.0f} of 4, by the {standing.edition} limits",
        blocks.facts(
            {
                "TDCG": f"{number(standing.tdcg)} ppm",
                "Rate of its latest change": rate,
                "Sampling": standing.interval.capitalize(),
            }
        ),
        html.P(f"By TDCG alone: {standing.procedure.lower()}."),
        blocks.note(_MISSED, caution=True)
        if standing.status > standing.tdcg_condition + 1
        else None,
        html.H3("Condition of each gas"),
        blocks.facts({FORMULAS[gas]: number(value) for gas, value in labelled(by_gas)}),
        html.H3("Guide of Liu et al."),
        html.P(_GUIDE[standing.guide]),
    )


def _against(row: Row, value: str, low: str, high: str) -> str:
    side = "above" if row[value] > row[high] else "within" if row[value] >= row[low] else "below"
    limits = f"{number(row[low])}–{number(row[high])}"
    return f"No result; {limits}" if pd.isna(row[value]) else f"{side.capitalize()} {limits}"


def _typical(standing: Standing) -> Node:
    level = partial(_against, value="level", low="iec_from", high="iec_to")
    rate = partial(_against, value="rate", low="iec_rate_from", high="iec_rate_to")
    columns = [
        _GAS,
        Col("a", "Level, ppm", cell=level),
        Col("b", _fitted_title(standing), cell=rate),
    ]
    return blocks.card(
        "Against the typical values of IEC 60599",
        table(standing.gases, columns, label="Typical values"),
    )
