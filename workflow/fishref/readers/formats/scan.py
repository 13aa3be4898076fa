"""What one file adds to an assessment that is spread over tables."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fishref.errors import InputError
from fishref.model.tuning import Index
from fishref.notes import Note
from fishref.readers.found import REQUIRED
from fishref.readers.parse.labels import Named
from fishref.readers.parse.sheet import Sheet
from fishref.readers.parse.tables import AgeTable


class Fault(NamedTuple):
    """A table that could not be read, with its quantity if its name or title gave one."""

    named: Named | None
    error: InputError


@dataclass
class Scan:
    """`sheets` may also hold series. `others` names the sheets and blocks that are no tables.

    Whether its `faults` matter depends on the other files.
    """

    format: str
    tables: list[AgeTable] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    others: list[str] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    own_catch: dict[int, float] = field(default_factory=dict)
    indices: list[Index] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    tuning_fault: InputError | None = None
    """Why its indices could not be read."""
    is_list_of_files: bool = False

    @property
    def quantities(self) -> set[str]:
        """Those of its tables, readable or not."""
        unreadable = {fault.named.quantity for fault in self.faults if fault.named}
        return {table.quantity for table in self.tables} | unreadable

    @property
    def is_complete(self) -> bool:
        """Whether it has all the tables that an assessment needs."""
        return self.quantities >= set(REQUIRED)
