"""What a comparison must show, and what is wrong when it shows something else."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import pandas as pd


class Miss:
    """A case that is known to miss, with the range in which each named column must stay."""

    def __init__(self, why: str, **ranges: tuple[float, float]) -> None:
        if not ranges:
            raise ValueError("A known miss needs a range, or it would be excused at any size.")
        self.why, self.ranges = why, ranges

    def strays(self, row: pd.Series) -> Iterator[str]:
        """The columns that have left their range, as NaN always has."""
        for column, (low, high) in self.ranges.items():
            if not low <= row[column] <= high:
                yield f"{column} is {row[column]:.6g}, outside {low:g} to {high:g}"


def holding(table: pd.DataFrame) -> pd.Series:
    """The column `holds`, in which a blank is a miss."""
    return table.holds.notna() & table.holds.astype(bool)


@dataclass(frozen=True)
class Comparison:
    """`run` gives a table with a row for each `case`, which `holds` or does not."""

    run: Callable[[], pd.DataFrame]
    rows: int
    misses: Mapping[str, Miss] = field(default_factory=dict)
    counts: Mapping[str, int] = field(default_factory=dict)
    """How many rows meet each query. A row can hold by being exempt, so those are counted."""
    needs_reference: bool = True

    def faults(self, table: pd.DataFrame) -> list[str]:
        """Each way in which the table is not as documented."""
        found = [] if len(table) == self.rows else [f"{len(table)} rows, not {self.rows}"]
        if table.empty:
            return found
        found += [f"{case}: appears twice" for case in table.case[table.case.duplicated()]]
        for query, wanted in self.counts.items():
            if (count := len(table.query(query))) != wanted:
                found.append(f"{count} rows with `{query}`, not {wanted}")
        missed = table[~holding(table)]
        for _, row in missed.iterrows():
            if row.case in self.misses:
                strays = self.misses[row.case].strays(row)
                found += [f"{row.case}: a known miss, but its {stray}" for stray in strays]
            else:
                found.append(f"{row.case}: misses ({_values(row)})")
        gone = [case for case in self.misses if case not in set(missed.case)]
        return found + [f"{case}: listed as a miss, but no longer one" for case in gone]


def _values(row: pd.Series) -> str:
    return ", ".join(
        f"{name} {value:.6g}" if isinstance(value, float) else f"{name} {value}"
        for name, value in row.drop(["case", "holds"]).items()
    )
