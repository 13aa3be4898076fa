import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import Curve
from fishref.config.study import StudyConfig
from fishref.limit_study import estimator, grid
from fishref.limit_study.model import Depletion, TwoStage, World, survey
from fishref.stages import study
from validation import limit_study

# Table 5 of Kai et al. (2012): Smsy, and F at 100, 50, 20, 10 and 0% of it.
TABLE_5 = {
    ("BH", 0.3): (6844, 0.05, 0.08, 0.10, 0.10, 0.11),
    ("BH", 0.6): (5314, 0.20, 0.31, 0.40, 0.44, 0.47),
    ("BH", 0.9): (3440, 0.47, 0.73, 0.97, 1.07, 1.17),
    ("RI", 0.3): (7383, 0.05, 0.08, 0.09, 0.10, 0.10),
    ("RI", 0.6): (7289, 0.18, 0.26, 0.31, 0.32, 0.34),
    ("RI", 0.9): (7342, 0.28, 0.40, 0.46, 0.48, 0.50),
}
PBF = World(TwoStage(Curve("BH"), 0.6, 0.25), Depletion(0.2, 0.15, 0.3))


def test_table_5_to_its_printed_digits():
    table = pd.DataFrame(study.thresholds(StudyConfig())).groupby(["curve", "steepness"])
    assert {key: (round(rows.s_msy.iloc[0]), *rows.f.round(2)) for key, rows in table} == TABLE_5


def test_every_default_history_is_followed_and_an_impossible_one_is_noticed():
    config = StudyConfig()
    assert len(study.cells(config)) == 72
    for name, history, h, _ in study.cells(config)[::2]:
        assert study.world_of(config, config.scenarios[name], history, h).follows_history
    assert not World(TwoStage(Curve("BH"), 0.25, 0.1), Depletion(0.01, 2, 2)).follows_history


def test_the_vectorised_logarithm():
    x = np.geomspace(1e-4, 1e9, 3001)
    assert_allclose([grid._log(value) for value in x], np.log(x), rtol=0, atol=1e-13)


def plain_grid(surveys, row, start, by_catch, known_q):
    """The paper's equation 6 on the whole grid, in plain NumPy."""
    h, s0 = np.minimum(estimator.STEEPNESS_GRID, 0.999)[:, None], estimator.S0_GRID
    a, b = 4 * h * (1 - np.exp(-0.25)) / (1 - h), (5 * h - 1) / (s0 * (1 - h))
    s = start * s0 + 0 * h
    r, errors, penalty = a * s / (1 + b * s), [], 0
    for year in range(50):
        penalty = penalty + 1e6 * ((s < 1e-4) | (r < 1e-4))
        s, r = np.maximum(s, 1e-4), np.maximum(r, 1e-4)
        errors.append(
            np.log(
                [
                    surveys.spawner_index[row, year] / (0.1 * s),
                    surveys.recruit_index[row, year] / (0.1 * r),
                ]
            )
        )
        left = (
            np.maximum(1 - surveys.catch[row, year] / (s + r), 0)
            if by_catch
            else np.exp(-surveys.f[row, year])
        )
        s, r = (s * np.exp(-0.25) + r) * left, a * s * left / (1 + b * s * left)
    total = ((errors - np.mean(errors, axis=0) * (not known_q)) ** 2).sum(axis=(0, 1)) + penalty
    best = np.unravel_index(total.argmin(), total.shape)
    return h[best[0], 0], s0[best[1]]


@pytest.mark.parametrize(
    ("driver", "q", "start"),
    [("catch", "estimated", "unfished"), ("catch", "known", "known"), ("f", "known", "known")],
)
@pytest.mark.parametrize("process_sd", [0.2, 0.6])
def test_the_compiled_search_finds_the_full_grids_optimum(driver, q, start, process_sd):
    surveys = survey(PBF, np.random.default_rng(1).standard_normal((8, 4, 50)), process_sd, 0.2)
    found = estimator.estimate(
        surveys, estimator.Reading(driver, q, start, "fitted", 0.999), 0.25, 0.2
    )
    for row in range(8):
        plain = plain_grid(
            surveys, row, 0.2 if start == "known" else 1, driver == "catch", q == "known"
        )
        assert (found.steepness[row], found.s0[row]) == plain


def test_without_noise_the_right_reading_recovers_the_truth():
    surveys = survey(PBF, np.zeros((1, 4, 50)), 0, 0)
    found = estimator.estimate(
        surveys, estimator.Reading("catch", "estimated", "known", "fitted", 0.999), 0.25, 0.2
    )
    assert (found.steepness, found.s0) == (0.6, 15_000)
    assert_allclose(
        [found.f_msy[0], found.f_loss[0]],
        [PBF.stock.f_msy, PBF.stock.f_at(surveys.spawners.min())],
        rtol=1e-6,
    )


@pytest.mark.slow
def test_table_7_at_the_papers_100_data_sets():
    table = limit_study.beside_the_paper()
    assert len(table) == 720
    assert limit_study.agreement("all", table)["holds"]
