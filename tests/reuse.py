"""Runs that copy a job's files from an earlier run with the same settings and inputs."""

import json
import shutil
from pathlib import Path

from fishref.steps.provenance import record_of
from validation.pipeline import Run

_DONE = {}


class ReusingRun(Run):
    """Only `rules` are reused, or all if there are none. A step reads nothing beyond its record."""

    def __init__(self, stock, scratch, rules=()):
        super().__init__(stock, scratch)
        self._reused = rules

    def _perform(self, task):
        record, files = record_of(task), task.files
        inputs = list(record["inputs"].values())
        key = json.dumps([record | {"inputs": inputs}, task.part, list(task.outputs)])
        if not (task.rule in (self._reused or [task.rule]) and key in _DONE):
            super()._perform(task)
            _DONE[key] = files
            return
        for source, path in zip(_DONE[key], files, strict=True):
            Path(path).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if Path(source).is_dir() else shutil.copyfile)(source, path)
