"""Tables with unusual names, layouts or ages, each against the value that was simulated."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from fishref import InputError
from fishref.files import is_doubtful
from fishref.readers import conventions
from fishref.readers.parse import labels
from tests.tables import YEARS, assert_same, make_tables, save
from tests.test_folders import lowestoft, read, said, ssb_of


@pytest.fixture
def tables():
    return make_tables()


def catch_of(tables):
    return (tables["caa"] * tables.get("wcatch", tables["waa"])).sum(axis=1)


def without(tables, *names):
    return {name: table for name, table in tables.items() if name not in names}


@pytest.mark.parametrize(
    ("quantity", "titles"),
    [
        ("catch_weight", "catch_waa|catchMeanWeight|cod_catchwts|Cod, catch mean weight at age"),
        ("catch_weight", "Haddock mean weight at age in the commercial catch"),
        ("weight", "stockMeanWeight|stock_wt_at_age|mean wts stock|stock weights from the catch"),
        ("f_before_spawning", "fspawn|pf_spawn|FpropBeforeSpawn|Fbefore"),
        ("m_before_spawning", "mspawn|pm_spawn|M prior to spawning"),
        ("landed_weight", "landMeanWeight|mean weight at age in the landings"),
        ("numbers", "ntable"),
        ("f", "faytable"),
        ("maturity", "mat_at_age"),
        (None, "catch in weight at age|survey catch weights|total catch weight"),
    ],
)
def test_names(quantity, titles):
    for title in titles.split("|"):
        assert (labels.quantity(title) or [None])[0] == quantity, title


def test_a_type_code_tells_whose_weights_a_title_means(tmp_path, tables):
    lowestoft(save(tables, tmp_path) / "x.dat", 2 * tables["waa"], 3, title="Mean weight at age")
    assert_allclose(read(tmp_path).history.catch, 2 * catch_of(tables))


@pytest.mark.parametrize(("layout", "shape"), [(1, (8, 4)), (5, (8, 1))])
def test_a_constant_share_with_only_its_type_code(tmp_path, tables, layout, shape):
    lowestoft(save(tables, tmp_path) / "x.dat", np.full(shape, 0.5), 8, layout)
    assert_allclose(read(tmp_path).history.ssb, ssb_of(tables) * np.exp(-0.175))


@pytest.mark.parametrize(
    "change",
    [
        lambda head, rows: head + [f"{row} 9 9" for row in rows],
        lambda head, rows: head + [f"{y} {row}" for y, row in zip(YEARS, rows, strict=True)],
        lambda head, rows: head + [f"{row} revised in 2009" for row in rows],
        lambda head, rows: [*head, *rows, "EOF", "From table 3"],
        lambda head, rows: [*head[:2], f"{head[2]} # 8 years", head[3], "1\t\t\t0", *rows],
    ],
    ids=["spare columns", "years", "remarks", "trailing text", "header remarks"],
)
def test_what_a_lowestoft_file_has_beside_its_values(tmp_path, tables, change):
    lowestoft(path := save(without(tables, "waa"), tmp_path) / "sw.dat", tables["waa"])
    lines = path.read_text().splitlines()
    path.write_text("\n".join(change(lines[:5], lines[5:])))
    assert_same(read(tmp_path), tables)


def test_a_lowestoft_table_with_a_row_for_each_age_is_refused(tmp_path, tables):
    lowestoft(save(without(tables, "waa"), tmp_path) / "sw.dat", tables["waa"].T)
    with pytest.raises(InputError, match=r"sw\.dat.*4 to a row"):
        read(tmp_path)


def test_a_constant_outlasts_the_years_of_its_header(tmp_path, tables):
    (save(tables, tmp_path) / "pm.dat").write_text("Cod\n1 8\n2001 2004\n0 3\n3\n0.5\n")
    assert_allclose(read(tmp_path).history.ssb, ssb_of(tables) * np.exp(-0.175))


@pytest.mark.parametrize(
    "text",
    [
        "0,1,2,3\n0,0.5,1,1\n",
        "age,0,1,2,3+\nmature,0,0.5,1,1\n",
        "Age,Maturity\n0,0\n1,0.5\n2,1\n3,1\n",
    ],
)
def test_values_by_age_only(tmp_path, tables, text):
    (save(tables, tmp_path) / "maa.csv").write_text(text)
    assert_same(read(tmp_path), tables)


@pytest.mark.parametrize("heading", ["F1-2", "F1.2", "1-2"])
def test_a_column_of_mean_f(tmp_path, tables, heading):
    assert_same(
        read(save(tables | {"faa": tables["faa"].assign(**{heading: 9})}, tmp_path)), tables
    )


def test_an_age_without_fish(tmp_path):
    tables = make_tables(first_age=1)
    padded = {name: t.reindex(columns=range(5), fill_value=0) for name, t in tables.items()}
    assert_same(read(save(padded, tmp_path)), tables)


@pytest.mark.parametrize("late", [["faa"], ["caa"], ["faa", "caa"]])
def test_fishing_that_one_table_lacks_at_the_first_age(tmp_path, tables, late):
    stock = read(save(tables | {name: tables[name].iloc[:, 1:] for name in late}, tmp_path))
    known = slice(None, -1 if len(late) == 2 else None)  # no cohort shows the last year's
    assert_allclose(stock.at_age.f.reshape(8, 4)[known], tables["faa"][known], rtol=1e-6)
    assert_allclose(stock.history.catch[known], catch_of(tables)[known], rtol=1e-6)
    assert "starts at age 1" in said(stock, "warning")


def test_maturity_that_starts_among_mature_fish(tmp_path, tables):
    late = {"maa": tables["maa"].iloc[:, 2:]}
    with pytest.raises(InputError, match=r"maa\.csv.*age 1.*next age are mature"):
        read(save(tables | late, tmp_path))
    tables["maa"][1] = 0
    stock = read(save({"SSB": ssb_of(tables).to_frame("SSB")}, tmp_path))
    assert_same(stock, tables)


def test_a_catch_with_a_younger_unmarked_plus_group(tmp_path, tables):
    short = tables["caa"].iloc[:, :3].copy()
    short[2] += tables["caa"][3]
    stock = read(save(tables | {"caa": short}, tmp_path))
    assert_allclose(stock.history.catch, catch_of(tables), rtol=1e-6)


def test_weights_with_a_younger_plus_group_get_a_warning(tmp_path, tables):
    short = tables["waa"].iloc[:, :3].rename(columns={2: "2+"})
    assert "ends at age 2" in said(read(save(tables | {"waa": short}, tmp_path)), "warning")


def test_estimates_that_lack_the_plus_group(tmp_path, tables):
    save(tables | {name: tables[name].iloc[:, :3] for name in ("naa", "faa")}, tmp_path)
    with pytest.raises(InputError, match=r"naa\.csv.*Add the plus group.*plus_group"):
        read(tmp_path)
    assert not read(tmp_path, plus_group=False).at_age.plus_group


def test_a_weight_of_zero_for_mature_fish(tmp_path, tables):
    weights = tables["waa"]
    weights.loc[2008, 3] = weights.loc[2005:2007, 3].mean()
    expected = ssb_of(tables)
    weights.loc[2008, 3] = 0
    stock = read(save(tables, tmp_path))
    assert_allclose(stock.history.ssb, expected)
    assert "weight of 0 in 2008" in said(stock, "warning")
    stock = read(save({"SSB": ssb_of(tables).to_frame("SSB")}, tmp_path))
    assert_allclose(stock.history.ssb, ssb_of(tables))
    assert "lowers SSB" in said(stock, "warning")


def test_last_recruits_that_are_blank_in_every_table(tmp_path, tables):
    expected = ssb_of(tables)
    for name in ("naa", "faa", "caa"):
        tables[name].loc[2008, 0] = np.nan
    stock = read(save(tables, tmp_path))
    assert_allclose(stock.history.ssb, expected)
    assert stock.filled_recruits == (2008,)
    assert stock.at_age.f[-1].flat[0] == pytest.approx(tables["faa"].loc[2005:2007, 0].mean())


@pytest.mark.parametrize("shares", [{"cn": 0.8, "dn": 0.2}, {"cn": 1, "dn": 0.2}, {"latage": 0.8}])
def test_the_catch_has_its_discards_once(tmp_path, shares):
    tables = make_tables("baranov")
    parts = {name: share * tables["caa"] for name, share in shares.items()}
    stock = read(save(without(tables, "caa") | parts, tmp_path))
    assert_allclose(stock.history.catch, catch_of(tables), rtol=1e-6)


def test_catch_weights_are_folded_by_the_catch_whatever_gives_the_ssb(tmp_path, tables):
    def longer(name, *factors):
        table = tables[name].copy()
        table[3], table[4] = (factor * tables[name][3] for factor in factors)
        return table

    folded = {"caa": longer("caa", 0.5, 0.5), "wcatch": longer("waa", 0.5, 1.5)}
    folded |= {"waa": longer("waa", 1, 2), "SSB": ssb_of(tables).to_frame("SSB")}
    history = read(save(tables | folded, tmp_path)).history
    assert_allclose([history.ssb, history.catch], [ssb_of(tables), catch_of(tables)])


@pytest.mark.parametrize("factor", [0.5, 0.9])
def test_a_constant_factor_is_no_spawning_time(tmp_path, tables, factor):
    tables["M"] = pd.DataFrame(1.0, YEARS, range(4))
    stock = read(save(tables | {"SSB": factor * ssb_of(tables).to_frame("SSB")}, tmp_path))
    assert_allclose(stock.history.ssb, ssb_of(tables))
    assert f"{factor} times that of the tables" in said(stock, "warning")


@pytest.mark.parametrize("is_one", [True, False])
def test_a_plus_group_among_noisy_cohorts_is_right_or_doubted(is_one):
    right = 0
    for seed in range(40):
        random = np.random.default_rng(seed)
        f, m = random.uniform(0.8, 1.2, (25, 1)) * np.ones(7), np.full((25, 7), 0.2)
        numbers = np.tile(np.exp(-1.2 * np.arange(7)), (25, 1))
        for year in range(24):
            left = numbers[year] * np.exp(-f[year] - m[year])
            left[-2] += left[-1] * is_one
            numbers[year + 1, 1:] = left[:-1] * random.lognormal(0, 0.2, 6)
        found, evidence = conventions.plus_group(numbers, f, m, np.full(25, 6))
        assert found == is_one or evidence.level == "warning"
        right += found == is_one
    assert right >= 38


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("鯖魚", "big5"),
        ("鮪鯷", "big5"),
        ("黃真", "gbk"),
        ("Śledź bałtycki", "cp1250"),
        ("Gładzica", "cp1250"),
        ("¿Bacalao nº 2? «Île», 5 °C, km², 3 µg, Œuf ©", "cp1252"),
    ],
)
def test_signs_inside_words_betray_another_code_page(title, encoding):
    assert is_doubtful(f"title: {title}\n".encode(encoding)) == (encoding != "cp1252")
