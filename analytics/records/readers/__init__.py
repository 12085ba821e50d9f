"""Read the tables in users' files as they are; `files.read_file` is the way in.

A file becomes sheets of text (`delimited`, `workbook`), a sheet becomes blocks with one row a
sample (`layout`, `tall`, `across`), a block's headers are mapped to a table's columns (`detect`,
`headers`, `mapping`), and its cells become values (`rows`). Each decision is recorded in a `Part`.
"""
