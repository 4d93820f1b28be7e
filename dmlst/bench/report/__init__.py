"""From the rows of a results file to tables, plots and a page."""
