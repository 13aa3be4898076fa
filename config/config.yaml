seed: 1
language: en  # or ja
