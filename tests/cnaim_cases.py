"""CNAIM's tables and worked cases, as kept in tests/fixtures/cnaim."""

from pathlib import Path

import pandas as pd

FOLDER = Path(__file__).parent / "fixtures" / "cnaim"
CONDITIONS = {
    "main_tank": "tank_wear",
    "main_coolers": "cooler_wear",
    "main_bushings": "bushing_wear",
    "main_kiosk": "kiosk_wear",
    "main_cable_boxes": "cable_box_wear",
    "main_partial_discharge": "discharge_survey",
    "main_temperature": "thermal_survey",
    "tap_external": "tap_external_wear",
    "tap_internal": "tap_internal_wear",
    "tap_drive": "tap_drive_wear",
    "tap_contacts": "tap_contact_wear",
    "tap_braids": "tap_braid_wear",
    "tap_partial_discharge": "tap_discharge_survey",
}
OIL = {"water_ppm": "water", "acid_mgkoh_g": "acidity", "breakdown_kv": "bdv"}
_NAMES = {
    "primary_kv": "kv",
    "built": "year",
    "main_age": "age",
    "utilisation_pct": "peak_utilisation",
    **{f"main_{theirs}": ours for theirs, ours in OIL.items()},
    **{f"tap_{theirs}": f"tap_{ours}" for theirs, ours in OIL.items()},
    **CONDITIONS,
}


def table(name):
    return pd.read_csv(FOLDER / f"{name}.csv")


def worked(role):
    """A row a case."""
    rows = table("worked-cases").query("role == @role").drop(columns="role").set_index("name").T
    words = rows.apply(lambda cells: cells.str.match("[A-Za-z]", na=False).any())
    return rows.astype(dict.fromkeys(rows.columns[~words], float))


def inputs():
    """Under our names, and in our units."""
    rows = worked("input").rename(columns=_NAMES)
    rows["furan"] = 1000 * rows.pop("ffa_ppm")
    rows["placement"] = rows.pop("indoor").map({"yes": "indoor"})
    return rows
