"""What the Work page's tables share."""

import pandas as pd

from components.tables import Col


def site_col(rows: pd.DataFrame, *, minor: bool = True) -> list[Col]:
    """None where no row has a site."""
    return [Col("site", "Site", minor=minor)] if rows["site"].notna().any() else []
