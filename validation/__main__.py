"""`python -m validation [NAME ...]` prints each comparison, with its misses."""

import sys
from collections.abc import Callable

import pandas as pd

from validation import (
    corpus,
    errors,
    examples,
    fits,
    ices,
    limit_study,
    plausibility,
    points,
    projections,
    synthesis,
    vpa,
)
from validation.reference import MISSING, REFERENCE

COMPARISONS: dict[str, Callable[[], pd.DataFrame]] = {
    "fits": fits.plain_fits,
    "regime_fits": fits.regime_fits,
    "regime_search": fits.regime_search,
    "ram": fits.ram,
    "per_recruit": points.per_recruit,
    "msy": points.msy,
    "eqsim": ices.eqsim,
    "projections": projections.projections,
    "mse": projections.mse,
    "risk": projections.risks,
    "sardine": examples.sardine,
    "bigeye": examples.bigeye,
    "synthesis": synthesis.all_models,
    "vpa": vpa.all_cases,
    "corpus": corpus.all_folders,
    "steepness_bias": examples.steepness_bias,
    "limit_readings": limit_study.readings,
    "limit_study": limit_study.scenarios,
    "plausibility": plausibility.real_stocks,
    "standard_errors": errors.standard_errors,
    "coverage": errors.coverage,
    "false_shifts": errors.false_shifts,
}
_SELF_CONTAINED = (
    "sardine", "bigeye", "steepness_bias", "limit_readings", "limit_study", "standard_errors",
    "coverage", "false_shifts",
)  # fmt: skip
_SHORT = 45


def show(name: str, table: pd.DataFrame) -> None:
    """Print the share that holds, then the rows worth a look."""
    print(f"\n{name}: {table.holds.sum()} of {len(table)} hold ({table.holds.mean():.1%})")
    notable = ~table.holds | (len(table) <= _SHORT or name == "corpus")
    if "gain" in table:
        notable = ~table.holds | (table.gain > fits.SAME_LIKELIHOOD)
    if "outcome" in table:
        print(table.outcome.value_counts().to_string())
    if notable.any():
        print(table[notable].to_string(index=False, float_format="{:.6g}".format))


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(COMPARISONS):
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from {', '.join(COMPARISONS)}.")
    for chosen in sys.argv[1:] or COMPARISONS:
        if chosen in _SELF_CONTAINED or REFERENCE.is_dir():
            show(chosen, COMPARISONS[chosen]())
        elif sys.argv[1:]:
            sys.exit(f"{chosen}: {MISSING}")
        else:
            print(f"\n{chosen}: skipped, with {MISSING}")
