"""A stock has only the jobs and tables that concern it, and every released path still works."""

import shutil
from contextlib import chdir

import openpyxl
import pandas as pd
import pytest

from fishref import Analysis
from fishref.cli import main
from fishref.frameworks import every_stage
from fishref.runtime.wiring import Wiring
from fishref.stages.pipeline import Pipeline
from fishref.stages.stage import Traits
from tests.helpers import (
    ICES,
    QUICK,
    SIMULATED,
    VPA,
    edit,
    pending,
    snakemake,
    stale,
    write_project,
)
from validation.reference import CHECKOUT

ALL_TABLES = {name for stage in every_stage() for name in stage.tables}
OF_A_VPA, OF_TUNA = {"vpa", "vpa_projection"}, {"tuna_methods", "draw_tuna"}
OF_ICES = {"ices_points", "ices_forecast", "ices_advice"}
OF_FRA = {"reference_points", "projection", "advice", "compare_rules", "msy_uncertainty"}
OF_AN_MSE = {"mse_part", "mse", "draw_mse", "rival_truths"}
GIVEN = {"scenarios": {"s": {"parameters": {"curve": "HS", "a": 0.02, "b": 15e4, "sd": 0.3}}}}


def tables_in(project, stock="cod"):
    return {path.stem: pd.read_csv(path) for path in project.glob(f"results/{stock}/tables/*.csv")}


def leave_out_empty_tables(project):
    (project / "config/config.yaml").write_text("empty_tables: false\n")
    return project


@pytest.mark.parametrize(
    ("settings", "has", "lacks"),
    [
        ({}, OF_FRA | OF_AN_MSE, OF_A_VPA | OF_TUNA | OF_ICES | {"shift_test"}),
        (ICES, OF_ICES | OF_AN_MSE, OF_A_VPA | OF_TUNA | OF_FRA),
        (VPA, OF_A_VPA, OF_TUNA),
        (VPA | ICES, {"vpa"}, {"vpa_projection"}),
        ({"steepness": True}, OF_TUNA, OF_A_VPA),
        ({"steepness": False}, set(), OF_TUNA),
        ({"mse": {"pairs": []}}, OF_FRA, OF_AN_MSE),
        (GIVEN, {"mse"}, {"diagnostics", "draw_diagnostics", "msy_uncertainty", "rival_truths"}),
        ({"recruitment": {"regimes": {"scan": True}}}, {"shift_test"}, set()),
        ({"assessment": "series.csv"}, {"diagnostics"}, OF_FRA | OF_AN_MSE | {"per_recruit"}),
        ({"assessment": str(CHECKOUT / "resources/bigeye/parameters.yaml")}, OF_TUNA, OF_A_VPA),
    ],
)
def test_a_stock_has_only_the_jobs_that_concern_it(tmp_path, settings, has, lacks):
    Analysis(QUICK).table("history").iloc[:, :3].to_csv(tmp_path / "series.csv", index=False)
    jobs = stale(write_project(tmp_path, cod=settings))["cod"]
    assert has <= jobs
    assert not lacks & jobs
    with chdir(tmp_path):
        made = [name for task in Wiring.load().tasks() for name in task.stage.tables]
    assert sorted(made) == sorted(ALL_TABLES)  # each by exactly one job


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"mse": {"pairs": []}, "diagnostics": {"bootstraps": 0}, "steepness": False},
        GIVEN | {"recruitment": {"regimes": {"shifts": [[1984, 1986]]}}},
    ],
)
def test_a_stage_that_is_left_out_would_have_given_no_row(settings):
    engine = Analysis(QUICK).with_settings(settings)._engine
    offered, applying = engine.config.chosen_framework.stages, engine.pipeline.stages
    # These stages count on being called only where they apply.
    callable_ = [s for s in offered if s in applying or s.name not in {*OF_A_VPA, "rival_truths"}]
    engine.pipeline = Pipeline(callable_, None, Traits())
    left_out = [stage for stage in callable_ if stage not in applying and stage.tables]
    assert left_out
    for stage in left_out:
        assert [name for name in stage.tables if len(engine.made(stage).take(name))] == []


def test_the_traits_of_a_plain_stock():
    assert Traits.of(Analysis(QUICK).stock) == Traits(True, True, False, False)


@pytest.mark.xdist_group("finished")
def test_a_released_project_gets_every_table_and_the_empty_ones_from_one_job(finished):
    for stock in ("plain", "series"):
        assert set(tables_in(finished, stock)) == ALL_TABLES
        assert not (finished / f"logs/{stock}/vpa.log").exists()
        assert "vpa_fit.csv" in (finished / f"logs/{stock}/empty_tables.log").read_text()
    assert (finished / "results/series/frozen_rules.yaml").exists()


@pytest.mark.xdist_group("finished")
def test_the_workbook_starts_with_what_a_meeting_uses_and_has_no_empty_sheet(finished):
    book = openpyxl.load_workbook(finished / "results/plain/tables.xlsx", read_only=True)
    names = book.sheetnames
    assert names[:4] == ["contents", "advice", "abc", "beta_summary"]
    assert set(names[1:]) == {name for name, t in tables_in(finished, "plain").items() if len(t)}
    is_notes = [name.endswith("_notes") for name in names]
    assert is_notes == sorted(is_notes)


def test_init_and_the_bundled_project_leave_empty_tables_out(tmp_path):
    assert main(["init", str(tmp_path), "--assessment", str(SIMULATED), "--name", "cod"]) == 0
    assert "empty_tables" not in stale(tmp_path)["cod"]
    assert (
        Analysis.from_file(CHECKOUT / "config/stocks/simulated.yaml").settings["empty_tables"]
        is False
    )


@pytest.fixture(scope="module")
def lean(tmp_path_factory):
    project = leave_out_empty_tables(write_project(tmp_path_factory.mktemp("lean"), cod={}))
    snakemake(project, cores=2)
    return project


@pytest.fixture
def project(lean, tmp_path):
    return shutil.copytree(lean, tmp_path / "project")


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_without_empty_tables_none_is_left_and_nothing_is_stale(project, verify):
    tables = tables_in(project)
    assert len(tables) > 40
    assert [name for name, table in tables.items() if table.empty] == []
    assert "Nothing to be done" in snakemake(project).stdout
    assert verify(project)[0] == 0


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_an_empty_table_is_made_if_it_is_asked_for_by_name(project, verify):
    before = set(tables_in(project))
    snakemake(project, "results/cod/tables/vpa_fit.csv", "./results/cod/tables/printed_points.csv")
    after = tables_in(project)
    assert set(after) - before == {"vpa_fit", "printed_points"}
    assert list(after["vpa_fit"].columns[:2]) == ["last_f", "parameters"]
    assert pending(project) == {}
    assert verify(project)[0] == 0


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_a_rule_of_the_users_can_ask_for_an_empty_table(project):
    (project / "Snakefile").write_text(
        'rule mine:\n    input: "results/cod/tables/ices_status.csv"\n'
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
    )
    snakemake(project, snakefile=project / "Snakefile")
    assert tables_in(project)["ices_status"].empty
    assert "Nothing to be done" in snakemake(project, snakefile=project / "Snakefile").stdout


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
@pytest.mark.parametrize("keeps_empty", [False, True])
def test_no_old_number_is_left_by_a_stage_that_ceases_to_apply(project, keeps_empty, verify):
    write_project(project, cod=ICES | {"mse": {"pairs": []}, "empty_tables": keeps_empty})
    snakemake(project, cores=2)
    tables = tables_in(project)
    for name in ("reference_points", "largest_beta", "mse", "rival_truths"):
        assert tables[name].empty if keeps_empty else name not in tables
        stored = project / f"results/cod/data/{name}.parquet"
        assert pd.read_parquet(stored).empty if keeps_empty else not stored.exists()
    assert tables["control_rules"].cuts_below_target.all()
    records = {path.stem for path in project.glob("results/cod/provenance/*.json")}
    assert records >= OF_ICES
    assert not records & (OF_FRA | OF_AN_MSE)
    assert verify(project)[0] == 0


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_a_refused_stock_loses_no_table(project):
    before = set(tables_in(project))
    edit(project / "config/stocks/cod.yaml", "projection:", "framework: ices\nprojection:")
    assert snakemake(project, check=False).returncode == 1
    assert set(tables_in(project)) == before


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_an_old_table_goes_even_if_its_record_was_replaced(project, verify):
    """In f50679c the ICES tables were on the records of steps that an FRA stock still has."""
    results = project / "results/cod"
    (results / "tables/ices_catch_scenarios.csv").write_text("name,catch\nMSY,5257\n")
    shutil.copy(results / "data/abc.parquet", results / "data/ices_catch_scenarios.parquet")
    snakemake(project)
    assert not list(results.glob("*/ices_*"))
    assert verify(project)[0] == 0


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_an_edited_table_of_a_dropped_stage_and_a_copied_record_are_kept_aside(project):
    results = project / "results/cod"
    text = (results / "tables/mse.csv").read_bytes() + b"my note"
    (results / "tables/mse.csv").write_bytes(text)
    shutil.copy(results / "provenance/projection.json", results / "provenance/backup.json")
    write_project(project, cod={"mse": {"pairs": []}})
    assert "kept as mse.csv.edited" in snakemake(project, cores=2).stdout
    assert not (results / "tables/mse.csv").exists()
    assert (results / "tables/mse.csv.edited").read_bytes() == text
    assert (results / "provenance/backup.json").exists()


@pytest.mark.slow
@pytest.mark.parametrize("keeps_empty", [False, True])
def test_the_inputs_of_a_vpa_that_is_turned_off_go_but_the_users_files_stay(tmp_path, keeps_empty):
    project = write_project(tmp_path, cod=VPA | {"empty_tables": keeps_empty})
    snakemake(project, "results/cod/vpa_inputs")
    folder = project / "results/cod/vpa_inputs"
    assert (folder / "caa.csv").exists()
    (folder / "mine.txt").write_text("mine")
    write_project(project, cod={"empty_tables": keeps_empty})
    snakemake(project, *["results/cod/vpa_inputs"] * keeps_empty, "results/cod/tables/history.csv")
    assert [path.name for path in folder.glob("[!.]*")] == ["mine.txt"]


@pytest.mark.slow
@pytest.mark.xdist_group("lean")
def test_nothing_is_left_of_one_run_with_empty_tables(project, verify):
    snakemake(project, "--config", "empty_tables=true", cores=2)
    snakemake(project, cores=2)
    assert not (project / "results/cod/vpa_inputs").exists()
    assert verify(project)[0] == 0
