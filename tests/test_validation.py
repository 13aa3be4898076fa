"""Values that others computed. The tolerances are in the `validation` package."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import Curve, InputError, Spec, fit
from fishref.recruitment.resampling import likelihood_surface
from validation import fits, points
from validation.__main__ import COMPARISONS
from validation.reference import DATA, expected, stock

pytestmark = pytest.mark.reference


def checked(name):
    table = COMPARISONS[name].run()
    assert COMPARISONS[name].faults(table) == []
    return table


@pytest.mark.parametrize("name", ["regime_fits", "regime_search", "msy", "projections", "mse"])
def test_all_rows_hold(name):
    assert checked(name).holds.all()


def test_fits_hold_except_where_frasyr_stopped_short():
    checked("fits")
    for case in fits.MISSES:
        name, curve, loss, kind, _ = case.split()
        theirs = (
            expected("frasyr_fits")
            .set_index(["stock", "curve", "loss", "autocorrelation"])
            .sort_index()
            .loc[name, curve, loss, kind]
        )
        pairs = fits.fitted_pairs(name, theirs.first_year, theirs.last_year)
        ours = fit(pairs, Spec(Curve(curve), loss, kind))
        assert (
            likelihood_surface(ours, pairs, 0, np.array([theirs.a]), np.array([theirs.b]))[0]
            < ours.loglik
        )
        if curve == "RI":
            slope = np.polyfit(pairs.ssb, np.log(pairs.recruits / pairs.ssb), 1)[0]
            assert ours.regimes[0].b == pytest.approx(-slope, rel=1e-6)


def test_per_recruit_points_hold_except_where_frasyrs_search_failed():
    table = checked("per_recruit")
    n, f, w, q, m = (
        pd.read_csv(DATA / "chub_mackerel_pacific" / f"{name}.csv", index_col=0).to_numpy()[:, :-1]
        for name in ("naa", "faa", "waa", "maa", "M")
    )

    def spr(multiplier):
        z = (m + multiplier * f)[:, -3:].mean(axis=1)
        alive = np.exp(z - z.cumsum())
        alive[-1] /= 1 - np.exp(-z[-1])
        return alive @ (w[:, -3:].mean(axis=1) * q[:, -3:].mean(axis=1))

    tenth, low = (table.set_index("case").loc[case] for case in points.MISSES)
    assert spr(tenth.ours) / spr(0) == pytest.approx(0.1)
    assert spr(tenth.theirs) / spr(0) > 0.13
    assert 1 / spr(low.ours) == pytest.approx(np.percentile(n[0] / (n * w * q).sum(axis=0), 10))


@pytest.mark.parametrize("every", [40, pytest.param(1, marks=pytest.mark.slow)])
def test_every_ram_stock_fits_or_is_refused_with_a_reason(every):
    table = fits.ram(slice(None, None, every))
    assert table.case[~table.holds].tolist() == []
    assert (table.outcome == "fitted").sum() > 400 / every


def test_the_sardines_regime_search(run):
    hs = {"curve": "HS", "loss": "L2"}
    done = run(
        assessment=str(DATA / "sardine_tsushima" / "series.csv"),
        recruitment={
            "years": [1960, 2017],
            "regimes": {"shifts": [[1975, 1979], [1987, 1990]], "patterns": ["ABA", "ABC"]},
        },
        scenarios={"free": {"select": hs}, "paper": {"select": hs | {"shifts": [1976, 1988]}}},
    )
    chosen = done["scenarios"].model
    assert chosen.tolist() == ["HS L2 ABA 1979 1988", "HS L2 ABA 1976 1988"]
    assert_allclose(
        done["sr_models"].groupby("model").aicc.first()[chosen], [115.00, 118.18], atol=0.005
    )


@pytest.mark.parametrize(
    ("name", "equation", "plus_group", "last_year"),
    [
        ("frasyr_example", "pope", True, 2011), ("puffer", "pope", True, 2020),
        ("blue_mackerel_pacific", "pope", True, 2017),
        ("chub_mackerel_pacific", "pope", True, 2017),
        ("anchovy", "pope", False, 2020), ("herring_ireland", "baranov", True, 2011),
        ("cod_faroe", "baranov", True, 2018),
    ],
)  # fmt: skip
@pytest.mark.slow
def test_real_stocks_are_detected_and_advised(run, name, equation, plus_group, last_year):
    tables = stock(name).at_age
    assert (tables.catch_equation, tables.plus_group, tables.years[-1]) == (
        equation,
        plus_group,
        last_year,
    )
    advice = run(assessment=str(DATA / name))["advice"].iloc[0]
    assert advice.abc_year == last_year + 3
    assert 0 < advice.sb_ban < advice.sb_limit < advice.sb_target
    assert advice.abc >= 0


def test_ssb_against_independent_figures():
    import rdata

    with pytest.warns(UserWarning, match="constructor"):
        (anchovy,) = rdata.read_rda(DATA / "anchovy" / "res_vpa.rda").values()
    assert_allclose(stock("anchovy").history.ssb, anchovy["ssb"].sum())

    n, f, m, w, q = (
        np.loadtxt(DATA / "herring_ireland" / f"{name}.txt", skiprows=5)[:55]
        for name in ("n", "f", "natmor", "west", "matprop")
    )
    assert_allclose(
        stock("herring_ireland").history.ssb, (n * np.exp(-0.67 * (f + m)) * w * q).sum(axis=1)
    )

    # The cod's own SSB disagrees with its tables in some later years, and the reader says so.
    cod, own = stock("cod_faroe"), pd.read_csv(DATA / "cod_faroe" / "SSB.csv").SSB[:60]
    assert_allclose(cod.history.ssb[:24], own[:24], rtol=0.003)
    assert np.median(abs(cod.history.ssb / own - 1)) < 0.002
    assert any(note.level == "warning" and "1983-1984" in note.text for note in cod.notes)


def test_the_north_sea_cod_names_its_ambiguity_and_the_key_that_settles_it():
    with pytest.raises(InputError, match=r"plus group 6\+.*ambiguous.*plus_group_weight"):
        stock("cod_north_sea")
    counts, weights = np.array([1207, 81, 489, 13, 6]), [9.409, 11.562, 11.942, 13.383, 13.756]
    for method, weight in {
        "first_age": 9.409,
        "catch_weighted": np.average(weights, weights=counts),
    }.items():
        assert stock("cod_north_sea", plus_group_weight=method).at_age.weight[
            0, 0, -1
        ] == pytest.approx(weight)
