"""How often the VPA's intervals hold the truth, as `validation.vpa_intervals` measures it."""

from fishref.model.catch_at_age import VpaModel
from fishref.notes import Note, note

COVERAGE = {
    "plain": {80: (74, 83), 95: (95, 95)},
    "ridge": {80: (50, 77), 95: (75, 91)},
    "ridge and likelihood": {80: (65, 73), 95: (89, 91)},
}
"""The least and most percent over the set-ups of each kind, by nominal level."""


def kind_of(model: VpaModel) -> str:
    """Its key in `COVERAGE`."""
    if not model.ridge:
        return "plain"
    return "ridge and likelihood" if model.likelihood else "ridge"


def coverage_note(model: VpaModel) -> Note:
    """The measured rates for a tuned VPA of this kind, in words."""
    rates = {
        level: f"{least}–{most}" if least < most else str(least)
        for level, (least, most) in COVERAGE[kind_of(model)].items()
    }
    return note(
        "In simulated stocks that meet the assumptions of a VPA like this one, the 80% interval of "
        "the last year held the true SSB in {of_80}% of stocks, and the 95% interval in {of_95}%.",
        of_80=rates[80],
        of_95=rates[95],
    )
