"""Bring users' files into the store, or read one without a store."""

from analytics.fleet.importing.importer import import_files, preview_files
from analytics.fleet.importing.report import Report
from analytics.fleet.importing.without_store import read_table
from analytics.records.delivery import NeedsAnswerError, Question
from analytics.records.readers.limits import MAX_FILE_BYTES, MAX_UPLOAD_BYTES, MEGABYTE

__all__ = [
    "MAX_FILE_BYTES",
    "MAX_UPLOAD_BYTES",
    "MEGABYTE",
    "NeedsAnswerError",
    "Question",
    "Report",
    "import_files",
    "preview_files",
    "read_table",
]
