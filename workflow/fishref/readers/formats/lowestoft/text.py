"""The text of a Lowestoft file: its five header lines, and the fields of the others."""

import re
from typing import NamedTuple

from fishref.readers.parse.sheet import Cell

_REMARK = r"\b(?:[^\d\n]*|[ \t,;]*[^\d\s,;.].*|\t\t.*)\n"
"""What may follow a header line's values: anything but a further value."""
_HEAD = re.compile(
    r"\s*(?:\S.*\n\s*)*?(?P<title>.*)\n\s*"
    r"\d+[ \t,;]+(?P<code>\d{1,3})\b.*\n\s*"
    rf"(?P<first_year>\d{{4}})[ \t,;]+(?P<last_year>\d{{4}}){_REMARK}\s*"
    rf"(?P<first_age>\d{{1,3}})[ \t,;]+(?P<last_age>\d{{1,3}}){_REMARK}\s*"
    rf"(?P<layout>\d){_REMARK}"
)


class Header(NamedTuple):
    """`type_code` says what the file holds, and `layout` what its values vary by."""

    title: str
    type_code: int
    years: range
    ages: range
    layout: str
    line_count: int
    """The number of lines from the first with any text to the last of the header."""


def header_of(text: str) -> Header | None:
    """The header that the text starts with, if it has one."""
    start = Cell.of(text[:3000], 0, 0).text
    match = _HEAD.match(start + "\n") if start else None
    if match is None:
        return None
    return Header(
        title=match["title"],
        type_code=int(match["code"]),
        years=range(int(match["first_year"]), int(match["last_year"]) + 1),
        ages=range(int(match["first_age"]), int(match["last_age"]) + 1),
        layout=match["layout"],
        line_count=match[0].count("\n"),
    )


def fields_of(line: str) -> list[str]:
    """Commas separate the values unless spaces, tabs or semicolons already do."""
    fields = [field.strip(",") for field in re.split(r"[\s;]+", line) if field.strip(",")]
    if len(fields) == 1 and (fields[0].count(",") > 1 or "." in fields[0]):
        return fields[0].split(",")
    return fields
