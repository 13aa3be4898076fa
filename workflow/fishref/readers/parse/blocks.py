"""Age × year tables on a sheet: one or many, either way round, stacked or side by side."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fishref.errors import InputError
from fishref.readers.parse import labels
from fishref.readers.parse.labels import Age
from fishref.readers.parse.sheet import UNCALCULATED, Cell, Row, Sheet, has_number, is_comment
from fishref.readers.parse.tables import AgeTable, Certainty, Entry


@dataclass
class Block:
    """A header and the rows under it. Titles are the texts above it, the nearest first."""

    titles: list[str]
    header: Row
    first_column: int
    years_across: bool
    rows: list[Row]


def _has_numbers(row: Row) -> bool:
    return sum(bool(cell.decimal_marks) or cell.text == UNCALCULATED for cell in row) > 1


def _mostly_consecutive(numbers: list[int]) -> bool:
    steps = sum(abs(a - b) == 1 for a, b in itertools.pairwise(numbers))
    return len(numbers) > 1 and steps >= (len(numbers) - 1) / 2


def _header(row: Row, below: Sequence[Row] = ()) -> tuple[int, bool] | None:
    """If the row heads a table: the column of its first label, and whether those are years."""
    filled = [i for i, cell in enumerate(row) if cell.text]
    years = {i: year for i in filled if (year := labels.year(row[i].text))}
    if len(years) >= len(filled) * 0.6 and _mostly_consecutive(list(years.values())):
        return min(years), True
    ages = {i: age.years for i in filled if (age := labels.age(row[i].text))}
    has_values = any(row[i].decimal_marks for i in filled if i not in ages)
    if not (years or has_values) and _mostly_consecutive(sorted(ages.values())):
        # The first row may hold units, and the first year or age may be mistyped: the table is
        # found all the same, so that a message can name the cell.
        for first in (min(ages), max(min(ages) - 1, 0)):
            if any(labels.year(later[max(first - 1, 0)].text) for later in below):
                return first, False
    return None


def _bands(rows: list[Row]) -> Iterator[list[Row]]:
    """Split the sheet at empty columns that stand between two tables."""
    used = [any(row[i].text for row in rows) for i in range(len(rows[0]))]
    starts = [i for i in range(len(used)) if used[i] and (i == 0 or not used[i - 1])]

    def starts_a_table(column: int) -> bool:
        """A new table has labels of its own: ages or years that count down its first column."""
        for read in (labels.year, lambda text: (labels.age(text) or Age(0)).years):
            found = [n for row in rows if (n := read(row[column].text))]
            if sum(b - a == 1 for a, b in itertools.pairwise(found)) > len(found) / 3:
                return True
        return False

    edges = [starts[0], *(start for start in starts[1:] if starts_a_table(start)), len(used)]
    for first, end in itertools.pairwise(edges):
        band = [[row[i] for i in range(first, end) if used[i]] for row in rows]
        yield [row for row in band if any(cell.text for cell in row)]


def find_blocks(sheet: Sheet) -> list[Block]:
    """Every table on the sheet, whatever it holds."""
    blocks: list[Block] = []
    for rows in _bands(sheet.rows) if sheet.rows else ():
        titles: list[str] = []
        current: Block | None = None
        for index, row in enumerate(rows):
            below = rows[index + 1 : index + 3]
            if current:
                label = row[max(current.first_column - 1, 0)].text
                if (labels.age if current.years_across else labels.year)(label):
                    current.rows.append(row)
                    continue
            if header := _header(row, below):
                corner = [cell.text for cell in row[: header[0]] if cell.text]
                current = Block([*titles[::-1], *corner], row, *header, [])
                blocks.append(current)
                titles = []
            elif current and _has_numbers(row) and not is_comment(row[0].text):
                current.rows.append(row)
            else:
                title = " ".join(cell.text for cell in row if cell.text)
                titles.append(title)
                # A remark between rows does not end a table, but the next table's title does.
                if not (below and current and _continues(current, below[0])):
                    current = None
    return [block for block in blocks if block.rows]


def _continues(block: Block, row: Row) -> bool:
    label = row[max(block.first_column - 1, 0)].text
    read = labels.age if block.years_across else labels.year
    return bool(read(label)) and _has_numbers(row) and _header(row) is None


def _labels(sheet: Sheet, cells: list[Cell], years: bool) -> list[Age | None]:
    """Read a table's years or ages; `None` marks a total. Years are held as ages here."""
    found: list[Age | None] = []
    for cell in cells:
        number = labels.year(cell.text)
        label = (Age(number) if number else None) if years else labels.age(cell.text)
        if not years and labels.is_plus_group(cell.text) and found and found[-1]:
            label = Age(found[-1].years + 1, True)
        # A range of ages that have their own columns heads their mean.
        span = None if years else labels.span(cell.text)
        is_mean = span and set(span) <= {age.years for age in found if age}
        if label is None and not (labels.is_total(cell.text) or is_mean):
            sheet.refuse_uncalculated([cell])
            what = "a year" if years else "an age"
            problem = f"{cell.text!r} is not {what}." if cell.text else f"Values lack {what}."
            remedy = (
                f"Label every row and column, like {'1990' if years else '3 or 4+'}, and check "
                "that no row has more values than the header."
            )
            raise InputError(sheet.place(cell), problem, remedy)
        found.append(label)
    return found


def read_block(sheet: Sheet, block: Block, quantity: str, usual_name: bool) -> AgeTable:
    """The block as a table of that quantity."""
    header, first = block.header, block.first_column
    if first == 0:  # R's write.table leaves out the corner cell
        header, first = [header[0], *header[:-1]], 1
        if block.header[-1].text:
            what = "ages" if block.years_across else "years"
            problem = f"The rows under this header have no {what}."
            raise InputError(sheet.place(header[0]), problem, f"Add a first column of {what}.")
    columns = [
        i for i in range(first, len(header)) if any(row[i].text for row in [header, *block.rows])
    ]
    across = _labels(sheet, [header[i] for i in columns], block.years_across)
    down = _labels(sheet, [row[first - 1] for row in block.rows], not block.years_across)
    entries = [
        Entry(top.years, side, row[i], header[i], row[first - 1])
        if block.years_across
        else Entry(side.years, top, row[i], row[first - 1], header[i])
        for row, side in zip(block.rows, down, strict=True)
        for i, top in zip(columns, across, strict=True)
        if side is not None and top is not None
    ]
    return AgeTable.of(quantity, sheet, entries, usual_name)


def by_age_only(sheet: Sheet, quantity: str, usual_name: bool) -> AgeTable | None:
    """A sheet that has just one value for each age, in a row or a column, to hold for all years."""
    rows = [row for row in sheet.rows if has_number(row) or labels.age(row[0].text)]
    rows = rows if len(rows) > 1 else sheet.rows[-2:]
    for lines in (rows, list(zip(*rows, strict=True))):
        pairs = list(zip(*lines, strict=True)) if len(lines) == 2 else []
        if pairs and not (pairs[0][0].decimal_marks or labels.age(pairs[0][0].text)):
            pairs = [] if labels.year(pairs[0][1].text) else pairs[1:]
        entries = [
            Entry(0, age, cell, cell, label)
            for label, cell in pairs
            if (age := labels.age(label.text))
        ]
        steps = {b.age.years - a.age.years for a, b in itertools.pairwise(entries)}
        if len(entries) == len(pairs) > 2 and steps == {1}:
            table = AgeTable.of(quantity, sheet, entries, usual_name)
            return replace(table, is_timeless=True)
    return None


def _headings(sheet: Sheet) -> Iterator[str]:
    """The `#` lines that stand right above other rows, as frasyr heads all that it writes."""
    for row, below in itertools.pairwise(sheet.rows):
        if is_comment(row[0].text) and not is_comment(below[0].text):
            yield " ".join(cell.text for cell in row if cell.text)


def tables_on(sheet: Sheet) -> tuple[list[AgeTable], list[str]]:
    """The tables that the sheet's name or their own titles identify, and the other blocks."""
    blocks = find_blocks(sheet)
    tables, others = [], dict.fromkeys(_headings(sheet) if len(blocks) > 1 else ())
    is_named = bool(labels.quantity(sheet.name))
    for block in blocks:
        names = [sheet.name, *block.titles] if len(blocks) == 1 else block.titles
        matches = [match for name in names if (match := labels.quantity(name))]
        is_else = len(blocks) == 1 and not is_named and labels.is_something_else(sheet.name)
        side = max(block.first_column - 1, 0)
        is_ssb = "ssb" in [labels.column(row[side].text) for row in block.rows]
        if matches and not is_else:
            table = read_block(sheet, block, *max(matches, key=lambda match: match[1]))
            if table.entries:
                tables.append(
                    table if len(blocks) == 1 else replace(table, certainty=Certainty.BLOCK)
                )
        elif not is_ssb:
            others[block.titles[0] if block.titles else f"row {block.header[0].row}"] = None
            continue
        for title in block.titles:
            others.pop(title, None)
    return tables, [title.lstrip("# ")[:60] for title in others]
