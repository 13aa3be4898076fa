"""The plausibility checks on every real assessment that a one-line stock file reads."""

import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from fishref.errors import InputError
from validation.pipeline import Run
from validation.reference import REFERENCE, STOCK_IDS

DOUBTFUL = {
    **dict.fromkeys(
        (
            "cod_nafo_3m best",
            "cod_nafo_3no best",
            "ss_hake2018 best",
            "ss_sablefish best",
            "ss_sardine_cc best",
        ),
        "MSY is a small part of the catches borne",
    ),
    **dict.fromkeys(
        (
            "cod_faroe best",
            "cod_greenland best",
            "lo_celtic2017 best",
            "ss_mako330 assessment",
            "ss_mako330 best",
            "ss_sardine_cc assessment",
        ),
        "the ABC is over four times, or under a quarter of, the recent catch",
    ),
    **dict.fromkeys(
        ("asap_gomcod best", "cod_w_baltic best", "fl_icesStocks best"),
        "the target is over three times the highest SSB",
    ),
    **dict.fromkeys(
        ("blue_mackerel_pacific best", "fr_pgs best", "ss_growthtv assessment"),
        "the limit is far below the lowest SSB",
    ),
}
"""The scenarios that a panel should be told about, and why. Model-labelled, as are the bounds."""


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
    for path in sorted(p for part in ("data", "corpus") for p in (REFERENCE / part).glob("*/")):
        try:
            table = checks_of(path.relative_to(REFERENCE).as_posix())
        except InputError:
            continue
        for name, own in table.groupby("scenario", sort=False):
            failed, case = own[~own.passed], f"{path.name} {name}"
            rows.append(
                {
                    "case": case,
                    "checks": len(own),
                    "failed": ", ".join(map("{} {:.2f}".format, failed.check, failed.value)),
                    "outcome": "fails a check" if len(failed) else "passes",
                    "holds": bool(len(failed)) == (case in DOUBTFUL),
                }
            )
    return pd.DataFrame(rows)
