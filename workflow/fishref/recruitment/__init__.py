"""Stock-recruit fits, regimes, diagnostics and the choice of model."""
