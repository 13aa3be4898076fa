# Snakemake reads this by itself. A job that was killed is redone without being asked.
rerun-incomplete: true
