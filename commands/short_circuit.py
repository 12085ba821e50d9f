"""`trafoscope short-circuit`."""

from pathlib import Path
from typing import Any

import click

from analytics.errors import UserError
from analytics.files import write_file
from analytics.fleet.core import wording
from analytics.fleet.evidence import short_circuit
from analytics.fleet.evidence.short_circuit import (
    GRADES,
    KIND_NAMES,
    Paper,
    SimulationSettings,
    Study,
)
from commands._files import EXISTING_FILE, NEW_FILE
from commands._output import format_option, print_json, print_records
from commands._progress import progress_bar

_DEFAULTS = SimulationSettings()
_SIDES = {"worse": "worse", "lv": "low voltage", "hv": "high voltage"}


class _Between(click.FloatRange):
    """click's own range lets "nan" through."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        return number if number == number else self.fail("It must be a number.", param, ctx)


def _write_template(ctx: click.Context, _: click.Parameter, file: Path | None) -> None:
    if file is not None:
        write_file(file, short_circuit.network_template())
        ctx.exit()


@click.command("short-circuit")
@click.argument("network", type=EXISTING_FILE)
@click.option("--transformer", metavar="ID", required=True, help="Its name in the network.")
@click.option("--dp", type=_Between(50, 2000), metavar="N", help="Degree of polymerisation.")
@click.option(
    "--furan",
    type=_Between(0, 200_000),
    metavar="PPB",
    help="2-FAL in ppb, in place of --dp. The spread of the DP formulas widens the interval.",
)
@click.option(
    "--withstand",
    type=_Between(1, 100),
    metavar="PU",
    help="Withstand current. Default: the network's, else computed from the impedance.",
)
@click.option(
    "--growth", type=_Between(0, 500), default=0, metavar="%", help="Raise all currents by this."
)
@click.option(
    "--side",
    type=click.Choice(list(_SIDES)),
    default="worse",
    show_default=True,
    help="The side whose currents give S.",
)
@click.option(
    "--faults", type=click.IntRange(1000, 2_000_000), default=_DEFAULTS.faults, show_default=True
)
@click.option("--seed", type=click.IntRange(0), default=_DEFAULTS.seed, show_default=True)
@click.option(
    "--fault-level",
    type=_Between(1, 1_000_000),
    metavar="MVA",
    help="Of the grid behind a MATPOWER case's reference bus. Default: that of 20 kA.",
)
@click.option(
    "--template",
    type=NEW_FILE,
    metavar="FILE.xlsx",
    is_eager=True,
    expose_value=False,
    callback=_write_template,
    help="Write a network workbook to fill in, and exit.",
)
@format_option("table", "json")
def command(
    network: Path,
    transformer: str,
    dp: float | None,
    furan: float | None,
    withstand: float | None,
    growth: float,
    side: str,
    faults: int,
    seed: int,
    form: str,
    fault_level: float | None = None,
) -> None:
    """Give a transformer's risk of failing under external short circuits, with no store.

    NETWORK is JSON, a workbook or a MATPOWER case. Faults are simulated on its lines, and the
    share S that exceeds the withstand current is weighed against the paper's DP (Flores et al.
    2009). Mean currents are those of the largest phase on the low-voltage side.
    """
    if dp is not None and furan is not None:
        raise UserError("Give --dp or --furan, not both.")
    paper = Paper.given(dp) if dp is not None else None if furan is None else Paper.of_furan(furan)
    answers = {} if fault_level is None else {"fault_level": str(fault_level)}
    model = short_circuit.network_of_file(network.name, network.read_bytes(), answers)
    for note in model.body["assumed"]:
        click.echo(note, err=True)
    settings = SimulationSettings.model_validate(
        {"faults": faults, "seed": seed, "side": _SIDES[side]}
    )
    with progress_bar("Simulating") as progress:
        study = short_circuit.file_study(model, transformer, paper, settings, withstand, progress)
    study = study.varied(growth=growth / 100)
    result = _record(study) | {"seed": seed, "assumed": model.body["assumed"]}
    if form == "json":
        print_json(result)
    else:
        _print_words(study, result)


def _record(study: Study) -> dict[str, Any]:
    exposure, risk, grades = study.exposure, study.risk, study.s_grades
    assert exposure is not None and exposure.simulated is not None and grades is not None
    sides = {each.simulated.side: each.simulated for each in study.exposures if each.simulated}
    means = {side: place.by_kind()["mean"] * (1 + study.growth) for side, place in sides.items()}
    return {
        "transformer": study.name,
        "faults": exposure.currents.faults,
        "mean_current_pu": means["lv"].to_dict(),
        "mean_current_hv_pu": means["hv"].to_dict(),
        "side": exposure.simulated.side,
        "largest_current_pu": exposure.currents.currents[-1],
        "withstand_pu": exposure.withstand,
        "withstand_source": exposure.withstand_source,
        "survival": study.survival,
        "memberships": dict(zip(map(str.lower, GRADES), grades, strict=True)),
        "dp": study.paper and study.paper.dp,
        "risk": risk and risk.middle,
        "risk_low": risk and risk.low,
        "risk_high": risk and risk.high,
        "risk_label": None if study.grade is None else GRADES[study.grade],
        "worst_lines": [stress["line"] for stress in exposure.simulated.result["lines"][:3]],
    }


def _print_words(study: Study, result: dict[str, Any]) -> None:
    if study.paper is None:
        click.echo(f"{study.name}: give --dp or --furan for the risk.")
    else:
        click.echo(f"{study.name}: {study.headline} at DP {study.paper.dp:.0f}.")
    side = short_circuit.SIDE_NAMES[result["side"]]
    click.echo(f"On the {side}, {study.exceedance} ({result['withstand_source']}).")
    if result["worst_lines"]:
        click.echo(f"Lines that stress it most: {wording.listing(result['worst_lines'])}.")
    keys = ("Fault", "Mean LV current, pu", "Mean HV current, pu")
    rows = [
        (name, result["mean_current_pu"][kind], result["mean_current_hv_pu"][kind])
        for kind, name in KIND_NAMES.items()
    ]
    click.echo()
    print_records([dict(zip(keys, row, strict=True)) for row in rows], keys, "table")
