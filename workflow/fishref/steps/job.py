"""What a step may read and must write."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from fishref.config.stock import StockConfig
from fishref.model.stock import Stock
from fishref.notes import Note
from fishref.runtime import storage
from fishref.steps.columns import describe
from fishref.workspace import STOCK_FOLDER, STUDY_FOLDER

Item = TypeVar("Item")
Rows = Iterable[Mapping[str, Any] | pd.DataFrame]


def frame_of(rows: Rows) -> pd.DataFrame:
    """One table from single rows, or from tables."""
    parts = list(rows)
    if parts and isinstance(parts[0], pd.DataFrame):
        return pd.concat(parts, ignore_index=True)
    return pd.DataFrame(parts)


@dataclass
class Job:
    """Only the rule's own settings are set in `config`; all others are at their defaults."""

    wildcards: Mapping[str, str]
    settings: Mapping[str, Any]
    inputs: Sequence[Path]
    outputs: Sequence[Path]
    threads: int = 1
    topic: str = ""
    """The label of the notes made from now on."""
    _made: dict[str, pd.DataFrame] = field(default_factory=dict)
    _notes: list[dict[str, str]] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The stock's or the study's name."""
        return self.wildcards.get("stock") or self.wildcards.get("study", "")

    @property
    def settings_file(self) -> str:
        """The file that the settings came from."""
        folder = STOCK_FOLDER if "stock" in self.wildcards else STUDY_FOLDER
        return (folder / f"{self.name}.yaml").as_posix()

    @cached_property
    def config(self) -> StockConfig:
        """The settings, typed."""
        return StockConfig.model_validate({"assessment": "(not read here)", **self.settings})

    def input(self, name: str) -> Path:
        """The declared input with this file name."""
        return next(path for path in self.inputs if path.name == name)

    def output(self, name: str) -> Path:
        """The declared output with this file name."""
        return next(path for path in self.outputs if path.name == name)

    @cached_property
    def stock(self) -> Stock:
        """The ingested assessment."""
        return storage.read_stock(self.input("stock.parquet"))

    def table(self, name: str) -> pd.DataFrame:
        """A table that an earlier rule made."""
        return storage.read_table(self.input(f"{name}.parquet"))

    def put(self, name: str, rows: Rows) -> None:
        """Hand in a table. Nothing is written until the whole step has succeeded."""
        self._made[name] = frame_of(rows)

    def note(self, note: Note, scenario: str = "") -> None:
        """Add a line to the rule's table of notes."""
        self._notes.append(
            {
                "level": note.level,
                "topic": self.topic,
                "scenario": scenario,
                "text": note.text,
                "template": note.template,
                "values": json.dumps(note.values, ensure_ascii=False),
            }
        )

    def progress(self, items: Sequence[Item], what: str) -> Iterator[Item]:
        """Go through the items, showing progress once they have taken a few seconds."""
        from tqdm import tqdm

        pause = 0.5 if sys.stderr.isatty() else 15
        yield from tqdm(items, f"{self.name}: {what}", leave=False, delay=3, mininterval=pause)

    def save(self) -> None:
        """Write every declared table. One that does not apply to the stock has only its header."""
        for path in self.outputs:
            if path.suffix != ".csv":
                continue
            name = path.stem
            is_notes = name.endswith("_notes")
            columns = list(describe(name).columns)
            frame = pd.DataFrame(self._notes) if is_notes else self._made.get(name, pd.DataFrame())
            columns += [column for column in frame if str(column).startswith("cut_")]
            frame = frame[columns] if len(frame) else pd.DataFrame(columns=columns, dtype=float)
            storage.write_table(frame, self.output(f"{name}.parquet"))
            storage.write_csv(frame, path)
