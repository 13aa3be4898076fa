"""From bytes to sheets, R objects and tables at age."""
