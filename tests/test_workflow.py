"""Snakemake itself: what reruns, what does not, and what a failure leaves behind."""

import os
import re
import shutil
import subprocess
import sys
import time

import psutil
import pyarrow.parquet as pq
import pytest
from fishref.steps.columns import COLUMNS

from tests.helpers import snakemake, write_project
from validation.reference import CHECKOUT

pytestmark = pytest.mark.xdist_group("finished")
PRESENTATION = {"figures", "workbook", "report_page"}


def pending(folder, **options):
    """The jobs that a run would start, as {stock: rules}."""
    found = {}
    for stock, rule in re.findall(
        r"log: logs/(.*)/(\w+?)(?:_\d+)?\.log", snakemake(folder, "--dry-run", **options).stdout
    ):
        found.setdefault(stock, set()).add(rule)
    return found


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_every_documented_table_is_written_and_every_parquet_has_a_version(finished):
    made = {path.stem for path in finished.glob("results/**/tables/*.csv")}
    assert {name for name in made if not name.endswith("_notes")} == set(COLUMNS) - {"notes"}
    for path in finished.glob("results/**/*.parquet"):
        assert pq.read_schema(path).metadata[b"fishref_format_version"] == b"1"


def test_nothing_runs_when_nothing_changed_but_file_times_and_comments(copy):
    for path in [*copy.glob("data files/*"), *copy.glob("config/stocks/*")]:
        path.touch()
    edit(copy / "config/stocks/plain.yaml", "title:", "# a remark\ntitle:")
    assert "Nothing to be done" in snakemake(copy).stdout


def test_a_changed_beta_list_leaves_fits_reference_points_and_other_stocks_alone(copy):
    edit(copy / "config/stocks/plain.yaml", "- 0.8", "- 0.7")
    assert pending(copy) == {"plain": {"projection", "mse_part", "mse", "advice"} | PRESENTATION}


def test_a_changed_reason_only_rewrites_the_report(copy):
    edit(copy / "config/stocks/plain.yaml", "so on", "so forth")
    assert pending(copy) == {"plain": {"report_page"}}


def test_a_changed_input_is_noticed_although_its_file_time_is_older(copy):
    edit(copy / "data files/M.csv", "2024,0.35", "2024,0.36")
    os.utime(copy / "data files/M.csv", (1e9, 1e9))
    found = pending(copy)
    assert list(found) == ["plain"]
    assert {"ingest", "fits", "reference_points"} <= found["plain"]


def test_changed_library_code_is_noticed(copy, tmp_path):
    shutil.copytree(CHECKOUT / "workflow", tmp_path / "workflow")
    snakefile = shutil.copy2(CHECKOUT / "Snakefile", tmp_path)
    assert pending(copy, snakefile=snakefile) == {}
    edit(tmp_path / "workflow/fishref/reporting/figures/style.py", "8.5", "9.5")
    assert pending(copy, snakefile=snakefile)["plain"] == PRESENTATION
    edit(tmp_path / "workflow/fishref/model/year.py", "0.99", "0.98")
    assert "projection" in pending(copy, snakefile=snakefile)["plain"]


def test_a_killed_run_resumes_to_the_same_tables(copy, finished):
    targets = ["results/plain/tables/advice.csv"]
    (copy / "results/plain/tables/mse.csv").unlink()
    (copy / "results/plain/data/mse.parquet").unlink()
    (copy / targets[0]).unlink()
    arguments = [sys.executable, "-m", "snakemake", *targets, "-s", CHECKOUT / "Snakefile", "-c1"]
    with subprocess.Popen(
        arguments, cwd=copy, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as run:
        while not list(copy.glob("results/plain/mse_parts/*")):
            assert run.poll() is None
            time.sleep(0.01)
        for process in [psutil.Process(run.pid), *psutil.Process(run.pid).children(recursive=True)]:
            process.kill()
    assert not (copy / targets[0]).exists()
    snakemake(copy, "--unlock")
    snakemake(copy, *targets)
    assert contents(copy / "results/plain/tables") == contents(finished / "results/plain/tables")


def test_bad_stocks_get_one_message_each_and_stop_nothing_else(copy):
    before = contents(copy / "results/plain/tables")
    edit(copy / "config/stocks/plain.yaml", "projection:", "projektion:")
    edit(copy / "config/stocks/series.yaml", "diagnostics:", "title: Renamed\ndiagnostics:")
    write_project(copy, lost={"assessment": "nowhere.csv"})
    done = snakemake(copy, "--keep-going", cores=2, check=False)
    assert done.returncode == 1
    assert "Traceback" not in done.stdout
    messages = sorted(re.findall(r"(?m)^fishref: (.*)", done.stdout))
    assert len(messages) == 2
    assert re.match(
        r"config/stocks/plain.yaml, line \d+, projektion: .*Did you mean `projection`", messages[0]
    )
    assert messages[1].startswith("nowhere.csv: There is no such file.")
    assert not [path for path in copy.glob("results/lost/**/*") if path.is_file()]
    assert contents(copy / "results/plain/tables") == before
    assert "Renamed" in (copy / "results/series/report.html").read_text(encoding="utf-8")
    edit(copy / "config/stocks/plain.yaml", "projektion:", "projection:")
    assert list(pending(copy)) == ["lost"]


def test_a_project_without_stocks_is_told_what_to_add(tmp_path):
    done = snakemake(tmp_path, check=False)
    assert done.returncode == 1
    assert "There is no stock file" in done.stdout
    assert "Traceback" not in done.stdout


def test_snakemakes_own_report(copy):
    snakemake(copy, "--report", "workflow.html")
    assert "kobe_best.png" in (copy / "workflow.html").read_text(encoding="utf-8")
