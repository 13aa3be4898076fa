"""What was written against a release, or stored by it, keeps working."""

import json
import re
import tarfile
from contextlib import chdir
from io import StringIO
from pathlib import Path

import pandas as pd
import pytest

from fishref import fit_vpa, read_assessment
from fishref.cli import main
from fishref.runtime.wiring import Wiring
from fishref.tables.parquet import read_table
from fishref.tables.stored_stock import read_stock
from tests.helpers import command, do_jobs
from tests.released import interface

RELEASED = Path(interface.__file__).parent
PROMISED = {
    release: json.loads((RELEASED / release / "interface.json").read_text(encoding="utf-8"))
    for release in ("4d9fdf4", "f50679c")
}
RULES = """
    advice all diagnostics figures fits index ingest mse mse_part msy_uncertainty per_recruit
    projection reference_points refuse report_page scenarios study study_figures study_page
    study_workbook tuna_methods workbook
    compare_rules draw_diagnostics draw_mse draw_projection draw_recruitment draw_reference
    draw_stock draw_tuna explorer headlines plausibility rival_truths shift_test vpa vpa_projection
"""
CLOSE = 1e-6
"""A release itself, on another processor, gives its flat optima only to 6e-7."""
WIDENED = {
    "sr_bootstrap_draws": "a b sd rho",
    "sr_bootstrap": "mean bias median_bias se q025 q10 q50 q90 q975",
    "msy_uncertainty": "q025 q10 q50 q90 q975",
}
"""The bootstraps and standard errors of 4d9fdf4 were too narrow; see docs/methods.md."""
REDEFINED = "(mean_yearly_change|first_change|catch_variation)(_se)?"
"""The releases divided these by catches that can be almost 0."""
_SIMULATED = (
    "(ssb|catch|biomass|recruits|exploitation_rate|f_ratio|abc)_.*|mean_(catch|ssb).*|least_catch.*"
    "|largest_fall.*|p_(?!above_ban).*|(share|highest_p)_below_limit.*|recovery_years"
)
MANAGED = {
    "mse": ("year >= 2027", _SIMULATED),
    "rule_futures": ("year >= 2027 and basis == 'mse'", _SIMULATED),
    **dict.fromkeys(("mse_risk", "robustness", "rule_robustness"), ("beta > 0", _SIMULATED)),
    "largest_beta": ("truth == 'rival_RI'", "beta_low|within_error"),
}
"""Rows and columns of the cod, whose recruitment is autocorrelated. The releases' MSE corrected
the last deviation twice, and so advised too little from the rule's first year on."""
_INTERVAL = "q025|q10|q50|q90|q975"
BOOTSTRAPPED = {
    "sr_bootstrap": ("parameter == 'sd'", _INTERVAL),
    "sr_bootstrap_notes": ("text.str.contains('intervals of sd')", "text|values"),
    "vpa_bootstrap": ("year > 0", _INTERVAL),
    "vpa_abc": ("assessment_error", "abc(_.*)?"),
    "vpa_projection": ("assessment_error", "(ssb|catch|p_above_target).*"),
}
"""The releases' intervals of the sd were too low, and their VPA's bootstraps too wide."""
GROWN = {"plausibility": "check", "input_notes": "text", "vpa_notes": "text"}
"""These have gained rows, which this column tells from the old ones."""
each_release = pytest.mark.parametrize("release", PROMISED)


def unpack(release, folder):
    with tarfile.open(RELEASED / release / "project.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        archive.extractall(folder)
    return folder


@pytest.fixture
def released(release, tmp_path):
    return unpack(release, tmp_path / "released")


@pytest.mark.parametrize(
    ("release", "name"), [(each, name) for each in PROMISED for name in PROMISED[each]["python"]]
)
def test_python_names_keep_their_homes_members_and_arguments(release, name):
    thing, promised = interface.resolve(name), PROMISED[release]["python"][name]
    assert interface.resolve(f"{promised['module']}.{name.rpartition('.')[2]}") is thing
    members = interface.members(thing)
    for member, arguments in promised["members"].items():
        assert member in members
        if arguments is not None:
            for now, then in zip(members[member][: len(arguments)], arguments, strict=True):
                assert now == then or "VAR_POSITIONAL" in set(now.split()) & set(then.split())
            assert not [a for a in members[member][len(arguments) :] if a.endswith(" required")]


@each_release
def test_config_keys_keep_their_defaults_and_choices(release):
    assert set(PROMISED[release]["keys"]) <= set(interface.config_keys())


@each_release
def test_commands_keep_their_flags(release):
    assert set(PROMISED[release]["flags"]) <= set(interface.flags())


def test_rules_keep_their_names(tmp_path):
    released = unpack("f50679c", tmp_path)
    assert set(RULES.split()) <= set(command(released, "snakemake", "--list-rules").stdout.split())


def without_corrections(name, then, now, rivals):
    """A table of 4d9fdf4 and today's, less what has been corrected or added since."""
    if name == "advice_notes":
        dashed = then.text.str.contains("could be – or")  # now said in words
        assert now.text.str.contains("or there may be none").sum() >= dashed.sum()
        then = then[~dashed].reset_index(drop=True)
        now = now[now.text.isin(then.text)].reset_index(drop=True)
    if "truth" in then:  # rivals are new truths, and so also move the answer under all of them
        own = (t[~t.truth.isin(["all", *rivals])] for t in (then, now))
        then, now = (table.reset_index(drop=True) for table in own)
    errors = [column for column in then if column.endswith("_se")]
    assert not (now[errors].isna() & then[errors].notna()).any(axis=None)
    assert not (now[errors] < then[errors] * (1 - CLOSE) - 1e-9).any(axis=None)
    return then.drop(columns=[*errors, *WIDENED.get(name, "").split()]), now


def without_wrong_cells(path, table):
    """The table with the cells emptied that both releases had wrong."""
    wrong = pd.DataFrame(False, table.index, table.columns)
    wrong.loc[:, table.columns.str.fullmatch(REDEFINED)] = True
    if path.parts[1] == "cod" and path.stem in MANAGED:
        rows, columns = MANAGED[path.stem]
        names = table.columns[table.columns.str.fullmatch(columns)]
        wrong.loc[table.eval(rows), names] = True
        table = table.astype(dict.fromkeys(names, float))
    if path.stem in BOOTSTRAPPED and len(table):
        rows, columns = BOOTSTRAPPED[path.stem]
        wrong.loc[table.eval(rows, engine="python"), table.columns.str.fullmatch(columns)] = True
    return table.mask(wrong)


def old_rows(name, then, now):
    """Both tables in one order, without the rows that have been added."""
    if name not in GROWN:
        return then, now
    key = GROWN[name]
    tables = then, now[now[key].isin(then[key])].astype(then.dtypes)
    return (table.sort_values(key, kind="stable", ignore_index=True) for table in tables)


def numbers_of(path):
    """A table, with the cells that hold a number for each age as numbers."""
    table = pd.read_csv(path)
    if "f_at_age" in table:
        table["f_at_age"] = [[float(f) for f in str(cell).split()] for cell in table.f_at_age]
    return table


@pytest.mark.parametrize(
    ("release", "through_snakemake"),
    [
        ("4d9fdf4", False),
        pytest.param("4d9fdf4", True, marks=pytest.mark.slow),
        pytest.param("f50679c", True, marks=pytest.mark.slow),
    ],
)
def test_every_released_file_is_still_a_target_with_its_columns_and_numbers(
    release, through_snakemake, released, no_drawing, tmp_path
):
    files = [path.relative_to(released) for path in released.glob("results/**/*")]
    with chdir(released):
        jobs = {Path(task.record) for task in Wiring.load().tasks()}
    # A job that does not concern a stock no longer runs, and so leaves no record.
    files = [path for path in files if path.parent.name != "provenance" or path in jobs]
    folders = ("figures", "vpa_inputs")
    targets = [p for p in files if (p.suffix or p.name in folders) and p.parent.name not in folders]
    old = (released / "results").rename(tmp_path / "results").parent
    if through_snakemake:
        command(released, "snakemake", *targets, "--cores", 2)
    else:
        do_jobs(released, [path.as_posix() for path in targets])
    assert [p for p in files if p.suffix and not (released / p).is_file()] == []
    columns = interface.columns(released)
    for name, promised in PROMISED[release]["columns"].items():
        assert f"{columns[name]},".startswith(f"{promised},"), name
    rivals = read_table(released / "results/cod/data/rival_truths.parquet").truth
    tables = [path for path in files if path.suffix == ".csv"]
    assert len(tables) >= len(PROMISED[release]["columns"])
    for path in tables:
        then, now = (without_wrong_cells(path, numbers_of(at / path)) for at in (old, released))
        then, now = old_rows(path.stem, then, now)
        if release == "4d9fdf4":
            then, now = without_corrections(path.stem, then, now, rivals)
        pd.testing.assert_frame_equal(now[then.columns], then, rtol=CLOSE, atol=1e-9, obj=str(path))


@each_release
def test_released_parquet_opens_whole(release, released):
    tables = list(released.glob("results/**/tables/*.csv"))
    assert {path.stem for path in tables} == set(PROMISED[release]["columns"])
    for path in tables:
        table = read_table(path.parents[1] / "data" / f"{path.stem}.parquet")
        pd.testing.assert_frame_equal(
            pd.read_csv(StringIO(table.to_csv(index=False))), pd.read_csv(path), check_exact=True
        )
    stored = read_stock(released / "results/cod/data/stock.parquet")
    assert (stored.at_age.f == read_assessment(released / "resources/cod").at_age.f).all()


def test_a_released_vpa_opens_and_fits_again_to_its_stored_numbers(tmp_path):
    stored = read_stock(unpack("f50679c", tmp_path) / "results/mackerel/data/stock.parquet")
    numbers = stored.at_age.numbers[:, 0]
    refitted = fit_vpa(stored.vpa.data, stored.vpa.model).numbers[: len(numbers)]
    assert refitted == pytest.approx(numbers, rel=1e-4)


@each_release
@pytest.mark.parametrize("name", ["cod/tables/abc.csv", "cod/figures/kobe_best.png"])
def test_explain_reads_released_records(released, capsys, name):
    assert main(["explain", str(released / "results" / name)]) == 0
    out = capsys.readouterr().out
    assert "projection.betas = [0.8, 1.0]" in out
    assert "raw file resources/cod/naa.csv" in out
    assert not [word for word in ("EDITED", "CHANGED", "not there") if word in out]


@each_release
@pytest.mark.slow
def test_compare_sets_released_results_beside_new_ones(release, released, tmp_path):
    new = unpack(release, tmp_path / "new")
    with (new / "config/stocks/cod.yaml").open("a") as file:
        file.write("advice: {beta: 1}\n")
    command(new, "fishref", "run", "results/cod/tables/advice.csv")
    assert main(["compare", str(released), str(new), "--output", str(tmp_path / "out")]) == 0
    changes = pd.read_csv(tmp_path / "out/changes.csv").set_index("item")
    assert set(changes.index[changes.section == "settings"]) == {"advice.beta", "code"}
    assert set(changes.section) == {"settings", "advice"}
    assert changes.change["advice: best abc"] > 0.1


@pytest.mark.parametrize("release", ["4d9fdf4", pytest.param("f50679c", marks=pytest.mark.slow)])
def test_verify_recomputes_released_results_and_says_that_the_code_has_changed(released, verify):
    status, out = verify(released)
    assert status == 1
    assert re.search(r"cod/report.html is out of date \(.*the code has changed", out)
    assert "tables/reference_points.csv" not in out
    assert int(re.search(r"(\d+) tables are as recomputed", out)[1]) > 20
