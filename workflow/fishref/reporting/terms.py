"""The words that both figures and text use for what the tables hold."""

from fishref.notes import phrase
from fishref.reporting.results import Results

METHODS = {
    "residual": phrase("residual"),
    "parametric": phrase("parametric"),
    "pairs": phrase("pairs"),
}
CONTROLS = {"catch": phrase("Catch control"), "f": phrase("F control")}
DEVIATIONS = {
    "random": phrase("random deviations"),
    "own": phrase("the stock's own deviations"),
    "regimes": phrase("random deviations around its regimes"),
}


def cuts_of(r: Results, control: str) -> dict[str, str]:
    """The names of the fleets that a control cuts, by column."""
    cuts = r.of("fleet_options", control, "control").filter(regex="^cut_").dropna(axis=1)
    return {column: column.removeprefix("cut_") for column in cuts}
