"""The text of a Stock Synthesis Report.sso, as tables and values."""

import io
import re
from pathlib import Path

import pandas as pd

from fishref.errors import InputError

_VERSION = re.compile(r"\s*#?\s*(?:V|SS-V)(3\.\d\d)")
# Versions 3.24 and 3.30 name the same columns differently.
_SAME = {"gender": "sex", "year": "yr", "int_age": "age"}
_REMEDY = "Run Stock Synthesis to the end with detailed output (1 in starter.ss)."


def is_report(text: str) -> bool:
    """Whether the text starts like a file from Stock Synthesis."""
    return bool(_VERSION.match(text)) or "Stock_Synthesis" in text[:300]


class Report:
    """Sections are found by keyword and parsed only when asked for."""

    def __init__(self, text: str, path: Path) -> None:
        self.text, self.path = text, path

    def _start(self, keyword: str) -> int | None:
        for lead in ("\n", "\n "):
            at = -1
            while (at := self.text.find(lead + keyword, at + 1)) >= 0:
                if not re.match(r"\w", self.text[at + len(lead + keyword) :][:1]):
                    return at + 1
        return None

    def has(self, keyword: str) -> bool:
        """Whether the section is there."""
        return self._start(keyword) is not None

    def error(self, keyword: str, problem: str) -> InputError:
        """A fault in a section."""
        return InputError(f"{self.path}, section {keyword}", problem, _REMEDY)

    def table(self, keyword: str, header: str, row: str = r" ?\d", among: str = "") -> pd.DataFrame:
        """The rows under a section's header, with lower-case column names.

        All three patterns match the start of a line. The table runs for as long as lines match
        `row` or `among`, and those matching `row` are kept.
        """
        start = self._start(keyword)
        found = start and re.compile(rf"(?mi)^ ?({header}.*)\n").search(
            self.text, start, start + 20_000
        )
        if not found:
            raise self.error(keyword, "The section is missing.")
        end = re.compile(rf"(?m)^(?!{row}|{among or row})").search(self.text, found.end())
        body = self.text[found.end() : end.start() if end else None]
        if among:
            body = "\n".join(re.findall(rf"(?m)^(?:{row}).*", body))
        names = [_SAME.get(name, name) for name in found[1].lower().split()]
        names = [f"{name}_{i}" if name in names[:i] else name for i, name in enumerate(names)]
        if not body.strip():
            raise self.error(keyword, "The section has no rows.")
        return pd.read_csv(
            io.StringIO(body),
            sep=r"\s+",
            names=names,
            usecols=range(len(names)),
            na_values=["_", "--", "-nan", "1.#QNAN", "-1.#IND"],
            quoting=3,
            low_memory=False,
        )

    def words(self, label: str) -> list[str]:
        """What follows a label at the start of a line; empty if no line has it."""
        found = re.search(rf"\n ?{label}:? +(.*)", self.text[:5_000_000], re.IGNORECASE)
        return found[1].split() if found else []

    def parameter(self, label: str) -> float | None:
        """A value from PARAMETERS, by a pattern for its label."""
        start = self._start("PARAMETERS") or 0
        found = re.compile(rf"\n ?\d+ (?:{label}) +(\S+)").search(
            self.text, start, start + 2_000_000
        )
        return float(found[1]) if found else None

    def after(self, keyword: str, pattern: str, reach: int = 3000) -> tuple[str, ...]:
        """The groups of a pattern near the start of a section; empty if it is not there."""
        start = self._start(keyword)
        found = start and re.compile(pattern).search(self.text, start, start + reach)
        return found.groups() if found else ()

    def fleet_names(self) -> list[str]:
        """The names of all fleets and surveys."""
        if names := self.words("fleet_names?"):
            return names
        return self.table("DEFINITIONS", "Fleet fleet_type").iloc[:, -1].astype(str).tolist()
