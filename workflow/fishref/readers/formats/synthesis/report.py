"""The text of a Stock Synthesis Report.sso, as tables and values."""

import io
import re
from functools import cache
from pathlib import Path

import pandas as pd

from fishref.errors import InputError

_VERSION = re.compile(r"\s*#?\s*(?:V|SS-V)(3\.\d\d)")
# Versions 3.24 and 3.30 name the same columns differently.
_SAME = {"gender": "sex", "year": "yr", "int_age": "age", "gpattern": "gp"}
_MISSING = ["_", "--", "-nan", "-nan(ind)", "1.#QNAN", "-1.#IND", "1.#INF"]
_REMEDY = "Run Stock Synthesis to the end, with detailed output (1 in starter.ss)."
_NUMBER = re.compile(r"-?\d+\.?\d*(?:[eE][+-]?\d+)?")


def is_report(text: str) -> bool:
    """Whether the text starts like a file from Stock Synthesis."""
    return bool(_VERSION.match(text)) or "Stock_Synthesis" in text[:300]


def frame(header: str, body: str, up_to: str | None = None) -> pd.DataFrame:
    """Rows under lower-case column names. The columns after `up_to` are not read.

    Some versions print two cells without a space between them, which shifts all later ones.
    """
    names = [_SAME.get(name, name) for name in header.lower().split()]
    names = [f"{name}_{i}" if name in names[:i] else name for i, name in enumerate(names)]
    end = names.index(up_to) + 1 if up_to in names else len(names)
    if not body.strip():
        return pd.DataFrame(columns=names[:end])
    end = min(end, len(body.partition("\n")[0].split()))
    return pd.read_csv(
        io.StringIO(body),
        sep=r"\s+",
        names=names[:end],
        usecols=range(end),
        na_values=_MISSING,
        quoting=3,
        low_memory=False,
    )


class Report:
    """Sections are found by keyword and parsed only when asked for."""

    def __init__(self, text: str, path: Path) -> None:
        self.text = text.replace("\n ", "\n")
        self.path = path
        self._start = cache(self._find)

    def _find(self, keyword: str) -> int | None:
        at = -1
        while (at := self.text.find("\n" + keyword, at + 1)) >= 0:
            if not re.match(r"\w", self.text[at + 1 + len(keyword) :][:1]):
                return at + 1
        return None

    def has(self, keyword: str) -> bool:
        """Whether the section is there. Custom reporting may leave out any."""
        return self._start(keyword) is not None

    def error(self, keyword: str, problem: str) -> InputError:
        """A fault in a section."""
        return InputError(f"{self.path}, section {keyword}", problem, _REMEDY)

    def lines(self, keyword: str, header: str, row: str = r"-?\d") -> tuple[str, str] | None:
        """A section's header and the rows after it. Both patterns match the start of a line."""
        start = self._start(keyword)
        found = start and re.compile(rf"(?mi)^({header}.*)\n(?:ready .*\n)*").search(
            self.text, start, start + 20_000
        )
        if not found:
            return None
        end = re.compile(rf"\n(?!{row})").search(self.text, found.end() - 1)
        return found[1], self.text[found.end() : end.start() if end else None]

    def optional(self, keyword: str, header: str, up_to: str | None = None) -> pd.DataFrame | None:
        """The table under a section's header; `None` if it is missing or has no rows."""
        found = self.lines(keyword, header)
        return frame(*found, up_to) if found and found[1].strip() else None

    def table(self, keyword: str, header: str) -> pd.DataFrame:
        """A table that cannot be done without."""
        found = self.optional(keyword, header)
        if found is None:
            raise self.error(keyword, "The section is missing, or has no rows.")
        return found

    def words(self, label: str) -> list[str]:
        """What follows a label at the start of a line; empty if no line has it."""
        found = re.compile(rf"(?i)\n(?:{label}):? +(.*)").search(self.text, 0, 5_000_000)
        return found[1].split() if found else []

    def quantity(self, label: str) -> float | None:
        """A positive value from DERIVED_QUANTITIES. One that was not computed is printed as 0."""
        found = self.after("DERIVED_QUANTITIES", rf"(?i)\n(?:{label}) +(\S+)", 1_000_000)
        value = float(found[0]) if found and _NUMBER.fullmatch(found[0]) else 0.0
        return value if value > 1e-100 else None

    def parameter(self, label: str) -> float | None:
        """A value from PARAMETERS, by a pattern for its label."""
        found = self.after("PARAMETERS", rf"\n\d+ (?:{label}) +(\S+)", 2_000_000)
        return float(found[0]) if found else None

    def after(self, keyword: str, pattern: str, reach: int = 3000) -> tuple[str, ...]:
        """The groups of a pattern near the start of a section; empty if it is not there."""
        start = self._start(keyword)
        found = start and re.compile(pattern).search(self.text, start, start + reach)
        return found.groups() if found else ()
