"""The report's wording in English or Japanese. The English sentence is the catalogue's key."""

import json
import re
from functools import cache
from pathlib import Path
from typing import Any

import yaml

_CATALOGUES = {"ja": "ja.yaml"}


@cache
def catalogue(language: str) -> dict[str, str]:
    """The translations into a language; English needs none."""
    if language == "en":
        return {}
    text = Path(__file__).with_name(_CATALOGUES[language]).read_text(encoding="utf-8")
    return dict(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


class Translator:
    """Called `_` by convention: `_("SSB in {year}", year=2020)`."""

    def __init__(self, language: str) -> None:
        self.language = language
        self._catalogue = catalogue(language)

    def __call__(self, text: str, **values: object) -> str:
        """Translate, then fill in the values. Users' text only ever goes in as a value."""
        translated = re.sub("`(.*?)`", "“\\1”", self._catalogue.get(text, text))
        return translated.format(**values) if values else translated

    def note(self, row: Any) -> str:
        """A row of a table of notes."""
        values = json.loads(row.values)
        if "table" in values:
            values["table"] = self(values["table"])
        return self(row.template, **values)

    def join(self, sentences: list[str]) -> str:
        """Sentences as a paragraph."""
        return ("" if self.language == "ja" else " ").join(sentences)
