"""The years, selectivity and starting numbers that a stock file gives the future."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fishref import Assessment, InputError, read_assessment
from fishref.config.stock import StockConfig
from fishref.reference.per_recruit import PerRecruit
from fishref.stages.biology import biology_of
from tests.helpers import SIMULATED, copy_tables, with_varying_biology
from tests.test_rules import scenario, spr_and_ypr
from validation.reference import CHECKOUT, DATA

STOCK = read_assessment(SIMULATED)


def test_each_quantity_has_its_own_years(run, tmp_path):
    fdomed = with_varying_biology(tmp_path / "tables")
    years = {"weight_years": [1970, 1971], "maturity_years": [1999, 2000], "m_years": 1980}
    table = run(assessment=str(fdomed), **years)["biology"]
    assert_allclose(table.weight, STOCK.at_age.weight[5:7, 0].mean(axis=0))
    assert_allclose(table.catch_weight, 1.2 * table.weight)
    assert_allclose(table.maturity, 0.75 * STOCK.at_age.maturity[0, 0])
    assert_allclose(table.m, 0.8 * 0.35)


def test_current_f_by_spr(run):
    def share(spr):
        f = run(biology={"f_current_spr": spr})["biology"].f_current / STOCK.biology().f[0, 0]
        assert np.ptp(f) < 1e-12
        return spr_and_ypr(f[0])[0] / spr_and_ypr(0)[0]

    past = [PerRecruit(STOCK.at_age.biology_in(year)) for year in (1990, 1991)]
    assert share(0.25) == pytest.approx(0.25)
    assert share([1990, 1991]) == pytest.approx(np.mean([p.spr(1.0) / p.spr0 for p in past]))


def test_the_rule_has_its_own_selectivity_while_the_interim_keeps_current_f(run):
    domed = [0.3, 1, 1, 0.5, 0.3, 0.3]
    plain, apart, alone = (
        run(**scenario(), biology=given)
        for given in ({}, {"selectivity": domed}, {"f_current": domed})
    )
    before = [each["projection"].query("year < 2027").catch_mean for each in (plain, apart)]
    assert len(before[0]) == 6
    assert_allclose(*before)
    assert_allclose(*(each["projection_current_f"].catch_mean for each in (plain, apart)))
    f_msy = [each["reference_f_at_age"].query("name == 'MSY'").f for each in (apart, alone)]
    assert (f_msy[0] > 0).sum() == 6
    assert_allclose(*f_msy, rtol=2e-3)
    numbers = np.nan_to_num(STOCK.start().numbers[0])
    life, rule = apart["biology"], apart["control_rules"].iloc[0]
    for _ in range(2):
        numbers[0] = 3000
        left = numbers * np.exp(-life.m - life.f_current).to_numpy()
        numbers = np.append(0, left[:-1]) + np.eye(6)[-1] * left[-1]
    numbers[0] = 3000
    f = 0.8 * rule.f_multiplier * life.f_of_rule
    by_hand = (numbers * f / (f + life.m) * -np.expm1(-f - life.m) * life.weight).sum()
    assert apart["advice"].abc[0] == pytest.approx(by_hand)


def test_a_start_from_the_forecast_year(run):
    early = {"path": str(SIMULATED), "years": [1965, 2023], "start_from_forecast": True}
    first = run(assessment=early, **scenario(0.5))["projection"].iloc[0]
    assert (first.year, first.recruits_se) == (2024, 0)
    assert first.recruits_mean == pytest.approx(STOCK.history.recruits[-1])
    with pytest.raises(InputError, match="no numbers at age for 2025"):
        read_assessment(Assessment(path=str(SIMULATED), start_from_forecast=True))


@pytest.mark.reference
def test_yield_by_the_weight_at_spawning(run):
    def ratio(weight):
        albacore = {
            "assessment": str(DATA / "ss3_albacore_330"),
            "biology": {"yield_weight": weight},
        }
        return 1 / run(**albacore)["per_recruit"].set_index("name").f_multiplier["F0.1"]

    assert_allclose([ratio("catch"), ratio("spawning")], [0.80, 0.94], atol=0.005)


def test_zeros_in_the_forecast_year_are_placeholders(tmp_path):
    with (copy_tables(tmp_path / "tables") / "naa.csv").open("a") as file:
        file.write("2025,3000,0,0,0,0,0\n")
    stock = read_assessment(Assessment(path=str(tmp_path / "tables"), start_from_forecast=True))
    assert_allclose(stock.start().numbers[0], [3000, *STOCK.start().numbers[0, 1:]])


@pytest.mark.reference
def test_a_models_fecundity_is_never_split_between_years():
    path = str(DATA.parent / "corpus" / "ss_hake2018")
    stock = read_assessment(path)

    def spr0(key):
        return PerRecruit(biology_of(stock, StockConfig(assessment=path, **{key: 1990}))).spr0

    assert spr0("weight_years") == pytest.approx(PerRecruit(stock.biology()).spr0)
    assert spr0("maturity_years") == pytest.approx(spr0("biology_years"))
    # The product is the same in every year, so only its factors' differing gives this any force.
    assert not np.allclose(stock.biology((1990, 1990)).maturity, stock.biology().maturity)


def test_published_parameters_have_no_lowest_ssb_and_a_status_at_current_f(run):
    sardine = {"assessment": str(CHECKOUT / "resources/sardine/parameters.yaml")}
    own = {"parameters": {"curve": "HS", "a": 0.0276, "b": 736_128, "sd": 0}}
    done = run(
        **sardine,
        scenarios={"s": own, "lowest": own | {"control_rule": {"sb_limit": "SBmin"}}},
        biology={"selectivity": [0.2, 0.2, 1, 1, 1]},
    )
    assert "lowest" in done["partial_rules"].scenario.tolist()
    rate, rule = done["projection_current_f"].exploitation_rate_mean[0], done["control_rules"]
    assert done["kobe"].exploitation_ratio[0] == pytest.approx(rate / rule.exploitation_rate[0])
