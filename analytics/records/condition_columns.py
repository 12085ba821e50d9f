"""The register's columns for a unit's place, duty and inspections, which CNAIM reads."""

from analytics.records.columns import Column

_WEAR = ("none", "minor", "some", "substantial")
_DISCHARGE = ("low", "medium", "high unconfirmed", "high confirmed")


def _level(name: str, label: str, choices: tuple[str, ...] = _WEAR) -> Column:
    return Column(name, label, "choice", choices=choices, since=3)


CONDITION_COLUMNS = (
    Column("tap_changer_year", "Tap changer built", "integer", low=1880, high=2100, since=3),
    _level("placement", "Placement", ("outdoor", "indoor")),
    Column("coast_km", "Distance from the coast", unit="km", low=0, high=3000, since=3),
    Column("altitude_m", "Altitude", unit="m", low=-500, high=6000, since=3),
    Column("corrosion_index", "Corrosion category", "integer", low=1, high=5, since=3),
    Column("peak_utilisation", "Peak utilisation", unit="%", low=0, high=300, since=3),
    Column("taps_per_day", "Tap changes a day", low=0, high=2000, since=3),
    Column("failure_cost", "Cost of a failure, for CNAIM", low=1, high=1e15, since=3),
    Column("reliability_factor", "Reliability factor", low=0.6, high=1.5, since=3),
    _level("tank_wear", "Deterioration of the main tank"),
    _level("cooler_wear", "Deterioration of the coolers"),
    _level("bushing_wear", "Deterioration of the bushings"),
    _level("kiosk_wear", "Deterioration of the kiosk"),
    _level("cable_box_wear", "Deterioration of the cable boxes"),
    _level("discharge_survey", "Partial discharge survey", _DISCHARGE),
    _level("thermal_survey", "Temperature survey", ("normal", "moderately high", "very high")),
    _level("tap_external_wear", "Tap changer external deterioration"),
    _level("tap_internal_wear", "Tap changer internal deterioration"),
    _level("tap_drive_wear", "Tap changer drive deterioration"),
    _level("tap_contact_wear", "Tap changer contact deterioration"),
    _level("tap_braid_wear", "Tap changer braid deterioration"),
    _level("tap_discharge_survey", "Tap changer partial discharge survey", _DISCHARGE),
)
