"""Names on site, regions, remarks, own fields, oil temperatures, the breakdown method, mail."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

ADDED = (
    ("transformers", sa.Text, "local_name region remarks own_fields"),
    ("oil", sa.Double, "oil_temperature"),
    ("oil", sa.Text, "bdv_method bushing_position sample_remarks"),
    ("loading", sa.Double, "top_oil"),
    ("spellings", sa.BigInteger, "import_id"),
    ("spellings", sa.Text, "renamed_to"),
    ("alarm_webhook", sa.Text, "form"),
    ("alarm_posts", sa.Text, "channel"),
)


def upgrade() -> None:
    for table, kind, names in ADDED:
        for name in names.split():
            op.add_column(table, sa.Column(name, kind))
    op.create_table(
        "alarm_mail",
        sa.Column("settings", sa.Text, nullable=False),
        sa.Column("password", sa.Text, nullable=False),
        sa.Column("digest_at", sa.DateTime),
    )
