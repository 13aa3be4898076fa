"""How often the bootstrap's intervals hold the truth, as `validation.errors.coverage` measures it.

The assessed SSBs follow from earlier recruits, which biases a fit in a way that resampling at fixed
SSBs cannot see. So the intervals come with these rates.
"""

from fishref.notes import Note, note

COVERAGE = {
    "MSY": {80: (71, 87), 95: (88, 98)},
    "a, b": {80: (71, 89), 95: (86, 96)},
    "sd": {80: (73, 81), 95: (90, 94)},
}
"""The least and most percent over three curves, by quantity and nominal level."""


def coverage_note(quantity: str) -> Note:
    """The measured rates, in words."""
    rates = {level: "{}–{}".format(*ends) for level, ends in COVERAGE[quantity].items()}
    return note(
        "Bootstrap intervals of {quantity} are usually too narrow. In simulated 24-year stocks the "
        "80% interval held the truth in {of_80}% of series, and the 95% interval in {of_95}%.",
        quantity=quantity,
        of_80=rates[80],
        of_95=rates[95],
    )
