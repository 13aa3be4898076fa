"""`fishref check`, `explain`, `verify` and `compare`."""

import json
import re
import shutil
import subprocess

import pandas as pd
import pytest

from fishref.cli import main
from fishref.steps.checksums import checksum
from tests.helpers import SIMULATED, command, edit, snakemake, write_project
from validation.reference import CHECKOUT

pytestmark = pytest.mark.xdist_group("finished")


def test_check_prints_what_was_read_and_names_each_fault(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["check", str(write_project(tmp_path, good={}))]) == 0
    assert "Baranov's catch equation was detected" in capsys.readouterr().out
    write_project(tmp_path, early={"projection": {"rule_starts": 1990}}, typo={"titel": "x"})
    assert main(["check"]) == 1
    out, errors = capsys.readouterr()
    assert "good: ok" in out
    assert "config/stocks/early.yaml, projection.rule_starts: 1990 is outside" in errors
    assert "Did you mean `title`" in errors
    assert not (tmp_path / "results").exists()


def test_every_table_and_figure_has_a_record_with_its_checksum(finished):
    records = [
        json.loads(path.read_text(encoding="utf-8"))
        for path in finished.glob("results/**/provenance/*")
    ]
    recorded = {name: sum_ for record in records for name, sum_ in record["outputs"].items()}
    paths = [*finished.glob("results/**/tables/*"), *finished.glob("results/**/figures/*.??g")]
    assert {path.suffix for path in paths} == {".csv", ".png", ".svg"}
    for path in paths:
        assert recorded[path.relative_to(finished).as_posix()] == checksum(path)
    assert {record["seed"] for record in records if record["rule"] == "projection"} == {1}


@pytest.mark.parametrize("name", ["tables/mse.csv", "figures/kobe_best.svg"])
def test_explain_goes_back_to_the_raw_files(copy, capsys, name):
    path = copy / "results/plain" / name
    assert main(["explain", str(path)]) == 0
    out = capsys.readouterr().out
    rules = [line.split()[1] for line in out.splitlines() if line.startswith("rule ")]
    assert (
        rules.index("mse")
        < rules.index("reference_points")
        < rules.index("fits")
        < rules.index("ingest")
    )
    assert f"raw file data files/naa.csv  sha256 {checksum(SIMULATED / 'naa.csv')}\n" in out
    assert all(word in out for word in ("seed = 1", "projection.betas = [0.0, 0.8, 1.0]", "numpy "))
    for changed in (path, copy / "data files/naa.csv"):
        changed.write_text("other")
    main(["explain", str(path)])
    out = capsys.readouterr().out
    assert "EDITED" in out
    assert "CHANGED" in out
    assert main(["explain", str(copy / "series.csv")]) == 1


def test_verify_on_one_core_finds_exactly_the_tables_at_fault(copy, verify):
    """The project was run on two cores, so this also shows that the core count changes no byte."""
    (copy / "config/stocks/マイワシ.yaml").unlink()
    edit(copy / "results/plain/tables/abc.csv", "2027", "2028")
    edit(copy / "config/stocks/plain.yaml", "\ntitle:", "\nadvice: {beta: 1}\ntitle:")
    (copy / "results/series/tables/history.csv").unlink()
    status, out = verify(copy)
    assert (status, "not to the byte" in out) == (1, False)
    assert [line for line in out.splitlines() if line.startswith("results/")] == [
        "results/index.html is out of date (the settings have changed)",
        "results/plain/explorer.html is out of date (the settings have changed)",
        "results/plain/figures is out of date (the settings have changed)",
        "results/plain/report.docx is out of date (the settings have changed)",
        "results/plain/report.html is out of date (the settings have changed)",
        "results/plain/tables.xlsx is out of date (the settings have changed)",
        "results/plain/tables/abc.csv was edited after it was made",
        "results/plain/tables/advice.csv differs when recomputed (the settings have changed)",
        "results/plain/tables/advice_notes.csv differs when recomputed (the settings have changed)",
        "results/plain/tables/plausibility.csv differs when recomputed (the settings have changed)",
        "results/series/tables/history.csv is missing",
    ]


@pytest.mark.slow
def test_verify_fails_on_an_edited_report_or_index_and_on_a_stale_one(copy):
    for name in ("plain", "マイワシ"):
        (copy / f"config/stocks/{name}.yaml").unlink()
    (copy / "config/studies/mine.yaml").unlink()
    snakemake(copy)

    def faults():
        done = command(copy, "fishref", "verify", check=False)
        found = [line for line in done.stdout.splitlines() if line.startswith("results/")]
        assert done.returncode == bool(found)
        return found

    assert faults() == []
    edit(copy / "config/stocks/series.yaml", "diagnostics:", "remarks: New\ndiagnostics:")
    edit(copy / "results/index.html", "All stocks", "Some stocks")
    (copy / "results/series/figures/old.png").touch()
    assert faults() == [
        "results/index.html was edited after it was made",
        "results/series/figures/old.png has no record",
        "results/series/report.docx is out of date (the settings have changed)",
        "results/series/report.html is out of date (the settings have changed)",
    ]


def test_explain_says_when_a_file_is_edited_or_out_of_date(copy, capsys):
    def explained(name):
        assert main(["explain", str(copy / name)]) == 0
        return capsys.readouterr().out

    assert "rule ingest" in explained("results/index.html")
    assert not re.search("EDITED|CHANGED|OUT OF DATE|not there", explained("results/index.html"))
    shutil.copytree(copy / "results", copy / "before")
    edit(copy / "results/index.html", "All stocks", "Some stocks")
    edit(copy / "config/stocks/plain.yaml", "- 0.8", "- 0.7")
    (copy / "results/plain/data/scenarios.parquet").write_text("other")
    assert "EDITED" in explained("results/index.html")
    now = explained("results/plain/tables/abc.csv")
    assert "OUT OF DATE: the settings have changed" in now
    assert re.search(r"scenarios.parquet .*CHANGED", now)
    assert "OUT OF DATE" not in explained("results/plain/tables/sr_models.csv")
    assert not re.search("CHANGED|OUT OF DATE", explained("before/plain/tables/abc.csv"))
    (copy / "results").rename(copy.parent / "scratch")
    (copy / "results").symlink_to(copy.parent / "scratch")
    assert "OUT OF DATE" in explained("results/plain/tables/abc.csv")
    (copy / "config/config.yaml").write_text("sead: 1")
    assert re.search("NOT CHECKED.*sead", explained("results/plain/tables/abc.csv"))


def test_a_damaged_record_is_named(copy, capsys):
    (copy / "results/plain/provenance/fits.json").write_text('{"rule": ')
    assert main(["explain", str(copy / "results/plain/tables/abc.csv")]) == 1
    assert "fits.json: The record is missing or damaged" in capsys.readouterr().err


@pytest.mark.slow
def test_compare_shows_what_moved(finished, copy, tmp_path, capsys):
    output = ["--output", str(tmp_path / "out")]
    assert main(["compare", str(finished), str(copy / "results"), *output]) == 0
    assert "Nothing changed" in capsys.readouterr().out
    edit(copy / "data files/maa.csv", "2024,0,0.2", "2024,0,0.9")
    edit(copy / "config/stocks/plain.yaml", "  best:\n", "  best:\n    select: {curve: RI}\n")
    snakemake(copy, "results/plain/tables/scenarios.csv", cores=2)
    assert main(["compare", str(finished), str(copy), *output]) == 0
    assert "control_rules, advice, reference_points, largest_beta. Run" in capsys.readouterr().err
    snakemake(copy, "results/plain/tables/advice.csv", cores=2)
    assert main(["compare", str(finished), str(copy), *output]) == 0
    assert not capsys.readouterr().err
    changes = pd.read_csv(tmp_path / "out/changes.csv").set_index("item")
    assert set(changes.stock) == {"plain"}
    assert list(changes.section.unique()) == [
        "inputs",
        "settings",
        "model",
        "reference points",
        "advice",
    ]
    assert {"maa.csv", "history: 2024 ssb", "scenarios.best.select.curve"} <= set(changes.index)
    assert changes.after["scenarios: best 1 model"].startswith("RI")
    old, new = (pd.read_csv(p / "results/plain/tables/advice.csv").abc[0] for p in (finished, copy))
    assert changes.change["advice: best abc"] == pytest.approx(new / old - 1)
    assert (tmp_path / "out/plain.png").exists()


def test_compare_names_the_tables_that_a_failed_job_left_behind(finished, copy, tmp_path, capsys):
    (copy / "results/plain/provenance/mse_part_0.json").unlink()  # as when that job fails
    assert main(["compare", str(finished), str(copy), "--output", str(tmp_path / "out")]) == 0
    (said,) = capsys.readouterr().err.splitlines()
    assert said.startswith(f"fishref: {copy / 'results/plain'} has tables left")
    assert "cannot show: advice, largest_beta." in said


@pytest.mark.skipif(not shutil.which("make"), reason="no make on PATH")
def test_make_gives_the_quiet_run():
    planned = subprocess.check_output(["make", "--dry-run"], cwd=CHECKOUT, encoding="utf-8")
    assert "fishref run --cores all" in planned


def test_a_run_says_little_and_ends_with_each_headline_and_report(copy):
    (copy / "config/stocks/bad.yaml").write_text("assessment: nowhere.csv")
    brief = command(copy, "fishref", "run", check=False).stdout.splitlines()
    lead = pd.read_csv(copy / "results/plain/tables/advice.csv").iloc[0]
    assert any(
        line.startswith(f"plain: ABC {lead.abc:,.0f} input units for 2027 at β 0.8.")
        for line in brief
    )
    assert {"  results/plain/report.html", "bad: FAILED. Its logs are in logs/bad."} <= set(brief)
    assert len([line for line in brief if line and not line.startswith("FAILED CHECK")]) <= 14
    (copy / "config/stocks/bad.yaml").unlink()
    whole = command(copy, "fishref", "run", "--verbose").stdout
    assert "localrule index:" in whole
    assert whole.splitlines()[-2:] == brief[-2:]
