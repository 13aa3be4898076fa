"""Comparisons with results that others computed. `python -m validation` prints them all."""
