"""The report's sections, in the order of a meeting document. Each yields blocks."""
