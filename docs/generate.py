"""Write the pages that follow from the code: `python -m docs.generate`."""

import json
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from fishref.config.stock import StockConfig
from fishref.config.study import StudyConfig
from fishref.settings.meanings import meanings
from fishref.tables import user_tables
from fishref.tables.schema import Table

DOCS = Path(__file__).parent
_LONG_RUN = 30
_STOCK_FILE = """\
# The stock file

Every `config/stocks/<name>.yaml` in the project folder is a stock. Only `assessment` is required.
Paths are relative to the project folder, and a pair of years is an inclusive range. An unknown
key is an error that suggests the nearest one. `config/config.yaml` may set `seed`, `language` and
`empty_tables` for all stocks. Catches and SSB are in the biomass unit, and recruits in the unit of
numbers.

This page is generated from the schema by `make docs`; so is `stock-file.schema.json`, for editors.
"""
_STUDY_FILE = """\
# The study file

Every `config/studies/<name>.yaml` is a run of the [limit study](limit-study.md). No key is
required. This page is generated from the schema by `make docs`.
"""
_TABLES = """\
# Tables

Each is `results/<stock>/tables/<table>.csv`, and `data/<table>.parquet` with the types below.
[Outputs](outputs.md#conventions-in-tables) gives the conventions, and says what the units
biomass, SSB and numbers stand for. This page is generated from the schemas by `make docs`.
"""


def _within(annotation: Any) -> Iterator[Any]:
    yield annotation
    if get_origin(annotation) is not Literal:
        for inner in get_args(annotation):
            yield from _within(inner)


def block_of(field: FieldInfo) -> type[BaseModel] | None:
    """The block of settings that this key holds, if any."""
    kinds = (kind for kind in _within(field.annotation) if get_origin(kind) is None)
    return next((k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)), None)


def _line(text: str | None) -> str:
    return " ".join((text or "").partition("Example:")[0].split())


def _row(name: str, field: FieldInfo, text: str) -> str:
    choices = [
        f"`{c}`"
        for kind in _within(field.annotation)
        if get_origin(kind) is Literal
        for c in get_args(kind)
    ]
    default = "required" if field.is_required() else field.get_default(call_default_factory=True)
    if not field.is_required():
        is_shown = not block_of(field) and default not in (None, "", [], {})
        default = f"`{json.dumps(default).strip(chr(34))}`" if is_shown else ""
    meaning = [_line(text), "See below." * bool(block_of(field))]
    meaning += [f"One of {', '.join(choices)}."] if choices else []
    return f"| `{name}` | {default} | {' '.join(filter(None, meaning))} |"


def _sections(model: type[BaseModel], key: str = "") -> Iterator[str]:
    texts = meanings(model)
    fields = list(model.model_fields.items())
    if not key:
        fields.sort(key=lambda entry: not entry[1].is_required())
    rows = [_row(name, field, texts.get(name, "")) for name, field in fields]
    heading = f"## `{key}`\n\n{_line(model.__doc__)}\n\n" if key else "## Top level\n\n"
    yield heading + "\n".join(["| Key | Default | Meaning |", "|---|---|---|", *rows]) + "\n"
    for name, field in fields:
        if (block := block_of(field)) and not key.endswith("mixture[]"):
            origins = {get_origin(kind) for kind in _within(field.annotation)}
            each = ".<name>" if dict in origins else "[]" if list in origins else ""
            yield from _sections(block, f"{key}.{name}{each}".lstrip("."))


def _table(name: str, table: Table) -> str:
    """A long run of columns that an earlier table has too is listed there alone."""
    columns = {**table.columns, **{f"{key}<name>": c for key, c in table.families.items()}}
    lead = f"{table.purpose}."
    for other, earlier in takewhile(lambda entry: entry[0] != name, user_tables().items()):
        same = [key for key, column in columns.items() if earlier.columns.get(key) == column]
        if len(same) > _LONG_RUN:
            lacking = ", ".join(f"`{key}`" for key in earlier.columns if key not in same)
            lead += f" It has the columns of [`{other}`](#{other}) other than {lacking}."
            columns = {key: column for key, column in columns.items() if key not in same}
            break
    rows = [f"| `{key}` | {c.type} | {c.unit} | {c.meaning} |\n" for key, c in columns.items()]
    header = "\n| Column | Type | Unit | Meaning |\n|---|---|---|---|\n" if rows else ""
    return f"## `{name}`\n\n{lead}\n{header}{''.join(rows)}"


def pages() -> dict[str, str]:
    """Each generated file's text."""
    return {
        "stock-file.md": "\n".join([_STOCK_FILE, *_sections(StockConfig)]),
        "stock-file.schema.json": json.dumps(
            StockConfig.model_json_schema(), ensure_ascii=False, indent=1
        )
        + "\n",
        "study-file.md": "\n".join([_STUDY_FILE, *_sections(StudyConfig)]),
        "tables.md": "\n".join([_TABLES, *(_table(*entry) for entry in user_tables().items())]),
    }


if __name__ == "__main__":
    for file, content in pages().items():
        (DOCS / file).write_text(content, encoding="utf-8")
