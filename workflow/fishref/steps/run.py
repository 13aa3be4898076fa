"""Run one Snakemake job: its step, its record, and one clear message if the input is bad."""

import json
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

from fishref.errors import InputError, SettingError


def _run_step(snakemake: Any, params: dict[str, Any]) -> None:
    from fishref.runtime.provenance import write_record
    from fishref.steps.job import Job

    inputs = [Path(path) for path in snakemake.input]
    outputs = [Path(path) for path in snakemake.output]
    wildcards = dict(snakemake.wildcards.items())
    job = Job(wildcards, params["settings"], inputs, outputs, snakemake.threads)
    module, function = snakemake.params.step.split(":")
    try:
        getattr(import_module(f"fishref.{module}"), function)(job)
    except SettingError as error:
        raise error.in_file(job.settings_file) from None
    job.save()
    record = Path(snakemake.output.record)
    write_record(record, snakemake.rule, params, inputs, (p for p in outputs if p != record))


def run(snakemake: Any) -> None:
    """Run the function that the rule's `step` param names."""
    params = json.loads(snakemake.params.given)
    log = Path(snakemake.log[0])
    message = params.get("error")
    try:
        if message is None:
            _run_step(snakemake, params)
    except InputError as error:
        message = str(error)
    if message is not None:
        log.write_text(f"{message}\n", encoding="utf-8")
        sys.exit(f"\nfishref: {message}\n")
    log.write_text("".join(f"wrote {path}\n" for path in snakemake.output), encoding="utf-8")
