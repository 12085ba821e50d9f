"""The shell, controls, tables, figures and reports that pages are made of."""
