"""`trafoscope fit life`."""

from dataclasses import asdict
from pathlib import Path

import click

from analytics.errors import CannotFitError, UserError
from analytics.fleet.evidence.reliability import fit_table, weibull
from analytics.fleet.intake.importing import read_table
from commands._answers import answer_options
from commands._files import EXISTING_FILE
from commands._output import format_option, print_json, print_records


@click.command("life")
@click.argument("file", type=EXISTING_FILE)
@format_option("table", "json")
@answer_options
def command(file: Path, answers: dict[str, str], form: str) -> None:
    """Fit a Weibull life to a table of time, event and (optionally) entry.

    `time` is the age in years at failure (`event` 1) or when last seen (`event` 0); `entry` is
    the age when first seen. Gives the maximum-likelihood shape and scale with 90 % intervals.
    """
    try:
        fit = fit_table(read_table(file, "lifetimes", answers=answers))
    except CannotFitError as error:
        raise UserError(f"{file.name}: {error}") from None
    median = float(weibull.life_quantile(0.5, fit.shape, fit.scale))
    if form == "json":
        print_json(asdict(fit) | {"median_life": median})
        return
    keys = ("parameter", "estimate", "low (90 %)", "high (90 %)")
    rows = [("shape", fit.shape, *fit.shape_interval), ("scale", fit.scale, *fit.scale_interval)]
    cells = [(name, *(f"{value:.4g}" for value in values)) for name, *values in rows]
    print_records([dict(zip(keys, row, strict=True)) for row in cells], keys, "table")
    click.echo(
        f"\n{fit.failures:,} failures in {fit.n:,} lifetimes; median life {median:.3g} years."
    )
