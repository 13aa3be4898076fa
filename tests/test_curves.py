"""Every curve in `FORMS` has all that the recipe in docs/developing.md asks of a new one."""

import inspect
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fishref as fr
from fishref.model.curves import FITTED_CURVES, FORMS
from fishref.reporting.titles import CURVES
from validation.reference import CHECKOUT

A, B = 2.0, 3.0
SHAPE = (0.8, 1.5)
each_curve = pytest.mark.parametrize("name", FORMS)


def curve_named(name):
    return fr.Curve(name, shape=SHAPE[: FORMS[name].shape_count])


@each_curve
def test_it_is_declared_and_described(name):
    assert re.fullmatch(r"\w+", name), "a model's name is split at its spaces"
    assert FORMS[name].shape_count <= len(SHAPE), "a stock file has only `c` and `d`"
    assert curve_named(name).whole_shape(B) > 0
    assert f"`{name}`" in inspect.getdoc(fr.Curve)
    assert f"\n| {name} | " in (CHECKOUT / "docs" / "methods.md").read_text(encoding="utf-8")
    assert name in CURVES or name not in FITTED_CURVES


@each_curve
def test_its_equations_agree(name):
    curve, spr = curve_named(name), np.array([0.6, 1.0, 9.0])
    ssb = curve.equilibrium_ssb(spr, A, B)
    assert ssb.all()
    assert_allclose(curve(ssb, A, B) * spr, ssb)
    assert_allclose(A * ssb * np.exp(curve.log_share(np.log(ssb), np.log(B))), curve(ssb, A, B))
    if curve.form.least_gain:  # it goes through the origin
        assert curve(1e-12, A, B) / 1e-12 == pytest.approx(A, rel=0.01)
        assert curve.equilibrium_ssb(0.4, A, B) == 0


@pytest.mark.parametrize("name", FITTED_CURVES)
def test_a_fit_finds_its_parameters_again(name):
    curve = curve_named(name)
    ssb = np.linspace(0.02, 1, 40) * curve.whole_shape(B)
    noise = np.exp(np.random.default_rng(1).normal(0, 0.01, 40))
    (regime,) = fr.fit(
        fr.Pairs.of(range(40), ssb, curve(ssb, A, B) * noise), fr.Spec(curve)
    ).regimes
    assert_allclose([regime.a, regime.b], [A, B], rtol=0.05)
