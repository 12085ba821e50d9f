"""What a gas left blank means: some laboratories did not look for it, others found none."""

from typing import Literal

import numpy as np
import pandas as pd
from pydantic import Field

from analytics.fleet.core.settings import Section
from analytics.records.tables import FAULT_GASES

# Ours. "Often" is a fifth of the analyses and a few of them; "almost never" is once to 20 blanks.
_OFTEN, _FEWEST_BLANKS, _ALMOST_NEVER = 0.2, 5, 0.05


class BlankSettings(Section):
    key = "gas_blanks"
    title = "Gases: blanks"

    meaning: Literal["not measured", "not detected"] = Field(
        "not measured",
        title="A gas left blank in a laboratory's analysis was",
        description="Not detected counts as 0 ppm. Not measured leaves the last result standing, "
        "with its date. The stored blank stays as it is.",
    )


SECTIONS = (BlankSettings,)


def looks_not_detected(samples: pd.DataFrame) -> bool:
    """Whether these oil rows come from a laboratory that leaves a gas blank when it finds none.

    So it seems when a fault gas is often blank beside reported ones, yet sometimes reported, and
    fault gases are almost never given as 0 or "<". Monitor rows are left out.
    """
    if "source" in samples:
        samples = samples[samples["source"] != "monitor"]
    rows = samples[_analysed(samples)]
    gases = rows.reindex(columns=list(FAULT_GASES)).astype(float)
    blanks = gases.isna().sum()[gases.notna().any()]
    often = (blanks >= _OFTEN * len(rows)) & (blanks >= _FEWEST_BLANKS)
    none_found = (gases == 0).to_numpy()
    if "qualifiers" in rows:
        typed = rows["qualifiers"].astype("str")
        below = [typed.str.contains(f'"{gas}": "[<≤]', na=False) for gas in FAULT_GASES]
        none_found = none_found | np.column_stack(below)
    return bool(often.any() and none_found.sum() <= _ALMOST_NEVER * blanks.sum())


def not_detected_as_zero(samples: pd.DataFrame) -> pd.DataFrame:
    """The rows with 0 for each fault gas that an analysis leaves blank, and for CO beside CO₂."""
    analysed = _analysed(samples)
    where = dict.fromkeys(FAULT_GASES, analysed) | {"co": samples["co2"].notna()}
    return samples.assign(
        **{gas: samples[gas].mask(rows & samples[gas].isna(), 0.0) for gas, rows in where.items()}
    )


def _analysed(samples: pd.DataFrame) -> pd.Series:
    """Rows of a full analysis. An oil test, or a reading of one fault gas, is none."""
    known = samples.reindex(columns=[*FAULT_GASES, "co", "co2"]).notna()
    return known["co"] | known["co2"] | (known.sum(axis=1) >= 2)
