"""`description.json`: what a folder of tables says of itself, as an FLStock would."""

import json
import re

from fishref.errors import InputError
from fishref.readers.found import Found
from fishref.readers.options import Units
from fishref.readers.parse.sources import File
from fishref.readers.vpa_options import Age
from fishref.settings.base import Settings
from fishref.settings.load import validate

FILE_NAME = "description.json"
_OURS = re.compile(r'"fbar_ages"|"units"\s*:\s*\{\s*"(numbers|weight)"')
"""Other programs write files of this name too."""


class _Description(Settings):
    units: Units | None = None
    fbar_ages: tuple[Age, Age] | None = None


def describe(found: Found, files: list[File]) -> set[str]:
    """Take the units and the ages of Fbar from the first such file. Gives its source."""
    for file in files:
        if file.within.name != FILE_NAME or not _OURS.search(file.text):
            continue
        source = str(file.path)
        try:
            values = json.loads(file.text)
        except ValueError as error:
            raise InputError(source, f"This cannot be read as JSON: {error}.", "Mend it.") from None
        if not isinstance(values, dict) or not set(values) & set(_Description.model_fields):
            continue
        description = validate(values, _Description, source)
        if description.units and not description.units.weight:
            raise InputError(source, "The units are not complete.", "Give `numbers` and `weight`.")
        found.units = description.units
        found.fbar_ages = description.fbar_ages
        return {source}
    return set()
