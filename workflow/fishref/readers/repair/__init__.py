"""Align the tables at age, and mend what they lack or hold under another name."""
