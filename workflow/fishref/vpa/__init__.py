"""Virtual population analysis: numbers and F from catch at age, tuned to indices."""
