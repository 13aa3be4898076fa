"""One part of an MSE as Parquet: blocks of simulated values, one to a row group."""

from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from fishref.arrays import Array
from fishref.tables.parquet import VERSION_METADATA, open_parquet, write_parquet

# Random numbers do not compress, and a part is deleted once it is scored.
_PLAINLY = {"use_dictionary": False, "compression": "none", "write_statistics": False}


def write_part(blocks: Iterable[Mapping[str, Array]], path: Path) -> None:
    """Write each block as it comes, so that only one is ever in memory.

    A block may leave out some of the first one's arrays, which then take no space.
    """
    writer = None
    with ExitStack() as stack:
        for block in blocks:
            if writer is None:
                schema = pa.table(dict(block), metadata=VERSION_METADATA).schema
                writer = stack.enter_context(pq.ParquetWriter(path, schema, **_PLAINLY))
            rows = len(next(iter(block.values())))
            columns = [block[f.name] if f.name in block else pa.nulls(rows, f.type) for f in schema]
            table = pa.table(columns, schema)
            writer.write_table(table, row_group_size=len(table))
    if writer is None:
        write_parquet(pa.table({}), path)


class Part:
    """A stored part. It is open only while it is read: there may be thousands."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with open_parquet(path) as file:
            self._metadata = file.metadata

    @property
    def names(self) -> list[str]:
        """Those of its arrays."""
        return list(self._metadata.schema.names)

    def blocks(self, indices: list[int], names: list[str]) -> list[Array]:
        """These arrays, each with these blocks end to end."""
        with open_parquet(self._path, self._metadata) as file:
            table = file.read_row_groups(indices, names, use_threads=False)
        return [table[name].to_numpy() for name in names]
