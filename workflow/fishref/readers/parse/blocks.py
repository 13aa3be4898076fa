"""Age × year tables on a sheet: one or many, either way round, stacked or side by side."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, NoReturn

from fishref.errors import InputError
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Age, Named
from fishref.readers.parse.sheet import UNCALCULATED, Cell, Row, Sheet, has_number, is_comment
from fishref.readers.parse.tables import AgeTable, Certainty, Entry


class _Heading(NamedTuple):
    """The column of a header's first label, and whether its labels are years or ages."""

    first_column: int
    years_across: bool


@dataclass
class Block:
    """A header and the rows under it. Titles are the texts above it, the nearest first."""

    titles: list[str]
    header: Row
    first_column: int
    years_across: bool
    rows: list[Row]

    def label_of(self, row: Row) -> str:
        """The text at the side of a row, where its age or year should be."""
        return row[max(self.first_column - 1, 0)].text

    def has_label(self, row: Row) -> bool:
        """Whether the row has an age at its side, or a year if the ages run across."""
        read = labels.age if self.years_across else labels.year
        return bool(read(self.label_of(row)))


def _text_of(row: Row) -> str:
    return " ".join(cell.text for cell in row if cell.text)


def _has_numbers(row: Row) -> bool:
    return sum(bool(cell.decimal_marks) or cell.text == UNCALCULATED for cell in row) > 1


def _mostly_consecutive(numbers: list[int]) -> bool:
    steps = sum(abs(a - b) == 1 for a, b in itertools.pairwise(numbers))
    return len(numbers) > 1 and steps >= (len(numbers) - 1) / 2


def _first_age_column(row: Row, below: Sequence[Row]) -> int | None:
    """Where the ages start, if the row has ages and no other number, and years run down below."""
    ages = {i: age.years for i, cell in enumerate(row) if (age := labels.age(cell.text))}
    has_values = any(cell.decimal_marks for i, cell in enumerate(row) if i not in ages)
    if has_values or not _mostly_consecutive(sorted(ages.values())):
        return None
    # The first row may hold units, and the first year or age may be mistyped: the table is
    # found all the same, so that a message can name the cell.
    for first in (min(ages), max(min(ages) - 1, 0)):
        if any(labels.year(later[max(first - 1, 0)].text) for later in below):
            return first
    return None


def _heading(row: Row, below: Sequence[Row] = ()) -> _Heading | None:
    """How the row heads a table; `None` if it heads none."""
    filled = {i: cell.text for i, cell in enumerate(row) if cell.text}
    years = {i: year for i, text in filled.items() if (year := labels.year(text))}
    if len(years) >= len(filled) * 0.6 and _mostly_consecutive(list(years.values())):
        return _Heading(min(years), years_across=True)
    if not years and (first := _first_age_column(row, below)) is not None:
        return _Heading(first, years_across=False)
    return None


def _counts_up(numbers: list[int]) -> bool:
    steps = sum(after - before == 1 for before, after in itertools.pairwise(numbers))
    return steps > len(numbers) / 3


def _starts_a_table(column: Sequence[Cell]) -> bool:
    """A new table has labels of its own: ages or years that count down its first column."""
    years = [year for cell in column if (year := labels.year(cell.text))]
    ages = [age.years for cell in column if (age := labels.age(cell.text)) and age.years]
    return _counts_up(years) or _counts_up(ages)


def _bands(rows: list[Row]) -> Iterator[list[Row]]:
    """Split the sheet at empty columns that stand between two tables."""
    bands: list[list[Sequence[Cell]]] = []
    is_after_gap = False
    for column in zip(*rows, strict=True):
        if not any(cell.text for cell in column):
            is_after_gap = True
            continue
        if not bands or (is_after_gap and _starts_a_table(column)):
            bands.append([])
        bands[-1].append(column)
        is_after_gap = False
    for columns in bands:
        yield [list(row) for row in zip(*columns, strict=True) if any(cell.text for cell in row)]


def _continues(block: Block, row: Row) -> bool:
    return block.has_label(row) and _has_numbers(row) and _heading(row) is None


def _stacked_blocks(rows: list[Row]) -> list[Block]:
    """The tables that stand one above another in these rows."""
    blocks = []
    titles: list[str] = []
    current: Block | None = None
    for index, row in enumerate(rows):
        below = rows[index + 1 : index + 3]
        if current and current.has_label(row):
            current.rows.append(row)
        elif heading := _heading(row, below):
            corner = [cell.text for cell in row[: heading.first_column] if cell.text]
            current = Block([*titles[::-1], *corner], row, *heading, rows=[])
            blocks.append(current)
            titles = []
        elif current and _has_numbers(row) and not is_comment(row[0].text):
            current.rows.append(row)
        else:
            titles.append(_text_of(row))
            # A remark between rows does not end a table, but the next table's title does.
            if not (below and current and _continues(current, below[0])):
                current = None
    return blocks


def find_blocks(sheet: Sheet) -> list[Block]:
    """Every table on the sheet, whatever it holds."""
    return [block for band in _bands(sheet.rows) for block in _stacked_blocks(band) if block.rows]


def _refuse_label(sheet: Sheet, cell: Cell, what: str, example: str) -> NoReturn:
    sheet.refuse_uncalculated([cell])
    raise InputError(
        sheet.place(cell),
        f"{cell.text!r} is not {what}." if cell.text else f"Values lack {what}.",
        f"Label every row and column, like {example}, and check that no row has more values than "
        "the header.",
    )


def _years(sheet: Sheet, cells: list[Cell]) -> list[int | None]:
    """Read a table's years; `None` marks a total."""
    years = [labels.year(cell.text) for cell in cells]
    for cell, year in zip(cells, years, strict=True):
        if year is None and not labels.is_total(cell.text):
            _refuse_label(sheet, cell, "a year", "1990")
    return years


def _heads_a_mean(text: str, earlier: list[Age | None]) -> bool:
    """A range of ages that have their own columns heads their mean."""
    span = labels.span(text)
    return span is not None and set(span) <= {age.years for age in earlier if age}


def _ages(sheet: Sheet, cells: list[Cell]) -> list[Age | None]:
    """Read a table's ages; `None` marks a total or a mean."""
    ages: list[Age | None] = []
    for cell in cells:
        age = labels.age(cell.text)
        if labels.is_plus_group(cell.text) and ages and ages[-1]:
            age = Age(ages[-1].years + 1, plus=True)
        if age is None and not (labels.is_total(cell.text) or _heads_a_mean(cell.text, ages)):
            _refuse_label(sheet, cell, "an age", "3 or 4+")
        ages.append(age)
    return ages


def _with_corner(sheet: Sheet, block: Block) -> Block:
    """The header moved right, if R's write.table left out its corner cell."""
    if block.first_column > 0:
        return block
    header = block.header
    if header[-1].text:
        what = "ages" if block.years_across else "years"
        problem = f"The rows under this header have no {what}."
        raise InputError(sheet.place(header[0]), problem, f"Add a first column of {what}.")
    return replace(block, header=[header[0], *header[:-1]], first_column=1)


def _read_block(sheet: Sheet, block: Block, named: Named) -> AgeTable:
    """The block as a table of that quantity."""
    block = _with_corner(sheet, block)
    columns = [
        i
        for i in range(block.first_column, len(block.header))
        if any(row[i].text for row in [block.header, *block.rows])
    ]
    top = [block.header[i] for i in columns]
    side = [row[block.first_column - 1] for row in block.rows]
    if block.years_across:
        year_cells = top
        age_cells = side
        years = _years(sheet, top)
        ages = _ages(sheet, side)
    else:
        year_cells = side
        age_cells = top
        ages = _ages(sheet, top)
        years = _years(sheet, side)
    entries = []
    for down, across in itertools.product(range(len(side)), range(len(top))):
        at_year, at_age = (across, down) if block.years_across else (down, across)
        year = years[at_year]
        age = ages[at_age]
        if year is not None and age is not None:
            cell = block.rows[down][columns[across]]
            entries.append(Entry(year, age, cell, year_cells[at_year], age_cells[at_age]))
    return AgeTable.of(named.quantity, sheet, entries, named.is_usual)


def _entries_by_age(ages: Sequence[Cell], values: Sequence[Cell]) -> list[Entry]:
    """A value for each of three or more ages in a row, after any headings; otherwise none."""
    pairs = list(zip(ages, values, strict=True))
    if not (ages[0].decimal_marks or labels.age(ages[0].text)):
        if labels.year(values[0].text):  # These are one year's values, and not every year's.
            return []
        pairs = pairs[1:]
    entries = [
        Entry(0, age, cell, cell, label) for label, cell in pairs if (age := labels.age(label.text))
    ]
    steps = {after.age.years - before.age.years for before, after in itertools.pairwise(entries)}
    return entries if len(entries) == len(pairs) > 2 and steps == {1} else []


def by_age_only(sheet: Sheet, named: Named) -> AgeTable | None:
    """A sheet that has just one value for each age, in a row or a column, to hold for all years."""
    rows = [row for row in sheet.rows if has_number(row) or labels.age(row[0].text)]
    if len(rows) < 2:
        rows = sheet.rows[-2:]
    columns = list(zip(*rows, strict=True))
    for lines in (rows, columns):
        if len(lines) == 2 and (entries := _entries_by_age(*lines)):
            table = AgeTable.of(named.quantity, sheet, entries, named.is_usual)
            return replace(table, is_timeless=True)
    return None


def _comment_titles(sheet: Sheet) -> Iterator[str]:
    """The `#` lines that stand right above other rows, as frasyr heads all that it writes."""
    for row, below in itertools.pairwise(sheet.rows):
        if is_comment(row[0].text) and not is_comment(below[0].text):
            yield _text_of(row)


def _quantity(sheet: Sheet, block: Block, is_alone: bool) -> Named | None:
    """What the block's titles name. The sheet's name counts too if it has no other block."""
    names = block.titles
    if is_alone:
        if labels.is_something_else(sheet.name) and not labels.quantity(sheet.name):
            return None
        names = [sheet.name, *names]
    matches = filter(None, map(labels.quantity, names))
    return max(matches, key=lambda named: named.is_usual, default=None)


def _has_ssb(block: Block) -> bool:
    return any(labels.column(block.label_of(row)) == "ssb" for row in block.rows)


def tables_on(sheet: Sheet) -> tuple[list[AgeTable], list[str]]:
    """The tables that the sheet's name or their own titles identify, and the other blocks."""
    blocks = find_blocks(sheet)
    is_alone = len(blocks) == 1
    tables = []
    others = dict.fromkeys(_comment_titles(sheet) if len(blocks) > 1 else ())
    for block in blocks:
        if named := _quantity(sheet, block, is_alone):
            table = _read_block(sheet, block, named)
            if table.entries:
                tables.append(table if is_alone else replace(table, certainty=Certainty.BLOCK))
        elif not _has_ssb(block):
            others[block.titles[0] if block.titles else f"row {block.header[0].row}"] = None
            continue
        for title in block.titles:
            others.pop(title, None)
    return tables, [title.lstrip("# ")[:60] for title in others]
