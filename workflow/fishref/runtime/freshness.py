"""Which results are stale. Only the records decide, so the answer travels with the results."""

import json
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

from fishref.errors import InputError
from fishref.steps.checksums import checksum, raw_checksums
from fishref.steps.provenance import Record, read_record
from fishref.steps.task import Task, kind_of

SETTINGS = "the settings have changed"
RAW_FILES = "the raw files have changed"
CODE = "the code has changed"
INPUTS = "it was not made from the results that are there now"
UNRECORDED = "a step has no record"
ELSEWHERE = "it was made under another name"
REFUSED = "its settings file is refused"
UNFINISHED = "the last run did not finish every stock"
MISSING, EDITED = "is missing", "was edited after it was made"
_ROOT_CAUSES = (REFUSED, ELSEWHERE, RAW_FILES, SETTINGS, CODE, UNFINISHED)


def fault_of(path: Path, recorded: str) -> str | None:
    """How a file differs from its record, if it does."""
    try:
        return None if checksum(path) == recorded else EDITED
    except OSError:
        return MISSING


def _same_settings(record: Record, task: Task) -> bool:
    then, now = record["settings"], task.settings
    # Other code may declare other keys. Within a key the order counts: the first scenario leads.
    keys = then.keys() | now.keys() if record["code"] == task.code else then.keys() & now.keys()
    return all(json.dumps(then.get(key, {})) == json.dumps(now.get(key, {})) for key in keys)


def _is_anothers(record: Record, task: Task) -> bool:
    return not all(
        path.startswith(f"results/{task.owner}/".replace("//", "/")) for path in record["outputs"]
    )


class Freshness:
    """Sets a project's records against its settings, raw files, code and results as they are."""

    def __init__(
        self, tasks: Iterable[Task], checksums_of: Callable[..., dict[str, str]] | None = None
    ) -> None:
        self.tasks = list(tasks)
        self._makers = {p: t for t in self.tasks for p in t.files}
        self._raw_checksums = checksums_of or cache(raw_checksums)
        self.sources = cache(self._sources)
        self.record = cache(self._record)
        self.changes = cache(self._changes)
        self.damage = cache(self._damage)

    def maker(self, path: str) -> Task | None:
        """The job that writes this file, or the folder that it is in."""
        return self._makers.get(path) or self._makers.get(path.rpartition("/")[0])

    def _sources(self, task: Task) -> list[Task]:
        """The jobs whose files it reads."""
        return list(dict.fromkeys(self._makers[path] for path in task.input_paths))

    def _record(self, task: Task) -> Record | None:
        try:
            return read_record(Path(task.record))
        except InputError:
            return None

    def _as_made(self, path: str) -> str | None:
        """The checksum that a file's maker gave it. The file itself may be a temporary one."""
        record = self.record(self._makers[path])
        if record is None:
            return None
        return checksum(Path(path)) if kind_of(path) == "record" else record["outputs"].get(path)

    def _changes(self, task: Task) -> list[str]:
        """Why the job itself would not give its recorded result again."""
        record = self.record(task)
        if record is None:
            return [UNRECORDED]
        if task.config is None or _is_anothers(record, task):
            return [ELSEWHERE if task.config else REFUSED]
        files = {path for path in task.outputs.values() if kind_of(path) != "folder"}
        is_partial = bool(record["settings"].get("failed"))  # an index of the other stocks
        differs = {
            UNFINISHED: is_partial,
            SETTINGS: not is_partial and not _same_settings(record, task),
            RAW_FILES: record["raw_files"] != self._raw_checksums(*task.raw_paths),
            CODE: record["code"] != task.code,
            INPUTS: record["inputs"] != {path: self._as_made(path) for path in task.input_paths}
            or not files <= record["outputs"].keys(),
        }
        return [cause for cause, holds in differs.items() if holds]

    def _damage(self, task: Task) -> dict[str, str]:
        """Its outputs that are missing or were edited."""
        record = self.record(task)
        if record is None or _is_anothers(record, task):
            return {}
        may_be_missing = [] if task.keeps_empty_tables else record["empty"]
        faults = {
            path: fault_of(Path(path), recorded)
            for path, recorded in record["outputs"].items()
            if self.maker(path) is task  # a table may have passed to another stage since
        }
        return {
            path: fault
            for path, fault in faults.items()
            if fault == EDITED or (fault and kind_of(path) != "part" and path not in may_be_missing)
        }

    def lineage(self, task: Task) -> Iterator[Task]:
        """The job and all that it descends from."""
        seen, waiting = {task}, [task]
        while waiting:
            yield (current := waiting.pop())
            new = [source for source in self.sources(current) if source not in seen]
            seen.update(new)
            waiting += new

    def causes(self, task: Task) -> list[str]:
        """Why the job's results are out of date, back to the raw files; nothing if they are not."""
        found = {cause for each in self.lineage(task) for cause in self.changes(each)}
        first = [cause for cause in _ROOT_CAUSES if cause in found]
        return first or [cause for cause in (UNRECORDED, INPUTS) if cause in found][:1]

    def stale(self) -> list[Task]:
        """The jobs to run: the out of date and the damaged, and all after them."""

        @cache
        def must_run(task: Task) -> bool:
            if any(map(must_run, self.sources(task))):
                return True
            return bool(self.changes(task) or self.damage(task))

        return [task for task in self.tasks if must_run(task)]

    def due(self) -> list[Task]:
        """Those of the stale jobs that a whole run would do."""
        return [task for task in self.stale() if not task.is_optional]


def why_stale(freshness: Freshness, stale: Iterable[Task]) -> Iterator[str]:
    """A line for each stock, study or index with old results. Snakemake only names a stamp."""
    causes: dict[str, list[str]] = {}
    damage: dict[str, list[str]] = {}
    for task in (task for task in stale if task.config and not task.is_optional):
        name = task.owner or "index.html"
        causes.setdefault(name, []).extend(freshness.changes(task))
        damage.setdefault(name, []).extend(map(" ".join, freshness.damage(task).items()))
    for name, found in causes.items():
        shown = [cause for cause in dict.fromkeys(found) if cause not in (INPUTS, UNRECORDED)]
        shown += damage[name][:1] + [f"damaged files in all: {len(damage[name])}"] * (
            len(damage[name]) > 1
        )
        if shown:
            yield f"results/{name} is out of date: {'; '.join(shown)}."
