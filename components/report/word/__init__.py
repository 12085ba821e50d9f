"""A report as a Word file, made from the report's own HTML so that the two cannot differ."""

from components.report.word.converting import word_file

__all__ = ["word_file"]
