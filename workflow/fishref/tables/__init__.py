"""Every table's schema. Names and columns are a public interface: add, never rename."""

from functools import cache

from fishref.errors import UndeclaredError
from fishref.frameworks import FRAMEWORKS
from fishref.references import resolve
from fishref.tables import (
    advice,
    evaluation,
    general,
    recruitment,
    reference,
    risk,
    stock,
    study,
    tuna,
    vpa,
)
from fishref.tables.schema import Table

_INTERNAL = {
    name: table
    for module in (general, recruitment, reference, advice, risk)
    for name, table in module.INTERNAL.items()
}
"""These pass between stages as Parquet only."""


@cache
def user_tables() -> dict[str, Table]:
    """Those that users get as CSV, in the order of the manual."""
    shared = (general, stock, vpa, recruitment, reference, evaluation, advice, risk)
    groups = [module.TABLES for module in shared]
    groups += [resolve(name) for framework in FRAMEWORKS.values() for name in framework.schemas]
    groups += [tuna.TABLES, study.TABLES]
    return {name: table for group in groups for name, table in group.items()}


def _schema_name(table: str) -> str:
    """Every `*_notes` is a `notes`, and likewise drawings and errors."""
    kind = table.rpartition("_")[2]
    return kind if kind in ("notes", "drawings", "errors") else table


def is_for_users(table: str) -> bool:
    """Whether users get a table of this name as CSV."""
    return _schema_name(table) in user_tables()


def has_schema(product: str) -> bool:
    """Whether a stage's product of this name is a table."""
    return is_for_users(product) or _schema_name(product) in _INTERNAL


def schema_of(name: str) -> Table:
    """The schema of a table."""
    key = _schema_name(name)
    if table := user_tables().get(key) or _INTERNAL.get(key):
        return table
    raise UndeclaredError(f"The table `{name}` has no schema. Give it one in fishref.tables.")
