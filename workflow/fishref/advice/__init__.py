"""From projections and the MSE to what a meeting decides on."""
