"""`fishref check`, `explain`, `verify` and `compare`."""

import json

import pandas as pd
import pytest

from fishref.cli import main
from fishref.runtime.checksums import checksum
from tests.helpers import SIMULATED, command, snakemake, write_project
from tests.test_workflow import edit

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
    for path in [*finished.glob("results/**/tables/*"), *finished.glob("results/**/figures/*.??g")]:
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


def test_verify_on_one_core_finds_exactly_the_tables_at_fault(copy):
    """The project was run on two cores, so this also shows that the core count changes no byte."""
    (copy / "config/stocks/マイワシ.yaml").unlink()
    edit(copy / "results/plain/tables/abc.csv", "2027", "2028")
    edit(copy / "config/stocks/plain.yaml", "title:", "advice: {beta: 1}\ntitle:")
    (copy / "results/series/tables/history.csv").unlink()
    done = command(copy, "fishref", "verify", "--cores", 1, check=False)
    assert done.returncode == 1
    assert [line for line in done.stdout.splitlines() if line.startswith("results/")] == [
        "results/plain/tables/abc.csv was edited after it was made",
        "results/plain/tables/advice.csv differs when recomputed (the settings have changed)",
        "results/series/tables/history.csv is missing",
    ]


def test_compare_shows_what_moved(finished, copy, tmp_path, capsys):
    output = ["--output", str(tmp_path / "out")]
    assert main(["compare", str(finished), str(copy / "results"), *output]) == 0
    assert "Nothing changed" in capsys.readouterr().out
    edit(copy / "data files/maa.csv", "2024,0,0.2", "2024,0,0.9")
    edit(copy / "config/stocks/plain.yaml", "  best:\n", "  best:\n    select: {curve: RI}\n")
    snakemake(copy, "results/plain/tables/advice.csv", cores=2)
    assert main(["compare", str(finished), str(copy), *output]) == 0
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
