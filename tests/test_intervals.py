"""Intervals and tests that mean what they say. The cases' numbers are simulated."""

import numpy as np
import pytest
from scipy.stats import chi2

import fishref as fr
from fishref import Analysis
from fishref.vpa import diagnostics
from fishref.vpa.objective import COUNT, SQUARES
from validation import errors, vpa_intervals
from validation.reference import CHECKOUT


def case(name):
    return Analysis.from_file(CHECKOUT / "tests/cases/mse" / name / "config/stocks/x.yaml")


def last_ssb(analysis):
    return analysis.table("vpa_bootstrap").query("quantity == 'ssb'").iloc[-1]


def test_a_ridges_interval_holds_the_true_ssb_and_its_abc_leans_towards_the_truth():
    """The true SSB is 186,325, and the rule on the true stock gives 63,804."""
    analysis = case("ridge-bootstrap-leans").with_settings({"vpa_diagnostics.carried": 30})
    ssb = last_ssb(analysis)
    assert ssb.estimate == pytest.approx(230_046, rel=1e-4)
    assert ssb.q025 < 186_325 < ssb.q50 < ssb.estimate
    without, with_error = analysis.table("vpa_abc").itertuples()
    assert with_error.abc_q05 < 63_804 < with_error.abc < without.abc
    notes = " ".join(analysis.table("vpa_notes").text)
    assert "reflected" in notes
    assert "held the true SSB" in notes


def test_the_reflected_interval_is_the_one_found_by_hand(monkeypatch):
    """That reflected the draws of f50679c, in which every index lost a value for every free F."""

    def as_released(fit):
        counts, squares = (fit.work.statistics[:, column] for column in (COUNT, SQUARES))
        return squares / (counts - len(fit.theta))

    monkeypatch.setattr(diagnostics, "_error_variances", as_released)
    ssb = last_ssb(case("ridge-bootstrap-leans").with_settings({"vpa_diagnostics.peels": 0}))
    assert [ssb.q025, ssb.q975] == pytest.approx([146_038, 275_559], rel=1e-3)


def test_with_an_index_for_each_age_the_bootstrap_has_the_true_spread():
    """Over new data from the truth, the log of the estimated SSB has an sd of 0.097."""
    analysis = case("bootstrap-too-wide").with_settings({"vpa_diagnostics.peels": 0})
    ssb = last_ssb(analysis)
    assert np.log(ssb.q90 / ssb.q10) / (2 * 1.2816) == pytest.approx(0.097, abs=0.02)


def test_the_shift_test_counts_every_simulated_series():
    analysis = case("shift-too-strict")
    (test,) = analysis.table("shift_test").itertuples()
    assert test.share == (test.as_large + 1) / 201 == pytest.approx(0.03, abs=0.005)


@pytest.mark.parametrize("method", ["parametric", "residual", "pairs"])
def test_the_interval_of_the_sd_lies_above_the_estimate_as_the_exact_one_does(method, tmp_path):
    pairs = errors.simulated_pairs(errors.TRUTHS["RI"], 24, 3)
    rows = zip(pairs.years, pairs.ssb, pairs.recruits, strict=True)
    lines = ["year,ssb,recruits", *(",".join(map(str, row)) for row in rows)]
    (tmp_path / "series.csv").write_text("\n".join(lines))
    settings = {
        "assessment": {"path": tmp_path / "series.csv", "recruitment_age": 0},
        "scenarios": {"s": {"select": {"curve": "RI", "loss": "L2", "autocorrelation": "none"}}},
    }
    table = Analysis(settings).table("sr_bootstrap").query("parameter == 'sd'")
    sd = table[table.method == method].iloc[0]
    assert sd.estimate == pytest.approx(fr.fit(pairs, fr.Spec(fr.Curve("RI"))).regimes[0].sd)
    if method == "parametric":  # only this one assumes the normal errors that the closed form does
        exact = sd.estimate * np.sqrt(24 / chi2.ppf([0.9, 0.5, 0.1], 22))
        assert [sd.q10, sd.q50, sd.q90] == pytest.approx(exact, rel=0.02)
    assert sd.q50 > sd.estimate


@pytest.mark.slow
@pytest.mark.parametrize("set_up", ["ridge 0.3", "an index for each age"])
def test_the_vpas_80_percent_interval_holds_the_truth_in_most_stocks(set_up):
    """Unreflected, a ridge's is too high. With too large a variance, the other is too wide."""
    held = [vpa_intervals.holds(set_up, seed, bootstraps=40)[80] for seed in range(40)]
    assert 0.6 <= np.mean(held) <= 0.93
