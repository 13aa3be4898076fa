"""Bring the gettext catalogues up to date with the code: `python -m docs.messages`.

Babel's own extractor would miss the sentences inside f-strings, so they are found by syntax tree.
"""

import ast
import io
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from fishref.readers.parse.labels import TITLES
from fishref.reporting.language import LOCALE
from fishref.runtime.code import PACKAGE

_MARKERS = {"_", "note", "warning", "phrase"}
_DATE = datetime(2000, 1, 1, tzinfo=UTC)
"""In place of the clock, so that the same sentences give the same file."""


def called_names(node: ast.expr) -> set[str | None]:
    """The names of the function that a call may go to."""
    if isinstance(node, ast.IfExp):
        return called_names(node.body) | called_names(node.orelse)
    return {getattr(node, "id", None) or getattr(node, "attr", None)}


def sentences() -> Iterator[tuple[Path, str]]:
    """Every text that a report can show, with its file."""
    yield from ((PACKAGE / "readers/parse/labels.py", title) for title in TITLES.values())
    for path in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and called_names(node.func) & _MARKERS:
                yield from (
                    (path, str(a.value)) for a in node.args[:1] if isinstance(a, ast.Constant)
                )
    for path in sorted(PACKAGE.rglob("*.html")):
        found = re.findall(r'_\("(.*?)"[,)]', path.read_text(encoding="utf-8"))
        yield from ((path, text) for text in found)


def _written(catalogue: Catalog) -> bytes:
    for message in catalogue:
        if message.id:  # a per cent sign is only that
            message.flags -= {"python-format", "python-brace-format"}
            message.flags |= (
                {"python-brace-format"}
                if "{" in message.id
                else {"no-python-format"}
                if "%" in message.id
                else set()
            )
    catalogue.creation_date = _DATE
    file = io.BytesIO()
    write_po(file, catalogue, width=100, ignore_obsolete=True, include_lineno=False)
    return re.sub(rb"Babel [\d.]+", b"Babel", file.getvalue().rstrip() + b"\n")


def catalogues() -> dict[Path, bytes]:
    """The template, and each language's catalogue merged with it."""
    heading = "# The sentences of fishref's reports. Written by `make messages`."
    template = Catalog(
        project="fishref",
        version="",
        header_comment=heading,
        revision_date=_DATE,
        msgid_bugs_address=" ",
        fuzzy=False,
    )
    for path, text in sentences():
        template.add(text, locations=[(path.relative_to(PACKAGE).as_posix(), 0)])
    files = {LOCALE / "fishref.pot": _written(template)}
    for path in sorted(LOCALE.glob("*.po")):
        catalogue = read_po(io.BytesIO(path.read_bytes()))
        catalogue.update(template, no_fuzzy_matching=True)
        files[path] = _written(catalogue)
    return files


if __name__ == "__main__":
    for target, content in catalogues().items():
        target.write_bytes(content)
