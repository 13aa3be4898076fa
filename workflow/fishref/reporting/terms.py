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
BLIM_METHODS = {
    "segreg": phrase("Break of the segmented regression"),
    "bloss": phrase("Lowest SSB"),
    "large_year_class": phrase("Lowest SSB with a large year class"),
    "given": phrase("As given"),
}


def f_names(r: Results) -> dict[float, str]:
    """The point behind each multiple of Fmsy that ICES's rule was run at."""
    names = ("Fmsy_lower", "Fmsy_upper", "Fmsy")  # where Fp05 caps both, it is called Fmsy
    betas = {r.point(name) / r.point("Fmsy"): name.replace("_", " ") for name in names}
    return dict(sorted(each for each in betas.items() if each[0] > 0))


def cuts_of(r: Results, control: str) -> dict[str, str]:
    """The names of the fleets that a control cuts, by column."""
    cuts = r.of("fleet_options", control, "control").filter(regex="^cut_").dropna(axis=1)
    return {column: column.removeprefix("cut_") for column in cuts}
