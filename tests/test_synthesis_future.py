"""What a Stock Synthesis model's future rests on: its morphs, years, closures and bycatch."""

import warnings
from copy import deepcopy
from functools import cache

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import Curve, InputError, Recruitment, RecruitmentModel, read_assessment
from fishref.commands.check import check
from fishref.config.stock import StockConfig
from fishref.evaluation.plan import Plan
from fishref.evaluation.projection import project_current_f
from fishref.model.population import Population
from fishref.model.streams import Replicates
from fishref.readers.options import Assessment
from fishref.recruitment.pairs import Pairs
from fishref.stages.biology import biology_of
from fishref.stages.futures import bycatch_warning
from fishref.stages.plan import plan_of
from fishref.stages.tuna.fleets import grids
from fishref.steps import storage
from fishref.tuna.fleets import Options, bootstrap_curve
from tests.synthesis_report import BENCHMARK, R0, YEARS, Model
from validation.corpus import CORPUS

NEXT = YEARS[-1] + 1


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    """Gives a model and its report's path, with pairs of old and new text replaced."""

    @cache
    def written(**features):
        model, path = Model(**features), tmp_path_factory.mktemp("model") / "Report.sso"
        model.write(path)
        return model, path.read_text()

    def make(*changes, **features):
        model, text = written(**features)
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        path = tmp_path_factory.mktemp("report") / "Report.sso"
        path.write_text(text)
        return deepcopy(model), path

    return make


def said(notes, level=None):
    return " ".join(note.text for note in notes if level in (None, note.level))


def settings(path, **keys):
    return StockConfig.model_validate({"assessment": str(path), **keys})


def projected(stock, plan, biology=None):
    own = Recruitment((stock.recruitment,)).on_average()
    return project_current_f(biology or stock.biology(), stock.start(), own, plan, Replicates(1))


def per_recruit(biology):
    fishing = Population(biology).under(np.array([0.0, 1.0, 2.0]))
    fish = fishing.numbers_per_recruit()
    return [fishing.ssb(fish), fishing.catch(fish)]


@pytest.mark.parametrize(
    ("features", "span"),
    [
        ({"platoons": 3}, 6),
        ({"platoons": 3, "spawning_time": 0.4}, 6),
        # A pooled plus group cannot follow its own sex ratio, so only the first year is exact.
        ({"sex_change": 0.2, "males_in_ssb": 0.5}, 1),
    ],
    ids=str,
)
@pytest.mark.parametrize("of_f_msy", [0.0, 1.0])
def test_a_projection_follows_the_unpooled_morphs(simulated, tmp_path, features, span, of_f_msy):
    model, path = simulated(**features)
    storage.write_stock(read_assessment(path), tmp_path / "stock.parquet")
    stock = storage.read_stock(tmp_path / "stock.parquet")
    # At the first age the mix is still the unfished one, so its F gives the model's multiplier.
    unit = (model.selected(BENCHMARK).mean(axis=1)[:, 0] * model.rates(1.0)).sum()
    rates = np.array(model.rates(of_f_msy * model.f_msy))
    multiple = of_f_msy * model.f_msy * unit / stock.biology().total_f[0, 0]
    years, fish, own = range(NEXT, NEXT + span), model.survivors, []
    for _ in years:
        seasons, ssb, fish = model.year(fish, R0, rates, BENCHMARK)
        own.append((ssb, (seasons[0][2] * model.weight(BENCHMARK)).sum()))
    fixed = {"fixed_f": dict.fromkeys(years, multiple), "fixed_recruits": dict.fromkeys(years, R0)}
    paths = projected(stock, Plan(NEXT, len(years), **fixed))
    assert_allclose([paths.ssb.ravel(), paths.catch.ravel()], np.transpose(own), rtol=0.005)
    assert stock.biology().f_before_spawning.any() == bool(model.spawning_time)
    assert "SSB per recruit is within" in said(stock.notes)


def test_naming_years_of_constant_biology_changes_nothing(simulated):
    stock = read_assessment(simulated(platoons=3, has_benchmarks=False)[1])
    assert_allclose(per_recruit(stock.biology((2008, 2012))), per_recruit(stock.biology()), 1e-5)


@pytest.mark.reference
@pytest.mark.parametrize("name", ["ss_platoons", "ss_vermilion330"])
def test_nor_does_it_with_real_platoons_or_discards(name):
    stock = read_assessment(CORPUS / name)
    last = int(stock.history.years[-1])
    named = stock.biology((last - 2, last))
    assert_allclose(per_recruit(named), per_recruit(stock.biology()), rtol=1e-3)
    if name == "ss_platoons":
        closed = projected(stock, Plan(last + 1, 1, fixed_f={last + 1: 0.0}))
        assert closed.ssb.item() == pytest.approx(19550.6, rel=1e-5)


class TestClosure:
    def test_only_the_bycatch_is_taken_until_the_rule_starts(self, simulated):
        model, path = simulated(second_type=2, closed_since=2009)
        stock, config = read_assessment(path), settings(path)
        paths = projected(stock, plan_of(config, stock), biology_of(stock, config))
        seasons = model.year(model.survivors, paths.recruits[0, 0, 0], np.r_[0, 0.12], BENCHMARK)[0]
        assert paths.catch[0, 0, 0] == pytest.approx(
            (seasons[0][2] * model.weight(BENCHMARK)).sum(), rel=1e-4
        )
        assert paths.f_multiplier[0, :3, 0].tolist() == [0, 0, 1]
        assert stock.benchmark.f_years == (2008, 2008)
        assert "2009-2012 has no directed catch" in said(stock.notes, "warning")

    def test_the_stock_file_opens_it(self, simulated):
        _, path = simulated(second_type=2, closed_since=2009)
        stock = read_assessment(path)
        half = settings(path, projection={"fixed_f": {NEXT: 0.5}})
        assert plan_of(half, stock).fixed_f == {NEXT: 0.5, NEXT + 1: 0}
        assert not plan_of(settings(path, f_current_years=[2005, 2006]), stock).fixed_f

    def test_one_year_without_a_catch_is_a_warning_and_no_closure(self, simulated):
        stock = read_assessment(path := simulated(closed_since=2012)[1])
        assert not plan_of(settings(path), stock).fixed_f
        assert "set `projection.fixed_f` to 0" in said(stock.notes, "warning")

    def test_a_stock_that_was_never_fished(self, simulated):
        stock = read_assessment(simulated(second_type=2, closed_since=2001)[1])
        assert stock.benchmark.is_closed
        assert "there is no current F" in said(stock.notes, "warning")


@pytest.mark.parametrize(
    ("basis", "is_proxy"),
    [
        ("SSB_SPR 1", False),
        ("SSB_SPR {ssb}", True),
        ("SSB_Btgt {ssb}", True),
        ("annF_F01 0.2\nannF_MSY 0.2", True),
        ("Dead_Catch_SPR 1e9", True),
        ("MSY_basis:_set_Fmsy=Fspr", True),
    ],
)
def test_the_printed_msy_is_compared_unless_it_is_a_proxy(simulated, basis, is_proxy):
    ssb = read_assessment(simulated()[1]).reported.points["SBmsy"]
    change = "MSY_basis:_find_Fmsy_to_maximize_dead_catch", basis.format(ssb=ssb)
    stock = read_assessment(simulated(change)[1])
    assert ("MSY" not in stock.reported.points) == is_proxy
    assert ("a proxy for Fmsy" in said(stock.notes)) == is_proxy


def test_without_benchmarks_the_notes_say_what_is_used(simulated):
    block = "sigmaR 0.3 _", "sigmaR 0.3 _\n9 SR_LN(R0)_BLK1add_2005 0.2 _"
    notes = check(settings(simulated(block, platoons=3, has_benchmarks=False)[1]))
    assert "lets `SR_LN(R0)` vary" in said(notes, "warning")
    assert "Biology is the mean of 2012, and current F of 2012." in said(notes)
    assert "B0, MSY, SBmsy: the report prints none" in said(notes)
    assert "those of the model's benchmarks" not in said(notes)
    assert not said(read_assessment(simulated(block)[1]).notes, "warning")


def test_years_that_are_left_out_are_no_part_of_the_biology(simulated):
    model, path = simulated()
    stock = read_assessment(Assessment(path=str(path), years=(2001, 2008)))
    assert_allclose(stock.biology().weight, model.weight(2008), rtol=1e-5)
    assert_allclose(stock.biology().f, stock.at_age.f[-1], rtol=1e-4)
    assert not stock.reported.points
    later = read_assessment(Assessment(path=str(path), years=(2004, 2012)))
    assert_allclose(later.biology().weight, model.weight(BENCHMARK), rtol=1e-5)
    with pytest.raises(InputError, match=r"assessment\.years.*covers 2001-2012"):
        read_assessment(Assessment(path=str(path), years=(1960, 2030)))


class TestBycatch:
    def test_a_directed_catch_is_cut_while_the_bycatch_keeps_its_f(self, simulated):
        stock = read_assessment(path := simulated(second_type=2)[1])
        biology, cuts = stock.biology(), {"catch_cuts": {"trawl": [0, 100]}}
        found, catches = grids(settings(path, fleets=cuts).fleets, stock, biology)
        options = Options(biology, stock.start(), Plan(NEXT, 1), "catch", found["catch"], catches)
        paths = options.calm(Recruitment((stock.recruitment,)))
        assert not paths.capped.any()
        assert (paths.catch.ravel() > catches[0] - [0, 100]).all()
        assert -np.diff(paths.catch.ravel()).item() == pytest.approx(100, rel=0.05)

    @pytest.mark.parametrize("key", ["catch_cuts", "f_cuts"])
    def test_it_cannot_be_cut(self, simulated, key):
        stock = read_assessment(path := simulated(second_type=2)[1])
        with pytest.raises(InputError, match="is a bycatch fleet"):
            grids(settings(path, fleets={key: {"other": [0, 0.01]}}).fleets, stock, stock.biology())

    def test_a_fixed_catch_below_it_is_announced(self, simulated):
        stock, fixed = read_assessment(simulated(second_type=2)[1]), {NEXT: 1.0, NEXT + 1: 300.0}
        paths = projected(stock, Plan(NEXT, 3, fixed_catch=fixed))
        table = pd.DataFrame({"year": paths.years, "catch_mean": paths.catch.ravel()})
        assert f"In {NEXT} the bycatch alone" in bycatch_warning(table, fixed).text
        assert bycatch_warning(table[1:], fixed) is None

    def test_current_f_with_and_without_it(self, simulated):
        model, path = simulated(second_type=2)
        biology = read_assessment(path).biology()
        bycatch = biology.with_bycatch_in_f().total_f - biology.total_f
        assert_allclose(bycatch, 0.12 * model.selected(BENCHMARK)[1], rtol=1e-4)
        notes = check(settings(path, biology={"f_current": 0.2}))
        assert "is the F of the directed fleets" in said(notes, "warning")

    def test_it_is_found_without_definitions(self, simulated):
        stock = read_assessment(simulated(("DEFINITIONS", "NONE"), second_type=2)[1])
        assert stock.biology().is_bycatch.tolist() == [False, True]
        assert (stock.at_age.fleets, said(stock.notes, "warning")) == (("trawl", "other"), "")


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        (["PARAMETERS"], "no stock-recruit parameters"),
        (["DEFINITIONS", "EXPLOITATION"], "every fleet is taken for a directed one"),
    ],
)
def test_a_missing_section_is_blamed_for_what_it_costs(simulated, sections, message):
    stock = read_assessment(simulated(*((name, "NONE") for name in sections))[1])
    assert message in said(stock.notes, "warning")


@pytest.mark.parametrize("seasons", [1, 2])
def test_numbered_years_may_be_quarters_unless_they_have_seasons(simulated, seasons):
    renumbered = [(f" {year} ", f" {year - 1900} ") for year in range(BENCHMARK, NEXT)]
    stock = read_assessment(simulated(*renumbered, seasons=seasons)[1])
    assert ("quarters" in said(stock.notes)) == (seasons == 1)


def test_a_curve_that_cannot_be_fitted_is_not_bootstrapped():
    model = RecruitmentModel(Curve("survivorship", shape=(3.0,)), 0.3, 1e-3, 0.3, 0.0)
    pairs = Pairs(
        np.arange(2000, 2012), np.linspace(400, 900, 12), np.linspace(120, 150, 12), np.ones(12)
    )
    with warnings.catch_warnings(action="error"):
        assert bootstrap_curve(model, pairs, 3) == [model] * 3
