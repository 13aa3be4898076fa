"""A report's whole content, which the page and the Word file both show."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from fishref.reporting.blocks import Audit, Block, Heading, Paragraph, numbered
from fishref.reporting.language import Translator
from fishref.reporting.results import Results
from fishref.steps.provenance import Record, flatten

_LONG = 200
"""A setting that is longer is left to its record."""


@dataclass(frozen=True)
class Document:
    """`blocks` have their numbers. `made_by` gives each table's rule, and `links` other files."""

    title: str
    stamp: str
    translator: Translator
    blocks: list[tuple[str, Block]]
    drawings: Mapping[str, Mapping[str, Any]]
    made_by: Mapping[str, str]
    links: Mapping[str, str]


def _files(checksums: Mapping[str, str], suffix: str = "") -> str:
    names = {path: PurePosixPath(path).name if suffix else path for path in checksums}
    return ", ".join(
        f"{names[p]} {each[:8]}" for p, each in checksums.items() if p.endswith(suffix)
    )


def _audit_trail(_: Translator, records: Sequence[Record]) -> Iterator[Block]:
    yield Heading(_("Audit trail"), 2, appendix=True)
    sentences = [
        _(
            "Each step records its settings, the SHA-256 checksums of what it read and wrote, and "
            "its code. `fishref explain` follows a table back to the raw files, and `fishref "
            "verify` recomputes it."
        ),
        _("This report's wording is model-translated from English.") * (_.language != "en"),
    ]
    yield Paragraph(_.join(sentences))
    yield Paragraph(", ".join(f"{name} {each}" for name, each in records[0]["versions"].items()))
    shown: dict[str, Any] = {}
    for record in records:
        new = {k: v for k, v in flatten(record["settings"]).items() if k not in shown}
        shown |= new
        settings = "; ".join(f"{k} = {v if len(str(v)) < _LONG else '…'}" for k, v in new.items())
        with_rows = {k: v for k, v in record["outputs"].items() if k not in record["empty"]}
        lines = {
            _("Read"): _files(record["raw_files"]),
            _("Wrote"): _files(with_rows, ".csv"),
            _("Settings first used here"): settings,
            _("Code"): record["code"][:12],
        }
        yield Audit(record["rule"], record["record"], [each for each in lines.items() if each[1]])


def document(
    r: Results,
    blocks: Iterable[Block],
    records: Sequence[Record],
    simulated: bool,
    links: Mapping[str, str],
) -> Document:
    """The blocks, followed by the audit trail."""
    _ = r._
    return Document(
        r.title,
        r.stamp(simulated),
        _,
        numbered([*blocks, *_audit_trail(_, records)]),
        {row["name"]: row for row in r.drawings},
        {
            PurePosixPath(path).stem: record["rule"]
            for record in records
            for path in record["outputs"]
        },
        {**links, "report.docx": _("This report for Word"), "tables.xlsx": _("All tables (Excel)")},
    )
