"""Stage 3, a table to its meaning: which table, which column, which unit, which transformer."""
