"""The files that a module uses: those that it imports, directly or not, and their data."""

import ast
import hashlib
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

# Parsing whole files would be a fifth of a run that has nothing to do, so only the import
# statements are parsed. A test holds this to the parser of whole files.
_IMPORT = re.compile(
    rb"^[ \t]*(from [\w.]+ import *\((?:[^)#]|#.*)*\)"
    rb"|(?:from [\w.]+ )?import (?:[\w., *]|\\\n)+(?=#|;|$))",
    re.MULTILINE,
)
_FOR_TYPES_ONLY = re.compile(rb"^if TYPE_CHECKING:\n(?:(?: .*)?\n)*", re.MULTILINE)


@cache
def _content(file: Path) -> bytes:
    return file.read_bytes().replace(b"\r\n", b"\n")


@cache
def root_of(file: Path) -> Path:
    """The folder from which a module is imported: that above its topmost package."""
    return next(folder for folder in file.parents if not (folder / "__init__.py").exists())


@cache
def _file_of(module: str, root: Path) -> Path | None:
    place = root.joinpath(*module.split("."))
    return next((p for p in (place.with_suffix(".py"), place / "__init__.py") if p.is_file()), None)


@cache
def files_run_by(name: str, root: Path) -> list[Path]:
    """Those that importing a dotted name runs: its own, and those of the packages above it."""
    parts = name.split(".")
    found = [_file_of(".".join(parts[: count + 1]), root) for count in range(len(parts))]
    # A package that loads its public names lazily lists their homes in a stub.
    stub = root / parts[0] / "__init__.pyi"
    if len(parts) > 1 and found[1] is None and stub.exists():
        homes = (home for home in imported_names(stub) if home.endswith(f".{parts[1]}"))
        found += [file for home in homes for file in files_run_by(home, root)]
    return [file for file in found if file]


def imported_names(file: Path) -> Iterator[str]:
    """The full name of all that a module imports from its own package, even inside a function."""
    package = file.relative_to(root_of(file)).parts[:-1]
    top = package[0].encode() if package else b""
    for statement in _IMPORT.findall(_FOR_TYPES_ONLY.sub(b"", _content(file))):
        if top not in statement and not statement.startswith(b"from ."):
            continue
        try:
            (node,) = ast.parse(statement).body
        except SyntaxError:  # a line of a docstring that starts with this word
            continue
        above: list[str] = []
        if isinstance(node, ast.ImportFrom):
            above += package[: len(package) - node.level + 1] if node.level else ()
            above += [node.module] if node.module else []
        assert isinstance(node, ast.Import | ast.ImportFrom)
        yield from (".".join([*above, alias.name]) for alias in node.names)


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
    """The modules of its package that a module imports, and the data that it names in quotes."""
    if file.suffix != ".py":
        return frozenset()
    root = root_of(file)
    found = {path for name in imported_names(file) for path in files_run_by(name, root)}
    for data in _data_beside(file.parent):
        if f'"{data.name}"'.encode() in _content(file):
            found |= {path for path in (data, *data.glob("[!.]*")) if path.is_file()}
    return frozenset(found)


def files_used(start: Iterable[Path], counts: Callable[[Path], bool] = bool) -> set[Path]:
    """These files and all that they use, but not through a file that does not count."""
    found: set[Path] = set()
    waiting = set(start)
    while waiting := set(filter(counts, waiting - found)):
        found |= waiting
        waiting = {used for file in waiting for used in _uses(file)}
    return found


@cache
def _digest(file: Path, root: Path) -> bytes:
    return hashlib.sha256(file.relative_to(root).as_posix().encode() + _content(file)).digest()


def digest_of(files: Iterable[Path], root: Path) -> bytes:
    """A checksum of these files' content and their names under `root`, on any system the same."""
    return hashlib.sha256(b"".join(sorted(_digest(file, root) for file in files))).digest()
