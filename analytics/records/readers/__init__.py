"""Read the tables in users' files as they are; `files.read_file` is the way in.

A file passes three stages: `grids` (bytes to sheets of text), `tables` (a sheet to blocks with one
row a sample) and `meaning` (a block to our table, columns, units and transformers). `notation`
holds the words and number formats that they share. Each decision is recorded in a `Part`.
"""
