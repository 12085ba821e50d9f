"""The verbs on files and DataFrames."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from analytics.fleet.core import Workspace
from analytics.fleet.evidence.gases import diagnose_samples
from analytics.fleet.intake.importing import import_files, read_bytes, refusals
from trafoscope import _plots
from trafoscope._boundary import Answers, Data, as_file, plain_errors, report, with_known
from trafoscope._stored import Fleet, Moment

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def read(data: Data, table: str | None = None, *, answers: Answers = None) -> pd.DataFrame:
    """Read a file as the importer does, into Trafoscope's columns and units.

    Parameters
    ----------
    data : path or DataFrame
        A laboratory's file as it is, or a DataFrame with any headers that the importer knows.
    table : str, optional
        The table to read it as, such as "oil" or "transformers". By default, what it holds.
    answers : dict, optional
        Answers and corrections, such as ``{"date_order": "day", "unit:Furan": "ppm"}``.

    Returns
    -------
    DataFrame
        One row for each row of data. Whatever was assumed or left out is given as a warning.

    Raises
    ------
    ValueError
        If the data cannot be read, reads two ways, or is a DataFrame with an impossible value.
    """
    return _read(data, table, answers)


def diagnose(oil: Data, *, answers: Answers = None) -> pd.DataFrame:
    """Diagnose each oil sample by itself, as ``trafoscope diagnose`` does.

    Parameters
    ----------
    oil : DataFrame or path
        Gases in ppm, and any oil tests. Names and dates are not needed.
    answers : dict, optional
        As for `read`.

    Returns
    -------
    DataFrame
        One row a sample: the readings, then `dga_status`, `duval_zone`, `fault` and the rest.
    """
    results = diagnose_samples(_read(oil, "oil", answers))
    if not isinstance(oil, pd.DataFrame) or len(oil) != len(results):
        return results
    if "qualifiers" in oil:
        results["qualifiers"] = oil["qualifiers"].to_numpy()
    return results if set(oil.index.names) & set(results) else results.set_axis(oil.index)


def assess(oil: Data, *more: Data, as_of: Moment = None, answers: Answers = None) -> pd.DataFrame:
    """Give each transformer its verdict, as ``trafoscope import`` and ``assess`` would.

    Parameters
    ----------
    oil : DataFrame or path
        Samples with a transformer and a date.
    *more : DataFrame or path
        Other tables of the same fleet: the register, events, vibration surveys.
    as_of : str or datetime, optional
        Use readings up to this date. By default, all of them, judged today.
    answers : dict, optional
        As for `read`; also ``{"blanks": "not detected"}``.

    Returns
    -------
    DataFrame
        One row a transformer, worst first. Nothing is kept, and no store of yours is touched.
    """
    with _fleet_of((oil, *more), answers) as fleet:
        return fleet.assess(as_of=as_of)


def plot(
    name: str,
    oil: Data,
    *more: Data,
    transformer: str | None = None,
    as_of: Moment = None,
    answers: Answers = None,
) -> "Figure":
    """Draw one of the dashboard's plots.

    Parameters
    ----------
    name : str
        One of `plots`, such as "duval-triangle" or "gas-trends".
    oil, *more : DataFrame or path
        As for `assess`.
    transformer : str, optional
        The unit to show. Without it a Duval figure shows every sample, and needs no names or
        dates; any other plot of one unit shows the worst.
    as_of, answers
        As for `assess`.

    Returns
    -------
    plotly.graph_objects.Figure
    """
    if transformer is None and name in _plots.duval_figures():
        samples = _read(oil, "oil", answers)
        if as_of is not None:
            samples = samples[samples["date"].dt.normalize() <= pd.Timestamp(as_of)]
        return _plots.of_samples(name, samples)
    with _fleet_of((oil, *more), answers) as fleet:
        return fleet.plot(name, transformer=transformer, as_of=as_of)


def _read(data: Data, table: str | None, answers: Answers) -> pd.DataFrame:
    with plain_errors():
        rows, gathered = read_bytes(*as_file(data), table, with_known(answers, [data]))
    warned = [f"{part.title}: {text}" for part in gathered.parts for text in part.warnings]
    report(refusals(gathered), [*warned, *gathered.notes])
    return rows


@contextlib.contextmanager
def _fleet_of(tables: tuple[Data, ...], answers: Answers) -> Iterator[Fleet]:
    """A throw-away store, so that the verdict is the dashboard's to the letter."""
    files = [as_file(data, number) for number, data in enumerate(tables, 1)]
    with tempfile.TemporaryDirectory(prefix="trafoscope-") as folder:
        workspace = Workspace(Path(folder) / "fleet.db")
        with Fleet(workspace) as fleet:
            with plain_errors():
                done = import_files(
                    workspace, files, who="notebook", answers=with_known(answers, tables)
                )
            report(done.refused, done.notes)
            yield fleet
