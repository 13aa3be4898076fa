"""What all results have in common: their tables, their notes, their figures and their summary."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from fishref.errors import UndeclaredError
from fishref.stages.output import Output
from fishref.tables import is_for_users

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result:
    """What one stage gives. It prints as a short summary.

    Args:
        products: Its tables by name.
        drawer: Finds its figures. An `Analysis` gives this.

    Example:
        >>> analysis.stage("per_recruit").tables
        ['biology', 'f_at_age', 'per_recruit', 'per_recruit_curve', 'biology_notes']
    """

    _MAIN: ClassVar[str] = ""
    """The table of `to_frame`; by default the first."""
    _FIGURES: ClassVar[Mapping[str, Sequence[str]]] = {}
    """The kinds of figure that show it, by the table of drawings that has them."""

    def __init__(
        self,
        products: Mapping[str, Any],
        drawer: "Callable[[str, str], Mapping[str, Callable[[], Figure]]] | None" = None,
    ) -> None:
        self._products = products
        self._drawer = drawer

    def __getitem__(self, table: str) -> pd.DataFrame:
        return self._products[table]

    def __iter__(self) -> Iterator[str]:
        return iter(self.tables)

    @property
    def tables(self) -> list[str]:
        """The names of its tables. `result[name]` is one of them."""
        return [name for name in self._products if is_for_users(name)]

    def to_frame(self) -> pd.DataFrame:
        """Its main table."""
        return self[self._MAIN or self.tables[0]]

    @property
    def warnings(self) -> list[str]:
        """The stage's warnings, each with its scenario and what to do about it."""
        return [
            f"{row.scenario}{': ' if row.scenario else ''}{row.text} {row.remedy}".strip()
            for name in self.tables
            if name.endswith("_notes")
            for row in self[name].query("level == 'warning'").itertuples()
        ]

    def _figures(self) -> "Iterator[tuple[str, Callable[[], Figure]]]":
        for drawings, kinds in self._FIGURES.items():
            for kind in kinds:
                if self._drawer is not None:
                    yield from self._drawer(drawings, kind).items()

    @property
    def figures(self) -> list[str]:
        """The names of its figures, which are those of the report's files."""
        return [name for name, _ in self._figures()]

    def plot(self, name: str | None = None) -> "Figure":
        """Draw one of its `figures`, by default the first."""
        for known, draw in self._figures():
            if name in (None, known):
                return draw()
        if not self.figures:
            raise LookupError("This result lists no figure. `Analysis.plot` draws any by its name.")
        raise LookupError(f"There is no figure `{name}`. Choose from {', '.join(self.figures)}.")

    def _output(self) -> Output:
        if not isinstance(self._products, Output):
            raise UndeclaredError("A stage must return a result of its own `Output`.")
        return self._products

    def _unit(self, quantity: str) -> str:
        """That of `ssb` or of `biomass`."""
        return getattr(self._products["stock"], f"{quantity}_unit") or "input units"

    def _summary(self) -> Iterator[str]:
        for name in self.tables:
            if rows := len(self[name]):
                yield f"{name}: {rows:,} rows"

    def __repr__(self) -> str:
        title = type(self).__name__
        try:
            lines = [*self._summary()] or ["Nothing: this stage does not apply to the stock."]
            warnings = list(dict.fromkeys(self.warnings))
        except UndeclaredError:  # within a stage, which sees only a part of it
            return f"{title}({', '.join(self._products)})"
        lines += [f"Warning: {text}" for text in warnings[:3]]
        if len(warnings) > 3:
            lines.append(f"`.warnings` has {len(warnings) - 3} more.")
        return "\n  ".join([title, *lines])


def output_of(result: Result) -> Output:
    """What a stage gathered, from the result that it returned."""
    return result._output()


def as_lines(table: pd.DataFrame, rows: int = 12) -> list[str]:
    """The first rows of a table, rounded for a summary."""

    def rounded(value: float) -> str:
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"

    lines = table.head(rows).to_string(index=False, float_format=rounded, na_rep="-")
    more = len(table) - rows
    return [*lines.splitlines(), *([f"`.to_frame()` has {more:,} more rows."] if more > 0 else [])]
