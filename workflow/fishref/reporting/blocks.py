"""The pieces that a report is made of. All text in them is plain; the template escapes it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import pandas as pd

from fishref.reporting.formats import probability
from fishref.reporting.results import Results


@dataclass(frozen=True)
class Heading:
    """A section (level 2) or a part of one (level 3)."""

    kind: ClassVar[str] = "heading"
    text: str
    level: int = 3
    appendix: bool = False


@dataclass(frozen=True)
class Paragraph:
    """Running text, after an optional bold lead."""

    kind: ClassVar[str] = "paragraph"
    text: str
    lead: str = ""


@dataclass(frozen=True)
class Notes:
    """A list of notes and warnings, as (level, text)."""

    kind: ClassVar[str] = "notes"
    items: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Cell:
    """`shade` runs from 0 to 1, in blue or, if `warm`, in orange. `mark` sets the cell in bold."""

    text: str
    shade: float | None = None
    mark: bool = False
    is_text: bool = False
    warm: bool = False


@dataclass(frozen=True)
class Table:
    """`source` is the stored table that the figures come from."""

    kind: ClassVar[str] = "table"
    caption: str
    source: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]


@dataclass(frozen=True)
class Picture:
    """A drawn figure, by its file name."""

    kind: ClassVar[str] = "picture"
    name: str
    caption: str
    sources: Sequence[str]


@dataclass(frozen=True)
class Contents:
    """Where the list of sections stands."""

    kind: ClassVar[str] = "contents"


@dataclass(frozen=True)
class Audit:
    """One job's record, as (label, text). `record` is its file's name."""

    kind: ClassVar[str] = "audit"
    rule: str
    record: str
    lines: Sequence[tuple[str, str]]


Block = Heading | Paragraph | Notes | Table | Picture | Contents | Audit
Section = Callable[[Results], Iterable[Block]]
"""A part of a report."""
Show = Callable[[Any], str | Cell]
"""Turns a row into a cell."""


def text(column: str, translate: Callable[[str], str] = str) -> Show:
    """Show a column of words."""
    return lambda row: Cell(translate(getattr(row, column)), is_text=True)


def value(column: str, show: Callable[[Any], str]) -> Show:
    """Show a column of numbers."""
    return lambda row: show(getattr(row, column))


def shaded(column: str) -> Show:
    """Show a probability on a ground that darkens with it."""
    return lambda row: Cell(probability(getattr(row, column)), getattr(row, column))


def tabulate(caption: str, source: str, frame: pd.DataFrame, columns: dict[str, Show]) -> Table:
    """A row of the report for each row of the frame."""
    rows = [[show(row) for show in columns.values()] for row in frame.itertuples()]
    cells = [[cell if isinstance(cell, Cell) else Cell(cell) for cell in row] for row in rows]
    return Table(caption, source, list(columns), cells)


def cross(
    caption: str, source: str, frame: pd.DataFrame, down: str, across: str, corner: str, show: Show
) -> Table:
    """A table with one column's values down the side and another's across the top."""

    def name(label: object) -> str:
        return f"{label:g}" if isinstance(label, float) else str(label)

    cells = {(getattr(row, down), getattr(row, across)): show(row) for row in frame.itertuples()}
    sides, tops = (list(dict.fromkeys(key[axis] for key in cells)) for axis in (0, 1))
    tops = sorted(tops) if across == "year" else tops
    rows = [
        [Cell(name(side), is_text=True)]
        + [c if isinstance(c := cells.get((side, top), ""), Cell) else Cell(c) for top in tops]
        for side in sides
    ]
    return Table(caption, source, [corner, *map(name, tops)], rows)


def numbered(blocks: Iterable[Block]) -> list[tuple[str, Block]]:
    """Each block with its number: sections 1, 2 and appendices A, B; tables and figures 1, 2."""
    counts = {"section": 0, "appendix": 0, "table": 0, "picture": 0}
    found = []
    for block in blocks:
        series = block.kind
        if isinstance(block, Heading) and block.level == 2:
            series = "appendix" if block.appendix else "section"
        if series in counts:
            counts[series] += 1
        count = counts.get(series, 0)
        found.append((chr(ord("A") + count - 1) if series == "appendix" else str(count), block))
    return found


def pictures(r: Results, kind: str, subject: str | None = None) -> Iterator[Picture]:
    """The drawn figures of a kind, for one subject or for all."""
    for row in r.drawings:
        if row["kind"] == kind and subject in (None, row["subject"]):
            yield Picture(row["name"], row["caption"], list(row["sources"]))
