"""Names on site, regions, remarks, own fields, oil temperatures, the breakdown method, mail."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

ADDED = (
    ("transformers", sa.Text, "local_name region remarks own_fields"),
    ("transformers", sa.Text, "tap_changer placement discharge_survey thermal_survey"),
    ("transformers", sa.Text, "tank_wear cooler_wear bushing_wear kiosk_wear cable_box_wear"),
    ("transformers", sa.Text, "tap_external_wear tap_internal_wear tap_drive_wear"),
    ("transformers", sa.Text, "tap_contact_wear tap_braid_wear tap_discharge_survey"),
    ("transformers", sa.BigInteger, "tap_changer_year corrosion_index"),
    ("transformers", sa.Double, "coast_km altitude_m peak_utilisation taps_per_day"),
    ("transformers", sa.Double, "failure_cost reliability_factor"),
    ("oil", sa.Double, "oil_temperature"),
    ("oil", sa.Text, "bdv_method compartment_label sample_remarks"),
    ("oil", sa.Double, "dissipation_90 dissipation_100"),
    ("oil", sa.Text, "dissipation_basis"),
    ("loading", sa.Double, "top_oil"),
    ("spellings", sa.BigInteger, "import_id"),
    ("spellings", sa.Text, "renamed_to"),
    ("alarm_webhook", sa.Text, "form"),
    ("alarm_posts", sa.Text, "channel"),
)

TESTS = {
    "bushings": (
        "bushing",
        "type bushing_serial",
        "power_factor capacitance nameplate_power_factor nameplate_capacitance",
    ),
    "electrical": (
        "test",
        "winding value_unit phase tap conclusion",
        "value reference temperature reference_temperature",
    ),
}


def upgrade() -> None:
    row_id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    for table, (required, texts, numbers) in TESTS.items():
        op.create_table(
            table,
            sa.Column("id", row_id, primary_key=True, autoincrement=False),
            sa.Column("unit_id", sa.BigInteger, nullable=False),
            sa.Column("date", sa.BigInteger, nullable=False),
            sa.Column(required, sa.Text, nullable=False),
            *(sa.Column(name, sa.Text) for name in texts.split()),
            *(sa.Column(name, sa.Double) for name in numbers.split()),
            sa.Column("revision", sa.BigInteger, nullable=False),
        )
        op.create_index(f"ix_{table}", table, ["unit_id", "date"])
    for table, kind, names in ADDED:
        for name in names.split():
            op.add_column(table, sa.Column(name, kind))
    op.create_table(
        "alarm_mail",
        sa.Column("settings", sa.Text, nullable=False),
        sa.Column("password", sa.Text, nullable=False),
        sa.Column("digest_at", sa.DateTime),
    )
