"""Stock-recruit fits against frasyr's, and every series of the RAM Legacy tables."""

from typing import Any

import numpy as np
import pandas as pd

from fishref import Curve, Fit, InputError, Pairs, Spec, Split, select_models
from fishref.config.recruitment import RecruitmentFits
from fishref.readers.formats import series
from fishref.readers.options import Assessment, Units
from fishref.readers.parse.binary import sheets_in
from fishref.recruitment.fit import fit_all
from fishref.recruitment.pairs import UnfittableError
from fishref.stages.candidates import pairs_of
from validation.reference import DATA, expected, stock
from validation.verdict import Miss

SAME_LIKELIHOOD = 1e-5
"""Closer than this, frasyr found the same optimum and the parameters must agree."""
MISSES = dict.fromkeys(
    (
        "anchovy BH L2 simultaneous A",
        "chub_mackerel_pacific BH L2 none A",
        "chub_mackerel_pacific BH L2 simultaneous A",
        "chub_mackerel_pacific BH L2 two_stage A",
        "chub_mackerel_pacific RI L2 none A",
        "chub_mackerel_pacific RI L2 two_stage A",
    ),
    Miss(
        "frasyr stopped just short of a flat optimum",
        parameter_gap=(0.001, 0.0015),
        gain=(0, SAME_LIKELIHOOD),
    ),
)


def fitted_pairs(name: str, first: int = 1960, last: int = 2017) -> Pairs:
    """A real stock's pairs for these years."""
    return pairs_of(stock(name), RecruitmentFits(years=(first, last)))


def _row(name: str, fit: Fit, index: int, theirs: Any) -> dict[str, Any]:
    regime, gain = fit.regimes[index], fit.loglik - theirs.loglik
    unique = not {"tie", "flat_limit", "linear_limit"} & set(regime.flags)
    gaps = [abs(getattr(regime, key) / getattr(theirs, key) - 1) for key in ("a", "b", "sd")]
    gap = np.max([*gaps, abs(fit.rho - getattr(theirs, "rho", 0.0))])  # which keeps a NaN
    comparable = unique and abs(gain) < SAME_LIKELIHOOD
    is_sound = np.isfinite([gain, gap]).all() and fit.spec.k == theirs.k
    return {
        "case": f"{name} {fit.spec.name} {'AB'[index]}",
        "gain": gain,
        "parameter_gap": gap,
        "comparable": comparable,
        "flags": " ".join(regime.flags),
        "holds": is_sound and gain >= -1e-4 and (gap <= 1e-3 or not comparable),
    }


def plain_fits() -> pd.DataFrame:
    """15 models for each of 8 stocks. `gain` is our log-likelihood less frasyr's."""
    rows = []
    for (name, first, last), table in expected("frasyr_fits").groupby(
        ["stock", "first_year", "last_year"]
    ):
        specs = [Spec(Curve(r.curve), r.loss, r.autocorrelation) for r in table.itertuples()]
        fits = fit_all(fitted_pairs(name, first, last), specs)
        rows += [_row(name, f, 0, r) for f, r in zip(fits, table.itertuples(), strict=True)]
    return pd.DataFrame(rows)


def regime_fits() -> pd.DataFrame:
    """The sardine's regime models."""
    table = list(expected("frasyr_regime_fits").itertuples())
    specs = [
        Spec(Curve(r.curve), r.loss, split=Split((r.shift_1, r.shift_2), "ABA")) for r in table
    ]
    fits = fit_all(fitted_pairs("sardine_tsushima"), specs)
    return pd.DataFrame(
        _row(r.stock, f, "AB".index(r.regime), r) for f, r in zip(fits, table, strict=True)
    )


def regime_search() -> pd.DataFrame:
    """AICc of all 20 splits of the sardine."""
    table = expected("frasyr_regime_search")
    specs = [
        Spec(Curve("HS"), split=Split((r.shift_1, r.shift_2), "ABA")) for r in table.itertuples()
    ]
    ours = np.array([fit.aicc for fit in fit_all(fitted_pairs("sardine_tsushima"), specs)])
    return pd.DataFrame(
        {"case": [s.name for s in specs], "ours": ours, "theirs": table.aicc}
    ).assign(gain=(table.aicc - ours) / 2, holds=ours <= table.aicc + 0.001)


def ram(part: slice = slice(None)) -> pd.DataFrame:
    """Whether each RAM stock fits or why not. A fit holds if its numbers are finite."""
    files = sorted((DATA / "ram").glob("*.csv"))
    sheets = series.ram_sheets([sheets_in(path.read_bytes(), path)[0] for path in files])
    rows = []
    for name in series.ram_stock_ids(sheets)[part]:
        outcome, holds = "fitted", True
        try:
            read = series.to_stock(
                series.ram_columns(sheets, name), "ram", Assessment(path="ram"), Units()
            )
            fits = select_models(pairs_of(read, RecruitmentFits()))
            numbers = [
                (f.loglik, f.aicc_comparable, f.rho, r.a, r.b, r.sd)
                for f in fits
                for r in f.regimes
            ]
            holds = len(fits) == 15 and bool(np.isfinite(numbers).all())
        except (InputError, UnfittableError) as error:
            reasons = ("too short", "zeros", "constant", "exactly", "no columns", "negative")
            outcome = next((reason for reason in reasons if reason in str(error)), str(error))
            holds = outcome in reasons
        rows.append({"case": name, "outcome": outcome, "holds": holds})
    return pd.DataFrame(rows)
