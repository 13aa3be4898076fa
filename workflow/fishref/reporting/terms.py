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

FLAGS = {
    "tie": (
        phrase("tie"),
        phrase("A range of parameter values fits equally well; the middle of that range is used."),
    ),
    "break_at_lowest_ssb": (
        phrase("break at lowest SSB"),
        phrase(
            "The break lies on its bound, the lowest SSB seen: the data show no fall in "
            "recruitment, and the true break may be lower."
        ),
    ),
    "break_at_highest_ssb": (
        phrase("break at highest SSB"),
        phrase(
            "The break lies on its bound, the highest SSB seen: the data show no plateau, "
            "and the true break may be higher."
        ),
    ),
    "flat_limit": (
        phrase("flat limit"),
        phrase(
            "The curve runs to its flat limit: recruitment would not fall however low SSB "
            "went, so a and b mean nothing apart and there is no ban level."
        ),
    ),
    "linear_limit": (
        phrase("linear limit"),
        phrase(
            "The curve runs to its linear limit: the stock would grow without end, so B0 and "
            "MSY do not exist."
        ),
    ),
    "rho_at_bound": (
        phrase("ρ on a bound"),
        phrase(
            "The autocorrelation lies on its bound: the residuals wander rather than return "
            "to the curve."
        ),
    ),
    "sd_unreliable": (
        phrase("sd unreliable"),
        phrase(
            "A regime has under five years or almost no sd. A curve can pass almost through so few "
            "points, so the model's AICc means nothing."
        ),
    ),
    "no_replacement": (
        phrase("no replacement"),
        phrase("On this curve the stock cannot replace itself even without fishing."),
    ),
    "no_msy": (
        phrase("no MSY"),
        phrase("On this curve the catch keeps rising with F, so MSY does not exist."),
    ),
    "no_ban_level": (
        phrase("no ban level"),
        phrase(
            "On this curve no F searched brings the catch down to 10% of MSY, so the ban "
            "level does not exist."
        ),
    ),
}


def cuts_of(r: Results, control: str) -> dict[str, str]:
    """The names of the fleets that a control cuts, by column."""
    cuts = r.of("fleet_options", control, "control").filter(regex="^cut_").dropna(axis=1)
    return {column: column.removeprefix("cut_") for column in cuts}
