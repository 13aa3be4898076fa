"""Statements for the report about what was detected, assumed or found doubtful."""

from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Note:
    """A sentence kept apart from its values, so that the report can translate it.

    Attributes:
        level: `note`, or `warning` for something that may change the advice.
        template: The sentence, with a `{name}` for each value.
        values: The values, by name.
        remedy: What to do about a warning whose own sentence does not say.

    Example:
        >>> stock.notes[0].text
        'naa.csv was read as numbers at age.'
    """

    level: Literal["note", "warning"]
    template: str
    values: dict[str, str] = field(default_factory=dict)
    remedy: str = ""

    @property
    def text(self) -> str:
        """The sentence in English."""
        return self.template.format(**self.values)


def note(template: str, remedy: object = "", **values: object) -> Note:
    """Something the reader should know. It takes a warning's arguments, and needs no `remedy`."""
    return Note("note", template, {key: str(value) for key, value in values.items()})


def warning(template: str, remedy: object = "", **values: object) -> Note:
    """Something that may change the advice."""
    return Note(
        "warning", template, {key: str(value) for key, value in values.items()}, str(remedy)
    )


def spans(years: list[int]) -> str:
    """Write whole numbers as ranges: 1960-1975, 1988."""
    runs: list[list[int]] = []
    for year in sorted(years):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def phrase(text: str) -> str:
    """Mark a fixed text that the report will show, and so must be able to translate."""
    return text
