"""The settings that a project gives all its stocks and studies."""

from typing import Annotated, Literal

from pydantic import Field

from fishref.frameworks import FRAMEWORKS, Framework
from fishref.settings.base import Settings


class ProjectConfig(Settings):
    """`config/config.yaml`. A stock file may set the same keys for itself."""

    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1
    """The seed of all random numbers."""
    language: Literal["en", "ja"] = "en"
    """The language of the report."""
    empty_tables: bool = True
    """Also write the tables that have no rows. With `false` they are left out, unless a run asks
    for them by name."""


class Entry(Settings):
    """A stock as the index lists it."""

    title: str
    simulated: bool
    framework: str
    scenarios: dict[str, str]
    """Their titles."""

    @property
    def chosen_framework(self) -> Framework:
        """The one that `framework` names."""
        return FRAMEWORKS[self.framework]


class Overview(ProjectConfig):
    """What the index knows of the project."""

    stocks: dict[str, Entry]
    studies: list[str]
    failed: list[str] = Field(default_factory=list)
