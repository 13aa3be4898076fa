"""The schema of the stock file, the study file and the project that holds them."""
