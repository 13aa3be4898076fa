"""A few seeds of each generated test. `make validate` runs many."""

from itertools import product

import pytest

from docs.generate import block_of
from fishref.config.stock import StockConfig
from validation.generated import damage, invariance, plain, projects, stock_files
from validation.generated.stocks import simulate

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

NOT_DRAWN = {
    "words for people": "title source remarks simulated reason",
    "how files are read or written": "path format stock_id decimal encoding empty_tables",
    "for other kinds of input": "recruitment_age start_from_forecast plus_group_weight "
    "rising_plus_group spr0",
    "a second file": "states series",
    "only off, or a name": "enabled scenario",
}


def keys_of(model):
    for name, field in model.model_fields.items():
        yield name
        if block := block_of(field):
            yield from keys_of(block)


def keys_in(value):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from str(key).split(".")
            yield from keys_in(inner)
    elif isinstance(value, list):
        for inner in value:
            yield from keys_in(inner)


def test_every_key_of_the_stock_file_is_drawn_or_has_a_reason_not_to_be():
    draw = stock_files.Draw(simulate(0), 0)
    offered = stock_files.SHARED | stock_files.FRA | stock_files.ICES | stock_files.VPA
    drawn = [{key: value(draw)} for (key, value), _ in product(offered.items(), range(30))]
    drawn += [stock_files.FEW, {"framework": "ices"}]
    left = set(keys_of(StockConfig)) - set(keys_in(drawn))
    assert left == set(" ".join(NOT_DRAWN.values()).split())


@pytest.mark.parametrize("seed", range(6))
def test_a_random_project_gives_finite_tables_or_a_clear_refusal(seed):
    outcome, details = projects.outcome(seed)
    assert outcome != "FAULT", details


def test_the_plain_loop_agrees_and_would_notice_a_wrong_catch(monkeypatch):
    monkeypatch.setattr(projects, "options", lambda stock, seed: {"projection.betas": [0.7]})
    assert projects.outcome(0)[0] == "agrees"
    right = plain.PlainProjection._catch
    monkeypatch.setattr(plain.PlainProjection, "_catch", lambda *args: 1.001 * right(*args))
    assert projects.outcome(0)[0] == "FAULT"


# All but 0 and 12 once gave another ABC without a word on the place.
@pytest.mark.parametrize("seed", [0, 5, 12, 17, 55, 93, 102, 107])
def test_damage_is_harmless_or_its_place_is_named(seed):
    outcome, details = damage.outcome(seed)
    assert outcome != "FAULT", details


@pytest.mark.parametrize("seed", [0, 7, 14, 3, 4, 5])
def test_the_same_stock_told_in_another_way_gets_the_same_advice(seed):
    outcome, details = invariance.outcome(seed)
    assert outcome == "same", details
