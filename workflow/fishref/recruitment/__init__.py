"""Stock-recruit curves, their fits, regimes and diagnostics."""
