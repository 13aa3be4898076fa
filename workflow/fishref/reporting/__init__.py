"""Figures, the report and the workbook. They read stored tables and compute no results."""
