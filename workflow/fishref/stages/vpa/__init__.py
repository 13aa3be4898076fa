"""A VPA's diagnostics, its inputs for next year, and its error carried into the advice."""
