"""`trafoscope fit copula`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from analytics.errors import CannotFitError
from analytics.fleet.evidence import vibration
from analytics.fleet.intake.importing import read_table
from commands._answers import answer_options
from commands._files import EXISTING_FILE
from commands._output import format_option, print_json, print_records
from commands._progress import progress_bar

_COLUMNS = ("copula", "parameter", "standard_error", "low", "high", "distance", "p_value")
_MARGIN = click.Choice(list(vibration.MARGINS))


@click.command("copula")
@click.argument("file", type=EXISTING_FILE)
@click.option("--rms-margin", type=_MARGIN, default="weibull", show_default=True)
@click.option("--rmsd-margin", type=_MARGIN, default="gamma", show_default=True)
@click.option(
    "--refits",
    type=click.IntRange(20, 1_000_000),
    default=vibration.REFITS,
    show_default=True,
    help="Simulated sets behind each p-value.",
)
@click.option("--seed", type=click.IntRange(0), default=0, help="Of the simulation. Default: 0.")
@format_option("table", "csv", "json")
@answer_options
def command(
    file: Path,
    answers: dict[str, str],
    rms_margin: vibration.MarginName,
    rmsd_margin: vibration.MarginName,
    refits: int,
    seed: int,
    form: str,
) -> None:
    """Fit and test four copulas on the rms and rmsd columns (mm/s) of FILE.

    The family with the smallest distance is chosen. Each p-value comes from simulated sets that
    are refitted; 0.05 or less rejects the family. Rows that lack either metric are left out.
    """
    rows = read_table(file, "vibration", answers=answers)
    with progress_bar("Testing the fit") as progress:
        try:
            result = vibration.fit_table(
                rows,
                (rms_margin, rmsd_margin),
                refits=refits,
                seed=seed,
                progress=progress,
            )
        except CannotFitError as error:
            raise CannotFitError(f"{file.name}: {error} {_published()}") from None
    if form == "json":
        print_json(result)
    else:
        families = [{"copula": name, **row} for name, row in result["families"].items()]
        print_records(families, _COLUMNS, form)
    click.echo(_verdict(result), err=True)


def _published() -> str:
    model = vibration.PUBLISHED
    margins = "; ".join(
        "{} {family}, shape {shape}, scale {scale}".format(label, **asdict(getattr(model, metric)))
        for metric, label in vibration.METRICS.items()
    )
    return (
        f"Such data is graded with the published model ({margins}; "
        f"{model.copula} copula, {model.parameter})."
    )


def _verdict(result: dict[str, Any]) -> str:
    lines = [f"Chosen on {result['n']:,} complete surveys: {result['chosen']}."]
    if result["n_tested"] < result["n"]:
        lines.append(f"The p-values are those of {result['n_tested']} surveys drawn from them.")
    if result["all_rejected"]:
        lines.append("Every family is rejected at the 5 % level: the chosen one is the least bad.")
    return " ".join(lines)
