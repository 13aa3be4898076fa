"""The folder of figures, and the list of them that the report places them by."""

from collections.abc import Mapping, Sequence
from typing import Any

from fishref.steps.job import Job, fitting


def drawn(job: Job[Any]) -> list[dict[str, Any]]:
    """The rows of every table of drawings among the job's inputs."""
    tables = (job.table(name) for name in job.inputs if name.endswith("_drawings"))
    return [row for table in tables for row in table.to_dict("records")]


def hang(job: Job[Any], drawings: Sequence[Mapping[str, Any]]) -> None:
    """Hand in the folder and `figures`."""
    files = {f"{row['name']}.{kind}": row[kind] for row in drawings for kind in ("svg", "png")}
    job.hand_in("folder", files)
    job.add_rows("figures", (fitting("figures", row) for row in drawings))


def run(job: Job[Any]) -> None:
    """Gather a stock's figures."""
    hang(job, drawn(job))
