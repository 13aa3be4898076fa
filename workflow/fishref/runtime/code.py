"""The checksum of the code that one step uses, so that a change reruns only those steps."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path, PurePosixPath

from fishref.imports import digest_of, files_run_by, files_used
from fishref.runtime.task import Step, kind_of
from fishref.tables import schema_of

PACKAGE = Path(__file__).parents[1]
_STORED_BY = {"table": "parquet", "stock": "stored_stock", "part": "stored_paths"}


@cache
def _counts(file: Path) -> bool:
    """The schemas are counted table by table, and the top package only lists the public names."""
    place = file.relative_to(PACKAGE).as_posix()
    is_schema = place.startswith("tables/") and file.stem not in ("schema", *_STORED_BY.values())
    return not is_schema and place != "__init__.py"


@cache
def _described(table: str) -> bytes:
    return repr(schema_of(table)).encode()


@cache
def _files_of(module: str) -> set[Path]:
    return files_used(files_run_by(module, PACKAGE.parent), _counts)


def files_behind(modules: Iterable[str]) -> set[Path]:
    """Every file of fishref that these modules use, directly or not."""
    return {file for module in modules for file in _files_of(module)}


def code_checksum(step: Step, files: Iterable[str]) -> str:
    """Covers the step's function, how its `files` are stored, and their tables' schemas."""
    kinds = {PurePosixPath(path).stem: kind_of(path) for path in files if kind_of(path) != "csv"}
    storing = {f"fishref.tables.{_STORED_BY[k]}" for k in kinds.values() if k in _STORED_BY}
    digest = hashlib.sha256(step.function.encode())
    digest.update(digest_of(files_behind([step.module, *storing]), PACKAGE))
    for table in sorted(name for name, kind in kinds.items() if kind == "table"):
        digest.update(_described(table))
    return digest.hexdigest()
