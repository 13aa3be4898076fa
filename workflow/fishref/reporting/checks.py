"""The failed plausibility checks, in the report's language."""

import pandas as pd

from fishref.reporting.language import Translator


def failures(notes: pd.DataFrame, _: Translator) -> list[tuple[str, str, str]]:
    """The scenario, check and message of each, from the table `plausibility_notes`."""
    return [
        (scenario, check, _.join([_.note(row) for row in rows.itertuples()]))
        for (scenario, check), rows in notes.groupby(["scenario", "topic"], sort=False)
    ]
