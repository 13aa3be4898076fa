"""Every table's schema. Names and columns are a public interface: add, never rename."""

from fishref.errors import UndeclaredError
from fishref.tables import (
    advice,
    evaluation,
    general,
    ices,
    recruitment,
    reference,
    risk,
    stock,
    study,
    tuna,
    vpa,
)
from fishref.tables.schema import Table

TABLES: dict[str, Table] = {
    name: table
    for stage in (
        general,
        stock,
        vpa,
        recruitment,
        reference,
        evaluation,
        advice,
        risk,
        ices,
        tuna,
        study,
    )
    for name, table in stage.TABLES.items()
}
"""Those that users get as CSV."""


def schema_of(name: str) -> Table:
    """The schema of a table. Every `*_notes` is a `notes`, and likewise drawings and errors."""
    kind = name.rpartition("_")[2]
    key = kind if kind in ("notes", "drawings", "errors") else name
    if table := TABLES.get(key) or (general.INTERNAL | advice.INTERNAL | risk.INTERNAL).get(key):
        return table
    raise UndeclaredError(f"The table `{name}` has no schema. Give it one in fishref.tables.")
