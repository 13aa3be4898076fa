"""The checksum of the code that one stage uses, so that a change reruns only those stages."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path, PurePosixPath

from fishref.frameworks import Framework
from fishref.imports import digest_of, files_run_by, files_used
from fishref.references import module_of
from fishref.stages.catalog import EMPTY_TABLES
from fishref.stages.stage import Stage
from fishref.tables import has_schema, schema_of, user_tables

PACKAGE = Path(__file__).parents[1]
_STORED_BY = {"stock": "fishref.tables.stored_stock", "parts": "fishref.tables.stored_paths"}
_DECLARATIONS = ("stages/catalog.py", "frameworks/*/stages.py")
_STORAGE = ("schema", "parquet", "stored_stock", "stored_paths")


@cache
def _counts(file: Path) -> bool:
    """Schemas are counted table by table, and a record itself holds what its stage declared."""
    place = PurePosixPath(file.relative_to(PACKAGE).as_posix())
    is_schema = place.parts[0] == "tables" and place.stem not in _STORAGE
    is_declaration = any(map(place.match, _DECLARATIONS))
    return not (is_schema or is_declaration or str(place) == "__init__.py")


@cache
def _described(table: str) -> bytes:
    return repr(schema_of(table)).encode()


@cache
def _files_of(module: str) -> set[Path]:
    return files_used(files_run_by(module, PACKAGE.parent), _counts)


def files_behind(modules: Iterable[str]) -> set[Path]:
    """Every file of fishref that these modules use, directly or not."""
    return {file for module in modules for file in _files_of(module)}


def code_of(stage: Stage, frameworks: Iterable[Framework]) -> set[Path]:
    """The files behind a stage: its function's, its storage's, and its frameworks' parts."""
    stored = [_STORED_BY[name] for name in (*stage.reads, *stage.products) if name in _STORED_BY]
    files = files_behind([module_of(stage.function), "fishref.stages.calling", *stored])
    for framework in frameworks:
        if PACKAGE / "stages/conventions.py" in files:
            files |= files_behind([module_of(framework.conventions)])
        if PACKAGE / "reporting/wording.py" in files:
            files |= files_behind([module_of(framework.wording)])
    return files


def code_checksum(stage: Stage, frameworks: Iterable[Framework]) -> str:
    """Covers those files, and the schemas of the tables that it reads and makes."""
    digest = hashlib.sha256(stage.function.encode())
    digest.update(digest_of(code_of(stage, frameworks), PACKAGE))
    names = {*stage.reads, *stage.tables, *stage.passes}
    if "tables" in stage.gathers or stage.name == EMPTY_TABLES:
        # Which tables these are depends on the stock, and that is no change of code.
        names = {*stage.reads, *user_tables()}
    for table in sorted(filter(has_schema, names)):
        digest.update(_described(table))
    return digest.hexdigest()
