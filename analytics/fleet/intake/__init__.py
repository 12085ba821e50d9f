"""Records on their way in and out: importing, editing, posting, watched folders, exporting."""

from typing import TYPE_CHECKING

from analytics import late

if TYPE_CHECKING:
    from analytics.fleet.intake import editing, exporting, posting, watch
    from analytics.fleet.intake.editing import (
        GASES,
        MONITOR_DAYS,
        OIL_TESTS,
        TABLES,
        Column,
        Opened,
    )
    from analytics.fleet.intake.exporting import FORMATS, TABLE_LABELS, export_frames, template
    from analytics.fleet.intake.imports import past_imports, remove_demo, undo_import
    from analytics.fleet.intake.posting import own_fields
    from analytics.fleet.intake.spellings import disagreements, likely_pairs
    from analytics.fleet.intake.stored_tables import stored_table
    from analytics.fleet.intake.watch import FolderWatcher
    from analytics.records.writers import csv_bytes, csv_chunks, inert, xlsx_bytes
else:
    __getattr__ = late.names_of(__name__)

__all__ = [
    "FORMATS",
    "GASES",
    "MONITOR_DAYS",
    "OIL_TESTS",
    "TABLES",
    "TABLE_LABELS",
    "Column",
    "FolderWatcher",
    "Opened",
    "csv_bytes",
    "csv_chunks",
    "disagreements",
    "editing",
    "export_frames",
    "exporting",
    "inert",
    "likely_pairs",
    "own_fields",
    "past_imports",
    "posting",
    "remove_demo",
    "stored_table",
    "template",
    "undo_import",
    "watch",
    "xlsx_bytes",
]
