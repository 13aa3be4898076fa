"""`python -m validation [NAME ...]` prints each comparison, and fails on any unlisted miss."""

import os
import sys
from collections.abc import Sequence
from functools import partial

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
    vpa_intervals,
)
from validation.generated import damage, invariance, projects
from validation.generated.seeds import outcomes
from validation.reference import MISSING, REFERENCE
from validation.verdict import Comparison, holding

COMPARISONS = {
    "fits": Comparison(fits.plain_fits, 120, fits.MISSES, {"comparable": 92, "gain > 0.001": 5}),
    "regime_fits": Comparison(fits.regime_fits, 36, counts={"comparable": 30, "gain > 0.001": 0}),
    "regime_search": Comparison(fits.regime_search, 20, counts={"gain > 0.001": 1}),
    "ram": Comparison(fits.ram, 985, counts={"outcome == 'fitted'": 640}),
    "per_recruit": Comparison(points.per_recruit, 42, points.MISSES),
    "msy": Comparison(points.msy, 12),
    "eqsim": Comparison(ices.eqsim, 18),
    "projections": Comparison(projections.projections, 540),
    "mse": Comparison(projections.mse, 48),
    "risk": Comparison(projections.risks, 56),
    "sardine": Comparison(examples.sardine, 4995, examples.SARDINE_MISSES, needs_reference=False),
    "bigeye": Comparison(examples.bigeye, 347, examples.BIGEYE_MISSES, needs_reference=False),
    "synthesis": Comparison(synthesis.all_models, 30),
    "vpa": Comparison(vpa.all_cases, 139),
    "corpus": Comparison(corpus.all_folders, 82, corpus.MISSES),
    "steepness_bias": Comparison(examples.steepness_bias, 2, needs_reference=False),
    "limit_readings": Comparison(
        limit_study.readings,
        14,
        limit_study.READING_MISSES,
        {"cells == 180": 14},
        needs_reference=False,
    ),
    "limit_study": Comparison(
        limit_study.scenarios, 5, counts={"cells == 720": 1}, needs_reference=False
    ),
    "plausibility": Comparison(plausibility.real_stocks, 63, counts={"checks >= 6": 55}),
    "standard_errors": Comparison(
        errors.standard_errors, 41, errors.ERROR_MISSES, needs_reference=False
    ),
    "coverage": Comparison(errors.coverage, 75, needs_reference=False),
    "vpa_coverage": Comparison(vpa_intervals.coverage, 14, needs_reference=False),
    "false_shifts": Comparison(errors.false_shifts, 2, needs_reference=False),
    **{
        name: Comparison(partial(outcomes, test, count), count, needs_reference=False)
        for name, test, count in (
            ("projects", projects.outcome, 2000),
            ("damage", damage.outcome, 1000),
            ("invariance", invariance.outcome, 96),
        )
    },
}
_SHORT = 45


def show(name: str, table: pd.DataFrame) -> None:
    """Print the share that holds, then the rows worth a look and why the known ones miss."""
    if table.empty:
        print(f"\n{name}: no rows")
        return
    holds = holding(table)
    print(f"\n{name}: {holds.sum()} of {len(table)} hold ({holds.mean():.1%})")
    notable = ~holds | (len(table) <= _SHORT or name == "corpus")
    if "gain" in table:
        notable = ~holds | (table.gain > fits.SAME_LIKELIHOOD)
    if "outcome" in table:
        print(table.outcome.value_counts().to_string())
    if notable.any():
        print(table[notable].to_string(index=False, float_format="{:.6g}".format))
    for case, miss in COMPARISONS[name].misses.items():
        print(f"Known miss, {case}: {miss.why}")


def main(names: Sequence[str]) -> int:
    """Run the comparisons of these names, or all. Gives the exit status."""
    if unknown := set(names) - set(COMPARISONS):
        sys.exit(f"Unknown: {', '.join(unknown)}. Choose from {', '.join(COMPARISONS)}.")
    chosen = names or list(COMPARISONS)
    skipped = [n for n in chosen if COMPARISONS[n].needs_reference and not REFERENCE.is_dir()]
    # Whoever names a comparison or the folder expects it to be used.
    if skipped and (names or "FISHREF_REFERENCE" in os.environ):
        sys.exit(f"{', '.join(skipped)}: {MISSING}")
    faults = []
    for name in (name for name in chosen if name not in skipped):
        table = COMPARISONS[name].run()
        show(name, table)
        faults += [f"{name}: {fault}" for fault in COMPARISONS[name].faults(table)]
    if skipped:
        print(f"\nSkipped {', '.join(skipped)}: {MISSING}")
    if faults:
        print(f"\nFAILED. Not as documented ({len(faults)}):", *faults, sep="\n  ")
        return 1
    print("\nPassed: no miss but the known ones.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
