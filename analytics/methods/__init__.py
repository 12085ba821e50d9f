"""Pure maths: no files, no store."""
