"""Per-recruit, equilibrium and stochastic reference points."""
