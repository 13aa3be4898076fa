"""The stock, its biology, the stock-recruit curves and the one population engine."""
