"""Write the pages that follow from the code: `python -m docs.generate`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from fishref.config.stock import StockConfig
from fishref.config.study import StudyConfig
from fishref.steps.columns import COLUMNS

DOCS = Path(__file__).parent
_STOCK_FILE = """\
# The stock file

Every `config/stocks/<name>.yaml` in the project folder is a stock. Only `assessment` is required.
Paths are relative to the project folder, and a pair of years is an inclusive range. An unknown
key is an error that suggests the nearest one. `config/config.yaml` may set `seed` and `language`
for all stocks. Catches and SSB are in the biomass unit, and recruits in the unit of numbers.

This page is generated from the schema by `make docs`; so is `stock-file.schema.json`, for editors.
"""
_STUDY_FILE = """\
# The study file

Every `config/studies/<name>.yaml` is a run of the [limit study](limit-study.md). No key is
required. This page is generated from the schema by `make docs`.
"""
_TABLES = """\
# Tables

Each is `results/<stock>/tables/<table>.csv`; [Outputs](outputs.md) gives the conventions.
This page is generated from the code by `make docs`.

| Table | Holds | Columns |
|---|---|---|
"""


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for inner in get_args(annotation):
            yield from _within(inner)


def _block(field: FieldInfo) -> type[BaseModel] | None:
    kinds = (kind for kind in _within(field.annotation) if get_origin(kind) is None)
    return next((k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)), None)


def _line(text: str | None) -> str:
    return " ".join((text or "").split())


def _row(name: str, field: FieldInfo) -> str:
    choices = [
        f"`{c}`"
        for kind in _within(field.annotation)
        if get_origin(kind) is Literal
        for c in get_args(kind)
    ]
    default = "required" if field.is_required() else field.get_default(call_default_factory=True)
    if not field.is_required():
        is_shown = not _block(field) and default not in (None, "", [], {})
        default = f"`{json.dumps(default).strip(chr(34))}`" if is_shown else ""
    meaning = [_line(field.description), "See below." * bool(_block(field))]
    meaning += [f"One of {', '.join(choices)}."] if choices else []
    return f"| `{name}` | {default} | {' '.join(filter(None, meaning))} |"


def _sections(model: type[BaseModel], key: str = "") -> Iterator[str]:
    rows = [_row(name, field) for name, field in model.model_fields.items()]
    heading = f"## `{key}`\n\n{_line(model.__doc__)}\n\n" if key else "## Top level\n\n"
    yield heading + "\n".join(["| Key | Default | Meaning |", "|---|---|---|", *rows]) + "\n"
    for name, field in model.model_fields.items():
        if (block := _block(field)) and not key.endswith("mixture[]"):
            origins = {get_origin(kind) for kind in _within(field.annotation)}
            each = ".<name>" if dict in origins else "[]" if list in origins else ""
            yield from _sections(block, f"{key}.{name}{each}".lstrip("."))


def _columns(columns: tuple[str, ...]) -> str:
    text = ", ".join(columns)
    return re.sub(r"(\w+)_q05, \1_q10, \1_q50, \1_q90, \1_q95", r"\1_q05 to \1_q95", text)


def pages() -> dict[str, str]:
    """Each generated file's text."""
    tables = (
        f"| `{name}` | {table.purpose} | {_columns(table.columns)} |\n"
        for name, table in COLUMNS.items()
    )
    return {
        "stock-file.md": "\n".join([_STOCK_FILE, *_sections(StockConfig)]),
        "stock-file.schema.json": json.dumps(
            StockConfig.model_json_schema(), ensure_ascii=False, indent=1
        )
        + "\n",
        "study-file.md": "\n".join([_STUDY_FILE, *_sections(StudyConfig)]),
        "tables.md": _TABLES + "".join(tables),
    }


if __name__ == "__main__":
    for file, content in pages().items():
        (DOCS / file).write_text(content, encoding="utf-8")
