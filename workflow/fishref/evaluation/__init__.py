"""Projections, the MSE and the simulation studies."""
