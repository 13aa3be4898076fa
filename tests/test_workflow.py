"""Snakemake itself: what a run writes, and what a bad stock or a killed run leaves behind."""

import re
import subprocess
import sys
import time

import psutil
import pyarrow.parquet as pq
import pytest

from fishref.tables import schema_of, user_tables
from tests.helpers import contents, edit, pending, snakemake, write_project
from validation.reference import CHECKOUT

pytestmark = pytest.mark.xdist_group("finished")


def test_every_documented_table_is_written_and_every_parquet_has_a_version(finished):
    made = {path.stem for path in finished.glob("results/**/tables/*.csv")}
    assert {name for name in made if not name.endswith("_notes")} == set(user_tables()) - {"notes"}
    stored = list(finished.glob("results/**/*.parquet"))
    assert made < {path.stem for path in stored}
    for path in stored:
        assert pq.read_schema(path).metadata[b"fishref_format_version"] == b"1"


@pytest.mark.slow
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
    left = sorted(copy.glob("results/**/*"))
    snakemake(copy, "--unlock")
    assert sorted(copy.glob("results/**/*")) == left
    snakemake(copy, *targets)
    assert contents(copy / "results/plain/tables") == contents(finished / "results/plain/tables")


@pytest.mark.slow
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


@pytest.mark.slow
def test_snakemakes_own_report(copy):
    snakemake(copy, "--report", "workflow.html")
    page = (copy / "workflow.html").read_text(encoding="utf-8")
    assert "kobe_best.png" in page
    assert "&lt;i&gt;Usual &amp; &quot;so&quot;: Kobe plots." in page
    assert "=1+1 &lt;b&gt;$x_$: Kobe plots." in page


def test_every_table_has_the_types_of_its_schema_even_when_it_is_empty(finished):
    types = {"number": "double", "integer": "int64", "text": "large_string", "boolean": "bool"}
    empty = 0
    for path in finished.glob("results/**/tables/*.csv"):
        table = pq.read_table(path.parents[1] / "data" / f"{path.stem}.parquet")
        empty += not len(table)
        for name, column in schema_of(path.stem).columns.items():
            assert str(table[name].type) == types[column.type], (path, name)
            assert column.meaning
            assert column.unit or column.type != "number"
    assert empty > 20
