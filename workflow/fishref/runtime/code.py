"""The checksum of the code that one step uses, so that a change reruns only those steps."""

import ast
import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path, PurePosixPath

from fishref.runtime.task import Step, kind_of
from fishref.tables import schema_of

PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(
    rb"^ *(from fishref\S* import (?:\([^)]*\)|.*)|import fishref.*)", re.MULTILINE
)
_FOR_TYPES_ONLY = re.compile(rb"^if TYPE_CHECKING:\n(?:(?: .*)?\n)*", re.MULTILINE)
_STORED_BY = {"table": "stored_tables", "stock": "stored_stock", "part": "stored_paths"}


@cache
def _file_of(module: str) -> Path | None:
    top, *parts = module.split(".")
    # The schemas are counted table by table, and the top package only lists the public names.
    if top != PACKAGE.name or not parts or (parts[0] == "tables" and parts != ["tables", "schema"]):
        return None
    place = PACKAGE.joinpath(*parts)
    return next((p for p in (place.with_suffix(".py"), place / "__init__.py") if p.is_file()), None)


def _imports(source: bytes) -> Iterator[str]:
    """Whatever may be a module of fishref that this source loads, at once or inside a function."""
    # Parsing whole files would be a fifth of a run that has nothing to do.
    statements = _IMPORT.findall(_FOR_TYPES_ONLY.sub(b"", source))
    for node in ast.parse(b"\n".join(statements)).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


@cache
def _modules(name: str) -> list[Path]:
    """The files that importing this name runs: its own, and those of the packages above it."""
    parts = name.split(".")
    return [file for i in range(len(parts)) if (file := _file_of(".".join(parts[: i + 1])))]


@cache
def _content(file: Path) -> bytes:
    return file.read_bytes().replace(b"\r\n", b"\n")


@cache
def _digest(file: Path) -> bytes:
    return hashlib.sha256(file.relative_to(PACKAGE).as_posix().encode() + _content(file)).digest()


@cache
def _data_beside(folder: Path) -> list[Path]:
    """A folder's templates and catalogues: its files that are not Python, and folders of them."""
    return [
        path
        for path in folder.iterdir()
        if not path.name.startswith((".", "_")) and path.suffix != ".py"
        if not (path / "__init__.py").exists()
    ]


@cache
def _uses(file: Path) -> frozenset[Path]:
    """The modules that a module imports, and the data beside it that it names in quotes."""
    if file.suffix != ".py":
        return frozenset()
    source = _content(file)
    found = {path for name in _imports(source) for path in _modules(name)}
    for data in _data_beside(file.parent):
        if f'"{data.name}"'.encode() in source:
            found |= {path for path in (data, *data.glob("[!.]*")) if path.is_file()}
    return frozenset(found)


@cache
def _described(table: str) -> bytes:
    return repr(schema_of(table)).encode()


def files_behind(modules: Iterable[str]) -> set[Path]:
    """Every file of fishref that these modules use, directly or not."""
    found: set[Path] = set()
    waiting = {path for name in modules for path in _modules(name)}
    while waiting:
        found |= waiting
        waiting = {used for file in waiting for used in _uses(file)} - found
    return found


def code_checksum(step: Step, files: Iterable[str]) -> str:
    """Covers the step's function, how its `files` are stored, and their tables' schemas."""
    kinds = {PurePosixPath(path).stem: kind_of(path) for path in files if kind_of(path) != "csv"}
    storing = {f"fishref.runtime.{_STORED_BY[k]}" for k in kinds.values() if k in _STORED_BY}
    digest = hashlib.sha256(step.function.encode())
    digest.update(b"".join(sorted(map(_digest, files_behind([step.module, *storing])))))
    for table in sorted(name for name, kind in kinds.items() if kind == "table"):
        digest.update(_described(table))
    return digest.hexdigest()
