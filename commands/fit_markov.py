"""`trafoscope fit markov`."""

from pathlib import Path
from typing import Any

import click

from analytics.fleet.evidence.health import fit_table
from analytics.fleet.intake.importing import read_table
from commands._answers import answer_options
from commands._files import EXISTING_FILE
from commands._output import format_option, print_json, print_records


@click.command("markov")
@click.argument("file", type=EXISTING_FILE)
@click.option(
    "--train-until",
    type=click.IntRange(min=1),
    metavar="AGE",
    help="Fit to the ages up to this one, and test on the rest. Default: all ages.",
)
@click.option(
    "--predict-until",
    type=click.IntRange(1, 200),
    metavar="AGE",
    help="The last age to predict. Default: the file's last age.",
)
@click.option(
    "--published", is_flag=True, help="Use the matrices of Yahaya et al. (2017); fit nothing."
)
@format_option("table", "json")
@answer_options
def command(
    file: Path,
    answers: dict[str, str],
    train_until: int | None,
    predict_until: int | None,
    published: bool,
    form: str,
) -> None:
    """Fit the Markov health curve to a table of age, hi and (optionally) samples.

    Gives the predicted index from age 1 with its 90 % band, and the mean error in % on all ages
    and on those held out. The same file always gives the same result.
    """
    result = fit_table(
        read_table(file, "health_by_age", answers=answers), train_until, published, predict_until
    )
    if form == "json":
        print_json(result)
    else:
        _print_table(result)


def _print_table(result: dict[str, Any]) -> None:
    keys = [key for key in ("predicted", "low", "high") if result[key] is not None]
    rows = [
        {"age": age, **{key: f"{result[key][i]:.1f}" for key in keys}}
        for i, age in enumerate(result["ages"])
    ]
    print_records(rows, ["age", *keys], "table")
    click.echo()
    for key, ages in (("mape_all", "all ages"), ("mape_held_out", "held-out ages")):
        if result[key] is not None:
            click.echo(f"Mean error on {ages}: {result[key]:.2f} %")
