"""Each figure's own caption, for the report that `snakemake --report` writes."""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Captions:
    """`listing` is the table `figures`, which is not there yet when the rule is evaluated."""

    listing: str

    def __getitem__(self, name: str) -> str:
        """The caption as reStructuredText in which nothing is markup.

        A figure that the user has put into the folder goes by its name.
        """
        from fishref.tables.parquet import read_table

        text = read_table(Path(self.listing)).set_index("name").caption.get(name, name)
        return re.sub(r"[^\w\s]|_", r"\\\g<0>", " ".join(text.split()))
