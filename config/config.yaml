seed: 1
language: en  # or ja
empty_tables: false  # true also writes the tables that have no rows
