"""The plausibility checks on the real assessments, each from a one-line stock file."""

import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from fishref.errors import InputError
from validation.pipeline import Run
from validation.reference import DATA, REFERENCE, STOCK_IDS

_LOW = "mean_correction b0_below_history msy_below_history"
DOUBTFUL = {
    # MSY is a small part of the catches borne.
    "cod_nafo_3m best": f"{_LOW} differs_from_model abc_jump",
    "cod_nafo_3no best": "mean_correction msy_below_history abc_below_history",
    "ss_hake2018 best": f"{_LOW} differs_from_model limit_below_data abc_jump abc_against_forecast",
    "ss_sablefish best": "b0_below_history msy_below_history differs_from_model abc_jump "
    "not_converged abc_against_forecast abc_below_history",
    "ss_sardine_cc best": _LOW,
    # The ABC is over four times, or under a quarter of, the recent catch.
    "cod_faroe best": "differs_from_model abc_jump",
    "cod_greenland best": "differs_from_model abc_jump",
    "lo_celtic2017 best": "abc_jump",
    "ss_mako330 assessment": "differs_from_model abc_jump abc_against_forecast",
    "ss_mako330 best": "abc_jump not_converged abc_against_forecast",
    "ss_sardine_cc assessment": "mean_correction b0_below_history limit_below_data abc_jump",
    # The target is over three times the highest SSB.
    "asap_gomcod best": "target_above_data abc_below_history",
    "cod_w_baltic best": "target_above_data",
    "fl_icesStocks best": "target_above_data",
    # The limit is far below the lowest SSB.
    "blue_mackerel_pacific best": "limit_below_data limit_near_zero",
    "fr_pgs best": "limit_below_data limit_near_zero",
    # The ABC is above the model's own OFL or forecast catch.
    "ss3_simple_330 assessment": "abc_against_forecast",
    "ss3_simple_330 best": "abc_against_forecast",
    "ss_hake2018 assessment": "abc_against_forecast",
    "ss_nhke best": "abc_against_forecast",
}
"""The scenarios that a panel should be told about, and the checks that they fail.

Model-labelled, as are the bounds.
"""
REFUSED = {
    "cod_north_sea": "the plus group's weight or rate is ambiguous",
    "fl_sol": "has no estimates",
    "ram": "The table holds 692 stocks",
}
"""The folders that one line does not suffice for, with words from the refusal."""


@contextmanager
def stock_run(**settings: Any) -> Iterator[Run]:
    """A stock with these settings, in a project of its own."""
    with tempfile.TemporaryDirectory() as name, chdir(name):
        Path("config/stocks").mkdir(parents=True)
        Path("config/stocks/x.yaml").write_text(yaml.safe_dump(settings), encoding="utf-8")
        yield Run("x", Path(name))


def checks_of(folder: str, **settings: Any) -> pd.DataFrame:
    """A real assessment's checks, with each scenario's MSY. Only the sizes are not defaults."""
    with stock_run(
        assessment={"path": str(REFERENCE / folder), "stock_id": STOCK_IDS.get(Path(folder).name)},
        reference_points={"replicates": 1000},
        projection={"replicates": 500, "betas": [0.8], "years": 13},
        **settings,
    ) as run:
        msy = run["reference_points"].query("name == 'MSY'").set_index("scenario").catch
        return run["plausibility"].assign(msy=lambda table: table.scenario.map(msy))


def real_stocks() -> pd.DataFrame:
    """Each scenario's failed checks. A row holds if they are those explained in `DOUBTFUL`."""
    rows = []
    listed = pd.read_csv(REFERENCE / "corpus" / "index.csv").folder
    for path in sorted([*DATA.glob("*/"), *(REFERENCE / "corpus" / name for name in listed)]):
        try:
            table = checks_of(path.relative_to(REFERENCE).as_posix())
        except InputError as error:
            is_right = path.name in REFUSED and REFUSED[path.name] in str(error)
            refusal = {"failed": error.problem, "outcome": "is refused", "holds": is_right}
            rows.append({"case": path.name} | refusal)
            continue
        for name, own in table.groupby("scenario", sort=False):
            failed, case = own[~own.passed], f"{path.name} {name}"
            rows.append(
                {
                    "case": case,
                    "checks": len(own),
                    "failed": ", ".join(map("{} {:.2f}".format, failed.check, failed.value)),
                    "outcome": "fails a check" if len(failed) else "passes",
                    "holds": set(failed.check) == set(DOUBTFUL.get(case, "").split()),
                }
            )
    return pd.DataFrame(rows)
