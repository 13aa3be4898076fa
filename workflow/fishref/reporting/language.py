"""The report's wording in English or Japanese, from the gettext catalogues in `locale`."""

import re
from functools import cache
from pathlib import Path

LOCALE = Path(__file__).with_name("locale")


@cache
def catalogue(language: str) -> dict[str, str]:
    """The translations into a language, but for any marked as fuzzy. English needs none."""
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    with (LOCALE / f"{language}.po").open("rb") as file:
        return {
            str(m.id): str(m.string) for m in read_po(file) if m.id and m.string and not m.fuzzy
        }


class Translator:
    """Called `_` by convention: `_("SSB in {year}", year=2020)`."""

    def __init__(self, language: str) -> None:
        self.language = language
        self._catalogue = catalogue(language)

    def __call__(self, text: str, /, **values: object) -> str:
        """Translate, then fill in the values. Users' text only ever goes in as a value."""
        translated = re.sub("`(.*?)`", "“\\1”", self._catalogue.get(text, text))
        return translated.format(**values) if values else translated

    def join(self, sentences: list[str]) -> str:
        """Sentences as a paragraph."""
        return ("" if self.language == "ja" else " ").join(filter(None, sentences))

    def listed(self, items: list[str]) -> str:
        """Names one after another."""
        return ("、" if self.language == "ja" else ", ").join(items)
