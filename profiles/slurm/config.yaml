# `fishref run --slurm`, or `snakemake --profile profiles/slurm`. Steps of a second or two are
# marked `localrule` and stay on the machine that runs Snakemake. Runtimes are in minutes.
executor: slurm
jobs: 50
latency-wait: 60
rerun-incomplete: true

default-resources:
  mem_mb: 1000
  runtime: 30
  # slurm_account: my_account
  # slurm_partition: my_partition

set-resources:
  fits: {mem_mb: 2000, runtime: 60}
  diagnostics: {mem_mb: 1000, runtime: 60}
  reference_points: {mem_mb: 2000, runtime: 60}
  msy_uncertainty: {mem_mb: 2000, runtime: 60}
  rival_truths: {mem_mb: 2000, runtime: 60}
  shift_test: {mem_mb: 1000, runtime: 60}
  projection: {mem_mb: 2000, runtime: 30}
  ices_points: {mem_mb: 2000, runtime: 60}
  ices_forecast: {mem_mb: 2000, runtime: 30}
  mse_part: {mem_mb: 1000, runtime: 120}
  mse: {mem_mb: 2000, runtime: 30}
  tuna_methods: {mem_mb: 1000, runtime: 60}
  study: {mem_mb: 1000, runtime: 60}

set-threads:
  study: 2
