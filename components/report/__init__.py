"""Reports, the assessment workbook and single figures, as files."""
