"""Small simulated projects in which `x` is saved awkwardly and `clean` plainly."""

import shutil
import unicodedata
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from fishref import InputError, read_assessment
from fishref.config.project import Project
from tests.helpers import SIMULATED, write_project
from tests.reuse import ReusingRun

CASES = Path(__file__).parent / "cases" / "files"


@pytest.fixture
def case(tmp_path, monkeypatch):
    def make(name, stock="x"):
        if not (tmp_path / name).exists():
            shutil.copytree(CASES / name, tmp_path / name)
        monkeypatch.chdir(tmp_path / name)
        return ReusingRun(stock, tmp_path / name)

    return make


def said(run, table="input_notes"):
    return " ".join(run[table].text)


@pytest.mark.parametrize(
    ("name", "stock", "message"),
    [
        ("hatchery-block", "x", "subtracted from the recruits"),
        ("closed-fishery", "x", "2018-2020 has no fishing.*closure"),
        ("plus-group-zeros", "x", "oldest age changes in 2014"),
        ("plus-group-zeros", "kept_biology", "oldest age changes in 2014"),
        ("plus-group-zeros", "zero_m", "oldest age changes in 2014"),
        ("harvest-rate", "x", "holds harvest rates"),
        ("last-recruits-zero", "x", "recruits of 2020.*curve"),
        ("plus-group-raised", "x", "oldest age changes in 2020"),
    ],
)
def test_the_abc_is_that_of_the_same_stock_saved_plainly(case, name, stock, message):
    run, plain = case(name, stock), case(name, "clean")["abc"].abc.item()
    assert plain > 0
    assert run["abc"].abc.item() == pytest.approx(plain, rel=1e-3)
    assert run["input_notes"].text.str.cat(sep=" ").count("Not used") == 0
    assert run["input_notes"].text.str.contains(message).any()


def test_an_age_that_was_the_plus_group_weighs_what_it_does_now(case):
    assert case("plus-group-raised")["biology"].set_index("age").weight[3] == pytest.approx(220)


def test_a_closure_without_current_f_names_the_key(case):
    case("closed-fishery")
    file = Path("config/stocks/x.yaml")
    file.write_text(file.read_text().replace("f_current_years", "# f_current_years"))
    assert "`f_current_years`" in said(case("closed-fishery"), "reference_notes")


@pytest.mark.parametrize(
    ("name", "stock", "ssb"),
    [
        ("prefixed-fprop", "x", 39_434),
        ("yml-suffix", "second", 63_937),
        ("formatted-empty-row", "x", 63_937),
        ("gz-folder", "x", 63_937),
        ("gz-folder", "lowestoft", 39_434),
        ("zip-folder", "x", 63_937),
    ],
)
def test_the_last_ssb(case, name, stock, ssb):
    """Each is the sum of numbers × weight × maturity at spawning, in the `clean` tables."""
    assert case(name, stock)["history"].ssb.iloc[-1] == pytest.approx(ssb, abs=0.5)


def test_scenarios_that_look_like_numbers_keep_their_names(case):
    abc = case("numeric-scenario-names")["abc"]
    assert abc.scenario.tolist() == ["1.1", "1.10", "1", "01", "1.0"]
    # Their breaks rise in equal steps, and so do the recruits above the break and their catch.
    steps = abc.abc.diff()[1:]
    assert steps.min() > 1000
    assert_allclose(steps, steps.mean(), rtol=1e-3)


@pytest.mark.parametrize(
    ("stock", "place"),
    [("x", "faa, cell Z2"), ("stored_zero", "faa, cell Z2"), ("m_formulas", "M, cell Z2")],
)
def test_formulas_without_values_are_refused(case, stock, place):
    with pytest.raises(InputError, match=f"sheet {place}.*never been calculated.*save it"):
        case("uncached-formulas", stock)["history"]


def test_a_name_that_the_disk_stores_decomposed(tmp_path):
    shutil.copytree(SIMULATED, tmp_path / unicodedata.normalize("NFD", "ゴマサバ/évaluation"))
    stock = read_assessment(tmp_path / "ゴマサバ/évaluation")
    assert_allclose(stock.history.ssb, read_assessment(SIMULATED).history.ssb)


@pytest.mark.parametrize(
    ("title", "encoding", "is_read"),
    [
        ("マサバ太平洋系群", "cp932", True),
        ("真鯖", "cp932", True),
        ("日本海系群", "euc_jp", True),
        ("Églefin – mer d’Irlande, São João", "cp1252", True),
        ("Треска Баренцева моря", "cp1251", False),
        ("Треска", "koi8_r", False),
        ("Минтай", "cp866", False),
        ("东海带鱼", "gbk", False),
        ("東海帶魚", "big5", False),
        ("고등어 자원", "cp949", False),
    ],
)
def test_a_title_in_a_code_page_is_right_or_refused(
    tmp_path, monkeypatch, title, encoding, is_read
):
    monkeypatch.chdir(write_project(tmp_path))
    Path("config/stocks/x.yaml").write_text(f"assessment: a\ntitle: {title}\n", encoding=encoding)
    Path("config/stocks/y.yaml").write_text(f"assessment: a  # {title}\n", encoding=encoding)
    project = Project()
    assert "y" in project.stocks
    assert project.stocks["x"].title == title if is_read else "UTF-8" in str(project.errors["x"])


def test_a_name_in_a_value_and_two_files_for_one_stock(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path))
    text = "assessment: {path: 2019.10, stock_id: 007}\nmse: {pairs: [{truth: 1.10, assumed: 01}]}"
    Path("config/stocks/x.yaml").write_text(text)
    config = Project().stocks["x"]
    assert (config.assessment.path, config.assessment.stock_id) == ("2019.10", "007")
    assert (config.mse.pairs[0].truth, config.mse.pairs[0].assumed) == ("1.10", "01")
    Path("config/stocks/x.yml").write_text(text)
    assert "same name" in str(Project().errors["x"])
