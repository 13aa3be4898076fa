"""What a step may read and must hand in. Anything that its rule does not declare is an error."""

import json
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeAlias, TypeVar

import pandas as pd

from fishref.errors import UndeclaredError
from fishref.notes import Note
from fishref.tables import schema_of

if TYPE_CHECKING:
    from fishref.config.stock import StockConfig
    from fishref.model.stock import Stock

Item = TypeVar("Item")
Config = TypeVar("Config")


@dataclass
class Job(Generic[Config]):
    """`inputs` and `outputs` go by their names in the rule, and `config` has only its settings.

    `name` is the stock's or the study's. Nothing is written until the whole step has succeeded.
    """

    name: str
    config: Config
    inputs: Mapping[str, Callable[[], Any]]
    outputs: Collection[str]
    part: int = 0
    threads: int = 1
    topic: str = ""
    """The label of the notes made from now on."""
    tables: dict[str, list[pd.DataFrame]] = field(default_factory=dict)
    products: dict[str, Any] = field(default_factory=dict)
    _read: dict[str, Any] = field(default_factory=dict)

    def read(self, name: str) -> Any:
        """An input, loaded once. One that names several files gives a list."""
        if name not in self.inputs:
            raise UndeclaredError(f"The rule does not declare the input `{name}`.")
        if name not in self._read:
            self._read[name] = self.inputs[name]()
        return self._read[name]

    @property
    def stock(self) -> "Stock":
        """The ingested assessment."""
        return self.read("stock")

    def table(self, name: str) -> pd.DataFrame:
        """A table that an earlier rule made."""
        return self.read(name)

    def _declared(self, name: str) -> str:
        if name not in self.outputs:
            raise UndeclaredError(f"The rule does not declare the output `{name}`.")
        return name

    def hand_in(self, name: str, product: object) -> None:
        """Hand in an output that is not a table."""
        self.products[self._declared(name)] = product

    def add(self, table: str, columns: Mapping[str, Any] | pd.DataFrame, /, **labels: Any) -> None:
        """Append to a table by columns; `labels` are further columns of one value.

        A table that gets nothing does not apply to the stock, and has only its header.
        """
        if isinstance(columns, pd.DataFrame):  # taking it apart by columns is ten times slower
            frame = columns.assign(**labels)
        else:
            frame = pd.DataFrame({**columns, **labels})
        schema_of(self._declared(table)).arrange(table, frame.columns)
        if len(frame):
            self.tables.setdefault(table, []).append(frame)

    def add_rows(self, table: str, rows: Iterable[Mapping[str, Any]], /, **labels: Any) -> None:
        """Append to a table by rows."""
        schema, listed = schema_of(self._declared(table)), list(rows)
        for names in {tuple(row) for row in listed}:
            schema.arrange(table, [*names, *labels])
        if listed:
            self.add(table, pd.DataFrame(listed), **labels)

    def note(self, note: Note, scenario: str = "") -> None:
        """Add a line to the rule's table of notes."""
        table = next((name for name in self.outputs if name.endswith("_notes")), "*_notes")
        values = json.dumps(note.values, ensure_ascii=False)
        row = {"level": note.level, "text": note.text, "template": note.template, "values": values}
        self.add_rows(table, [row], topic=self.topic, scenario=scenario, remedy=note.remedy)

    def progress(self, items: Sequence[Item], what: str) -> Iterator[Item]:
        """Go through the items, showing progress once they have taken a few seconds."""
        from tqdm import tqdm

        pause = 0.5 if sys.stderr.isatty() else 15
        yield from tqdm(items, f"{self.name}: {what}", leave=False, delay=3, mininterval=pause)


StockJob: TypeAlias = "Job[StockConfig]"


def fitting(table: str, source: Any) -> dict[str, Any]:
    """Those entries of a row or frame that a table has columns for, where it repeats a part."""
    return {name: source[name] for name in schema_of(table).columns if name in source}
