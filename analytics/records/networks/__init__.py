"""Network models: their tables, and readers for JSON, workbooks and MATPOWER cases."""
