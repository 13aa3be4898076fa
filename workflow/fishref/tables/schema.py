"""What defines a table: its purpose, and each column's type, unit and meaning."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from fishref.errors import UndeclaredError

BIOMASS = "biomass"
SSB = "SSB"
NUMBERS = "numbers"
PER_YEAR = "per year"
TIMES_CURRENT_F = "× current F"
SHARE = "share"
RATIO = "ratio"
LOG = "log scale"
YEARS = "years"
COUNT = "count"


@dataclass(frozen=True)
class Column:
    """Any cell may be empty. `unit` is empty for names, labels and truth values."""

    type: Literal["number", "integer", "text", "boolean", "bytes", "integers", "words"]
    unit: str
    meaning: str


def number(unit: str, meaning: str) -> Column:
    """A column of 64-bit floating-point numbers."""
    return Column("number", unit, meaning)


def integer(unit: str, meaning: str) -> Column:
    """A column of whole numbers."""
    return Column("integer", unit, meaning)


def text(meaning: str) -> Column:
    """A column of text."""
    return Column("text", "", meaning)


def boolean(meaning: str) -> Column:
    """A column of truth values."""
    return Column("boolean", "", meaning)


def integers(unit: str, meaning: str) -> Column:
    """A column whose cells are lists of whole numbers. A CSV file cannot hold it."""
    return Column("integers", unit, meaning)


def words(meaning: str) -> Column:
    """A column whose cells are lists of words. A CSV file cannot hold it."""
    return Column("words", "", meaning)


def year(meaning: str = "The year") -> Column:
    """A column of calendar years."""
    return integer("year", meaning)


def with_error(name: str, column: Column) -> dict[str, Column]:
    """A column followed by that of its Monte Carlo standard error."""
    return {name: column, f"{name}_se": error_of(name, column.unit)}


def error_of(name: str, unit: str) -> Column:
    """The Monte Carlo standard error of another column."""
    return number(unit, f"The Monte Carlo standard error of `{name}`")


def percentiles(unit: str, of: str, levels: Mapping[str, float]) -> dict[str, Column]:
    """A column for each named level."""
    return {name: number(unit, f"The {level:g}% point of {of}") for name, level in levels.items()}


@dataclass(frozen=True)
class Table:
    """`families` are prefixes of further columns, whose names come from the user's data."""

    purpose: str
    columns: Mapping[str, Column]
    families: Mapping[str, Column] = field(default_factory=dict)

    def arrange(self, name: str, given: Iterable[str]) -> dict[str, Column]:
        """The columns of a table that has these, in order. None may be lacking or unknown."""
        given, found = list(given), dict(self.columns)
        for prefix, column in self.families.items():
            found |= {each: column for each in given if each.startswith(prefix)}
        if unknown := [each for each in given if each not in found]:
            raise UndeclaredError(f"The schema of `{name}` does not declare {', '.join(unknown)}.")
        if lacking := [each for each in found if each not in given]:
            raise UndeclaredError(f"The table `{name}` lacks its columns {', '.join(lacking)}.")
        return found


SCENARIO = text("The scenario's name")
RULE = text("`basic`, or a name in `rules`")
BANDED = boolean("Whether `projection.catch_change` limits the ABC in its year")
BETA = number(RATIO, "β, the multiple of the rule's F; with ICES, of Fmsy")
F_MULTIPLIER = number(TIMES_CURRENT_F, "F")
REASON = text("Why the point does not exist; empty if it does")
INTERVAL = {"q025": 2.5, "q10": 10, "q50": 50, "q90": 90, "q975": 97.5}
