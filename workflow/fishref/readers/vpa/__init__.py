"""From an input's tables and the stock file's settings to a fitted VPA."""
