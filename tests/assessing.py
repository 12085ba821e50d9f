"""Files taken through the commands `import` and `assess`, as a user takes them."""

import json

import pandas as pd
from click.testing import CliRunner

from analytics.fleet.core import now
from cli import trafoscope


def ago(days):
    return f"{now() - pd.Timedelta(days=days):%Y-%m-%d}"


def assessed(folder, *tables):
    """By transformer, the records of `assess`. Each table is a list of rows. Stores in `a.db`."""

    def run(*words):
        words = [*map(str, words), "--db", str(folder / "a.db")]
        result = CliRunner().invoke(trafoscope, words, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    for number, rows in enumerate(tables):
        pd.DataFrame(rows).to_csv(folder / f"{number}.csv", index=False)
        run("import", folder / f"{number}.csv", "--no-merge")
    return {unit["transformer"]: unit for unit in json.loads(run("assess", "--format", "json"))}
