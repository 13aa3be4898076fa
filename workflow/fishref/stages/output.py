"""Where a stage gathers its tables, notes and files. Nothing here touches a disk."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd
import pyarrow as pa

from fishref.errors import UndeclaredError
from fishref.notes import Note
from fishref.tables import schema_of
from fishref.tables.parquet import as_frame, typed


class Output(Mapping[str, Any]):
    """The products so far, by name. `notes` is the name of the stage's table of notes."""

    def __init__(self, notes: str = "") -> None:
        self.topic = ""
        """The label of the notes that are made from now on."""
        self.files: dict[str, Any] = {}
        self._notes = notes
        self._rows: dict[str, list[pd.DataFrame]] = {}

    def add(self, table: str, columns: Mapping[str, Any] | pd.DataFrame, /, **labels: Any) -> None:
        """Append to a table by columns; `labels` are further columns of one value."""
        if isinstance(columns, pd.DataFrame):  # taking it apart by columns is ten times slower
            frame = columns.assign(**labels)
        else:
            frame = pd.DataFrame({**columns, **labels})
        schema_of(table).arrange(table, frame.columns)
        parts = self._rows.setdefault(table, [])
        if len(frame):
            parts.append(frame)

    def add_rows(self, table: str, rows: Iterable[Mapping[str, Any]], /, **labels: Any) -> None:
        """Append to a table by rows."""
        schema, listed = schema_of(table), list(rows)
        for names in {tuple(row) for row in listed}:
            schema.arrange(table, [*names, *labels])
        if listed:
            self.add(table, pd.DataFrame(listed), **labels)

    def note(self, note: Note, scenario: str = "") -> None:
        """Add a line to the stage's table of notes."""
        if not self._notes:
            raise UndeclaredError("The stage has no table of notes.")
        values = json.dumps(note.values, ensure_ascii=False)
        row = {"level": note.level, "text": note.text, "template": note.template, "values": values}
        self.add_rows(self._notes, [row], topic=self.topic, scenario=scenario, remedy=note.remedy)

    def hand_in(self, name: str, product: object) -> None:
        """Add a product that is not a table."""
        self.files[name] = product

    def typed(self, table: str) -> pa.Table:
        """A table with its schema's types. One that got nothing has only its header."""
        return typed(table, self._rows.get(table, []))

    def __getitem__(self, name: str) -> Any:
        return self.files[name] if name in self.files else as_frame(self.typed(name))

    def __iter__(self) -> Iterator[str]:
        return iter([*self._rows, *self.files])

    def __len__(self) -> int:
        return len(self._rows) + len(self.files)


def fitting(table: str, source: Any) -> dict[str, Any]:
    """Those entries of a row or frame that a table has columns for, where it repeats a part."""
    return {name: source[name] for name in schema_of(table).columns if name in source}
