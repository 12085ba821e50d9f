"""Bring users' files into the store, or read one without a store."""

from analytics.fleet.intake.importing import blank_gases
from analytics.fleet.intake.importing.importer import import_files, preview_files
from analytics.fleet.intake.importing.joining import UNATTENDED
from analytics.fleet.intake.importing.report import Report, refusals, table_label
from analytics.fleet.intake.importing.uploads import FLEET, Upload, too_large
from analytics.fleet.intake.importing.without_store import read_bytes, read_table
from analytics.records.delivery import NeedsAnswerError, Question
from analytics.records.readers.limits import MAX_FILE_BYTES, MAX_UPLOAD_BYTES, MEGABYTE

__all__ = [
    "FLEET",
    "MAX_FILE_BYTES",
    "MAX_UPLOAD_BYTES",
    "MEGABYTE",
    "UNATTENDED",
    "NeedsAnswerError",
    "Question",
    "Report",
    "Upload",
    "blank_gases",
    "import_files",
    "preview_files",
    "read_bytes",
    "read_table",
    "refusals",
    "table_label",
    "too_large",
]
