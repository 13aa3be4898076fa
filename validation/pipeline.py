"""Run a stock's steps in this process, with each rule's own settings but without Snakemake."""

import json
import re
from importlib import import_module
from pathlib import Path

import pandas as pd

from fishref.runtime import storage
from fishref.steps.job import Job
from fishref.workspace import WORKFLOW, Project

_ORDER = (
    "ingest", "per_recruit", "fits", "scenarios", "diagnostics", "reference_points",
    "msy_uncertainty", "projection", "mse_part", "mse", "advice", "tuna_methods",
)  # fmt: skip


def _wiring() -> dict[str, tuple[str, list[str], list[str]]]:
    """Each rule's step, input tables and output tables, as the rule files declare them."""
    text = "\n".join(
        path.read_text(encoding="utf-8") for path in WORKFLOW.glob("workflow/rules/*.smk")
    )
    found = {}
    for name, body in re.findall(r"(?ms)^rule (\w+):(.*?)(?=^\S|\Z)", text):
        if name in _ORDER:
            step, reads, writes = (
                re.findall(r'"([\w.:]+)"', "".join(re.findall(pattern, body)))
                for pattern in (r"step=(.*)", r"(?s)stored\((.*?)\)", r"(?s)tables\((.*?)\)")
            )
            found[name] = (step[0], reads, writes)
    return found


class Run:
    """`Run(name, scratch)["projection"]` computes that table, and those it needs, on demand.

    The working directory must be the project's.
    """

    def __init__(self, stock: str, scratch: Path) -> None:
        self._project, self._stock, self._folder = Project(), stock, scratch
        for error in self._project.errors.values():
            raise error
        self._wiring = _wiring()
        self._done: set[str] = set()
        (scratch / "mse_parts").mkdir(parents=True, exist_ok=True)

    def __getitem__(self, table: str) -> pd.DataFrame:
        self._run(next(rule for rule, (_, _, made) in self._wiring.items() if table in made))
        return storage.read_table(self._folder / f"{table}.parquet")

    def _run(self, rule: str) -> None:
        if rule in self._done:
            return
        step, reads, writes = self._wiring[rule]
        for earlier in _ORDER[: _ORDER.index(rule)]:
            needed = earlier == "ingest" or (earlier, rule) == ("mse_part", "mse")
            if needed or set(self._wiring[earlier][2]) & set(reads):
                self._run(earlier)
        folder, parts = self._folder, self._project.mse_parts(self._stock)
        part_files = [folder / "mse_parts" / f"{part}.parquet" for part in parts]
        inputs = [folder / f"{name}.parquet" for name in ("stock", *reads)] + part_files
        outputs = [folder / f"{name}.{kind}" for name in writes for kind in ("csv", "parquet")]
        outputs += [folder / "stock.parquet", folder / "frozen_rules.yaml"]
        settings = json.loads(self._project.params(self._stock, rule))["settings"]
        module, function = step.split(":")
        for part in parts if rule == "mse_part" else [0]:
            own = [part_files[part]] if rule == "mse_part" else outputs
            job = Job({"stock": self._stock, "part": str(part)}, settings, inputs, own)
            getattr(import_module(f"fishref.{module}"), function)(job)
            job.save()
        self._done.add(rule)
