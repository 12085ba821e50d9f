"""Stage 1, bytes to grids: the encoding, the separator, the sheets of a workbook."""
