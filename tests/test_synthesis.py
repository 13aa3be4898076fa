"""Stock Synthesis reports, and the pooling of seasons, morphs and areas."""

import gzip
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import InputError, read_assessment
from fishref.readers.formats import seasons
from fishref.readers.options import Assessment, Units
from fishref.steps import storage
from validation import synthesis
from validation.reference import DATA

SIMPLE = DATA / "ss3_simple_330" / "Report.sso"


def test_pooled_rates_leave_the_same_survivors_spawners_and_catch():
    """Four seasons, two areas with a fleet each, and a morph that settles in the third season."""
    random, shape = np.random.default_rng(1), (1, 4, 2, 3, 5)
    f, m = (
        random.uniform(0, 0.3, shape),
        random.uniform(0.05, 0.1, (1, 4, 1, 3, 5)) + np.zeros(shape),
    )
    n = np.zeros((1, 5, 2, 3, 5))
    n[:, 0] = random.uniform(50, 100, (2, 3, 5))
    late, n[:, 0, :, 1, 0] = n[0, 0, :, 1, 0].copy(), 0
    for season in range(4):
        n[:, season, :, 1, 0] += late * (season == 2)
        n[:, season + 1] = n[:, season] * np.exp(-f - m)[:, season]
    catch = n[:, :4] * f / (f + m) * (1 - np.exp(-f - m))
    fecundity, sex = random.uniform(1, 2, (1, 3, 5)) * [0, 1, 1, 1, 1], np.array([0, 0, 1])
    model = seasons.Seasonal(
        n[:, :4], m, catch, 3 + 0 * catch, fecundity, fecundity, sex, np.arange(2), 1, 0.5
    )
    t = seasons.pool(model)
    total_f = t["f"].sum(axis=1)
    assert_allclose(
        t["numbers"] * np.exp(-total_f - t["m"]), seasons.by_sex(n[:, 4].sum(axis=1), sex)
    )
    before = total_f * t["f_before_spawning"] + t["m"] * t["m_before_spawning"]
    spawners = n[:, 1] * np.exp(-(f + m)[:, 1] / 2) * fecundity
    assert (t["numbers"] * np.exp(-before) * t["fecundity"]).sum() == pytest.approx(spawners.sum())
    assert_allclose(t["catch_biomass"].sum(axis=(0, 2, 3)), 3 * catch.sum(axis=(0, 1, 3, 4)))


@pytest.mark.reference
@pytest.mark.parametrize("name", synthesis.MODELS)
@pytest.mark.slow
def test_ssb_dynamic_b0_and_msy_match_the_reports_own(name):
    table = synthesis.model(name)
    assert len(table) == 5
    assert table.holds.all(), table


def altered(tmp_path, *changes):
    text = SIMPLE.read_text(encoding="latin-1")
    for pattern, new in changes:
        text, count = re.subn(pattern, new, text)
        assert count
    (tmp_path / "Report.sso.gz").write_bytes(gzip.compress(text.replace("\n", "\r\n").encode()))
    (tmp_path / "CompReport.sso").write_text(text[:200])
    return tmp_path


def notes(stock):
    return " ".join(note.text for note in stock.notes)


@pytest.mark.reference
@pytest.mark.slow
class TestVariants:
    def test_the_scenario_assessment_and_its_point_names(self, run):
        done = run(assessment=str(SIMPLE), reference_periods=[[2011, 2013]])
        assert done["scenarios"].scenario.tolist() == ["assessment", "best"]
        own = done["reference_points"].query("scenario == 'assessment'").set_index("name")
        assert own.ssb_se["MSY"] == own.ssb_se["B0"] == 0 < own.ssb_se["stochastic_MSY"]
        ratios = done["f_ratios"].set_index(["period", "name"]).f_ratio
        assert ratios["current", "Fmsy"] == pytest.approx(1 / own.f_multiplier["MSY"], rel=1e-5)
        assert {"Fmsy_female", "F0.1", "F10%SPR", "Fmed"} <= set(ratios["2011-2013"].index)
        row = done["management_quantities"].query("varied == 'steepness' and value == 0.8").iloc[0]
        assert row.msy == pytest.approx(own.catch["MSY"], rel=1e-5)
        assert done["advice"].abc.gt(0).tolist() == [True, True]

    def test_another_recruitment_function_gets_a_message_and_the_rest_runs(self, run, tmp_path):
        done = run(assessment=str(altered(tmp_path, ("3 # SR_Function", "19 # SR_Function"))))
        assert done["input_notes"].text.str.contains("not one that fishref knows").any()
        assert done["advice"].scenario.tolist() == ["best"]

    def test_ricker(self, tmp_path):
        changes = ("3 # SR_Function", "2 # SR_Function"), ("SR_BH_steep", "SR_Ricker_beta")
        model = read_assessment(altered(tmp_path, *changes)).recruitment
        expected = 7535.61 * 0.5 * np.exp(0.8 * 0.5)  # R0 S/S0 exp(β (1 - S/S0))
        assert model.curve(54773.8 / 2, model.a, model.b) == pytest.approx(expected, rel=1e-4)

    def test_spawning_output_in_eggs(self, tmp_path):
        def thousandfold(row):
            return row[1] + " ".join(str(1000 * float(x)) for x in row[2].split())

        stock = read_assessment(altered(tmp_path, (r"(\d_Fecund )(.*)", thousandfold)))
        plain = read_assessment(SIMPLE)
        assert (stock.ssb_unit, plain.ssb_unit) == ("spawning output", "t")
        assert_allclose(
            [stock.history.ssb / 1000, stock.history.catch],
            [plain.history.ssb, plain.history.catch],
        )

    def test_quarters_as_years_are_announced_and_keep_their_rates(self, tmp_path):
        stock = read_assessment(
            altered(tmp_path, ("Season_Durations:  1", "Season_Durations:  0.25"))
        )
        assert "per model step" in notes(stock)
        assert_allclose(stock.at_age.m, 0.1, atol=1e-4)  # from the numbers, not the printed M

    def test_a_report_that_was_cut_short(self, tmp_path):
        with pytest.raises(InputError, match="section NUMBERS_AT_AGE"):
            read_assessment(altered(tmp_path, (r"(?s)\nNUMBERS_AT_AGE.*", "")))

    def test_settings(self, tmp_path):
        stock = read_assessment(Assessment(path=str(SIMPLE), years=(2012, 2020)))
        storage.write_stock(stock, tmp_path / "stock.parquet")
        again = storage.read_stock(tmp_path / "stock.parquet")
        assert (again.start().year, again.benchmark, again.recruitment) == (
            2021,
            stock.benchmark,
            stock.recruitment,
        )
        with pytest.raises(InputError, match="Remove the key"):
            read_assessment(SIMPLE, Units(numbers="million", weight="kg"))


@pytest.mark.reference
def test_years_without_recruitment_deviations_are_not_fitted(run):
    years = run(assessment=str(DATA / "ss3_albacore_330"))["sr_data"].year
    assert (years.min(), years.max()) == (1975, 2015)
    none = run(assessment=str(DATA / "ss3_empirical_weights_330"))
    assert none["scenarios"].scenario.tolist() == ["assessment"]
    assert "exactly" in none["fit_notes"].text[0]
