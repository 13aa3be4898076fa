"""`python -m validation` fails when it should."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from fishref.model.population import Fishing
from validation import __main__ as command
from validation import examples, fits, limit_study
from validation.verdict import Comparison, Miss

SOUND = pd.DataFrame({"case": ["a", "b", "c"], "gap": [0, 0, 0.2], "holds": [True, True, False]})
KNOWN = Comparison(
    SOUND.copy, 3, {"c": Miss("a reason", gap=(0.1, 0.3))}, {"gap == 0": 2}, needs_reference=False
)


@pytest.mark.xdist_group("bigeye")
def test_the_bigeye_passes_until_the_engines_catch_is_doubled(monkeypatch, capsys):
    assert command.main(["bigeye"]) == 0
    assert "FAILED" not in capsys.readouterr().out
    share = Fishing._share_caught
    monkeypatch.setattr(Fishing, "_share_caught", lambda *given: 2 * share(*given))
    # Other tests share the sound run, so this one gets its own.
    monkeypatch.setattr(examples, "_run_of", cache(examples._run_of.__wrapped__))
    assert command.main(["bigeye"]) == 1
    assert "bigeye: Table 5, cuts 0 and 0: misses" in capsys.readouterr().out.partition("FAILED")[2]


@pytest.mark.parametrize(
    ("table", "fault"),
    [
        (SOUND.assign(holds=[True, False, False]), "b: misses (gap 0)"),
        (SOUND.assign(holds=[True, np.nan, False]), "b: misses (gap 0)"),
        (SOUND.assign(gap=[0, 0, 0.9]), "c: a known miss, but its gap is 0.9, outside 0.1 to 0.3"),
        (SOUND.assign(gap=[0, 0, np.nan]), "c: a known miss, but its gap is nan"),
        (SOUND.assign(holds=True), "c: listed as a miss, but no longer one"),
        (SOUND.assign(case=["a", "a", "c"]), "a: appears twice"),
        (SOUND.assign(gap=[0, 1, 0.2]), "1 rows with `gap == 0`, not 2"),
        (SOUND[1:], "2 rows, not 3"),
        (pd.DataFrame(), "0 rows, not 3"),
    ],
)
def test_each_fault_fails_the_run_and_is_named_at_its_end(monkeypatch, capsys, table, fault):
    both = {"broken": replace(KNOWN, run=table.copy), "sound": KNOWN}
    monkeypatch.setattr(command, "COMPARISONS", both)
    assert (command.main(["sound"]), command.main([])) == (0, 1)
    assert f"broken: {fault}" in capsys.readouterr().out.partition("FAILED")[2]


def test_missing_reference_material_is_skipped_only_if_nobody_asked_for_it(
    monkeypatch, capsys, tmp_path
):
    monkeypatch.setattr(command, "COMPARISONS", {"real": replace(KNOWN, needs_reference=True)})
    monkeypatch.setattr(command, "REFERENCE", tmp_path / "nowhere")
    monkeypatch.delenv("FISHREF_REFERENCE", raising=False)
    assert command.main([]) == 0
    assert "Skipped real" in capsys.readouterr().out
    with pytest.raises(SystemExit, match="real: no reference material"):
        command.main(["real"])
    monkeypatch.setenv("FISHREF_REFERENCE", "nowhere")
    with pytest.raises(SystemExit, match="real: no reference material"):
        command.main([])


def test_a_blank_probability_is_not_averaged_away():
    table = pd.DataFrame({"probability": [0.1, 0.5, 0.9], "printed": [0.1, 0.5, 0.9]})
    assert limit_study.agreement("whole", table)["holds"]
    assert not limit_study.agreement("gap", table.assign(probability=[0.1, 0.5, np.nan]))["holds"]


@pytest.mark.reference
def test_a_fit_with_a_blank_parameter_misses(monkeypatch):
    fit_all = fits.fit_all

    def blanked(*given):
        return [
            replace(fit, regimes=tuple(replace(regime, b=np.nan) for regime in fit.regimes))
            for fit in fit_all(*given)
        ]

    monkeypatch.setattr(fits, "fit_all", blanked)
    assert fits.regime_fits().holds.tolist() == [False] * 36
