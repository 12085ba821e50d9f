"""`trafoscope diagnose`."""

import json
from pathlib import Path

import click

from analytics.fleet.evidence.gases import diagnose_samples
from analytics.fleet.intake.importing import read_table
from analytics.frames import row_dicts
from commands._answers import answer_options
from commands._files import EXISTING_FILE
from commands._output import format_option, print_records


@click.command("diagnose")
@click.argument("file", type=EXISTING_FILE)
@format_option("csv", "json")
@answer_options
def command(file: Path, answers: dict[str, str], form: str) -> None:
    """Diagnose each row of a file of oil samples. It needs no names, dates or store.

    Gives the readings, then dga_status (from levels alone), duval_zone, pentagon_zone, fault and
    hi, then each other method's answer, and fault_probabilities. Zones and probabilities are
    always given; a fault is named only where levels justify it. For changes and rates, import the
    file and use `assess`.
    """
    results = diagnose_samples(read_table(file, "oil", answers=answers))
    if form == "csv":
        chances = results["fault_probabilities"]
        results["fault_probabilities"] = chances.map(json.dumps, na_action="ignore")
    print_records(row_dicts(results), list(results.columns), form)
