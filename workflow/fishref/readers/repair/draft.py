"""An assessment while it is being repaired."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fishref.arrays import Array
from fishref.model.biology import CatchEquation
from fishref.readers.found import Found
from fishref.readers.options import Assessment
from fishref.readers.parse.tables import AgeTable
from fishref.readers.repair.align import Aligned

ToF = Callable[[Array, Array], Array]
"""F from a table's values and M."""


@dataclass
class Draft(Aligned):
    """The aligned tables, what the input and the stock file say, and what the repairs settle.

    A field with `init=False` is set by one repair. To read it before that one has run is an error.
    """

    found: Found
    options: Assessment
    landings_tables: dict[str, AgeTable]
    """The tables of landings and discards, which are not among `tables`."""

    has_spawning_time: bool = field(init=False)
    """Whether the input or the stock file says when fish spawn."""
    landed: dict[str, Array] = field(init=False)
    """The landed share, and the weights of landings and discards. Empty if all is landed."""
    to_f: ToF | None = field(init=False)
    """How the table of F was converted, if it held harvest rates."""
    unestimated_count: int = field(init=False)
    """How many of the last year classes have no estimate."""
    oldest_columns: Array = field(init=False)
    """The column of each year's oldest age."""
    plus_group: bool = field(init=False)
    catch_ends_early: bool = field(init=False)
    """Whether the last year has no catch at age, although the year before has one."""
    takes_stock_weight: Array = field(init=False)
    """Where the input has no catch weight, so that the stock weight stands in."""
    filled_recruits: tuple[int, ...] = field(init=False)
    """The years whose recruits come from a curve."""
    catch_equation: CatchEquation = field(init=False)
    plus_ages: tuple[int, ...] = field(init=False)
    """Each year's oldest age, if any was younger than the last year's."""
