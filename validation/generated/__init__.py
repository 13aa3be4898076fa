"""Seeded stocks and stock files made at random, to find the faults that nobody thought of."""
