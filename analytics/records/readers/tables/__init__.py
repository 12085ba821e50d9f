"""Stage 2, a grid to tables with one row a sample: titles, header rows, dates across."""
