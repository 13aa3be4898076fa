"""Projections, the MSE and their performance statistics."""
