"""What was written against release 4d9fdf4, or stored by it, keeps working."""

import json
import re
import tarfile
from pathlib import Path

import pandas as pd
import pytest

from fishref import read_assessment
from fishref.cli import main
from fishref.runtime.stored_stock import read_stock
from fishref.runtime.stored_tables import read_table
from tests.helpers import command
from tests.released import interface

RELEASED = Path(interface.__file__).parent
PROMISED = json.loads((RELEASED / "interface.json").read_text(encoding="utf-8"))
RULES = """
    advice all diagnostics figures fits index ingest mse mse_part msy_uncertainty per_recruit
    projection reference_points refuse report_page scenarios study study_figures study_page
    study_workbook tuna_methods workbook
"""
CLOSE = 1e-6
"""The release itself, on another processor, gives its flat optima only to 6e-7."""
WIDENED = {
    "sr_bootstrap_draws": "a b sd rho",
    "sr_bootstrap": "mean bias median_bias se q025 q10 q50 q90 q975",
    "msy_uncertainty": "q025 q10 q50 q90 q975",
}
"""The release's bootstraps and standard errors were too narrow; see docs/methods.md."""


def unpack(folder):
    with tarfile.open(RELEASED / "project.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        archive.extractall(folder)
    return folder


@pytest.fixture
def released(tmp_path):
    return unpack(tmp_path / "released")


@pytest.mark.parametrize("name", PROMISED["python"])
def test_python_names_keep_their_homes_members_and_arguments(name):
    thing, promised = interface.resolve(name), PROMISED["python"][name]
    assert interface.resolve(f"{promised['module']}.{name.rpartition('.')[2]}") is thing
    members = interface.members(thing)
    for member, arguments in promised["members"].items():
        assert member in members
        if arguments is not None:
            for now, then in zip(members[member][: len(arguments)], arguments, strict=True):
                assert now == then or "VAR_POSITIONAL" in set(now.split()) & set(then.split())
            assert not [a for a in members[member][len(arguments) :] if a.endswith(" required")]


def test_config_keys_keep_their_defaults_and_choices():
    assert set(PROMISED["keys"]) <= set(interface.config_keys())


def test_commands_keep_their_flags():
    assert set(PROMISED["flags"]) <= set(interface.flags())


def test_rules_keep_their_names(released):
    assert set(RULES.split()) <= set(command(released, "snakemake", "--list-rules").stdout.split())


def test_every_released_file_is_still_a_target_with_its_columns_and_numbers(released, tmp_path):
    files = [path.relative_to(released) for path in released.glob("results/**/*")]
    targets = [p for p in files if (p.suffix or p.name == "figures") and p.parent.name != "figures"]
    old = (released / "results").rename(tmp_path / "results").parent
    command(released, "snakemake", *targets, "--cores", 2)
    assert [p for p in files if p.suffix and not (released / p).is_file()] == []
    columns = interface.columns(released)
    for name, promised in PROMISED["columns"].items():
        assert f"{columns[name]},".startswith(f"{promised},"), name
    rivals = read_table(released / "results/cod/data/rival_truths.parquet").truth
    for path in (p for p in files if p.suffix == ".csv"):
        then, now = pd.read_csv(old / path), pd.read_csv(released / path)
        if path.stem == "advice_notes":
            dashed = then.text.str.contains("could be – or")  # now said in words
            assert now.text.str.contains("or there may be none").sum() >= dashed.sum()
            then = then[~dashed].reset_index(drop=True)
            now = now[now.text.isin(then.text)].reset_index(drop=True)
        if "truth" in then:  # rivals are new truths, and so also move the answer under all of them
            own = (t[~t.truth.isin(["all", *rivals])] for t in (then, now))
            then, now = (table.reset_index(drop=True) for table in own)
        errors = [name for name in then if name.endswith("_se")]
        assert not (now[errors] < then[errors] * (1 - CLOSE) - 1e-9).any(axis=None)
        same = then.columns.difference([*errors, *WIDENED.get(path.stem, "").split()])
        pd.testing.assert_frame_equal(now[same], then[same], rtol=CLOSE, atol=1e-9, obj=path.stem)


def test_released_parquet_opens_whole(released):
    for path in released.glob("results/**/tables/*.csv"):
        table = read_table(path.parents[1] / "data" / f"{path.stem}.parquet")
        assert table.to_csv(index=False, lineterminator="\n") == path.read_text(encoding="utf-8")
    stored = read_stock(released / "results/cod/data/stock.parquet")
    assert (stored.at_age.f == read_assessment(released / "resources/cod").at_age.f).all()


@pytest.mark.parametrize("name", ["cod/tables/abc.csv", "cod/figures/kobe_best.png"])
def test_explain_reads_released_records(released, capsys, name):
    assert main(["explain", str(released / "results" / name)]) == 0
    out = capsys.readouterr().out
    assert "projection.betas = [0.8, 1.0]" in out
    assert "raw file resources/cod/naa.csv" in out
    assert not [word for word in ("EDITED", "CHANGED", "not there") if word in out]


@pytest.mark.slow
def test_compare_sets_released_results_beside_new_ones(released, tmp_path):
    new = unpack(tmp_path / "new")
    with (new / "config/stocks/cod.yaml").open("a") as file:
        file.write("advice: {beta: 1}\n")
    command(new, "fishref", "run", "results/cod/tables/advice.csv")
    assert main(["compare", str(released), str(new), "--output", str(tmp_path / "out")]) == 0
    changes = pd.read_csv(tmp_path / "out/changes.csv").set_index("item")
    assert set(changes.index[changes.section == "settings"]) == {"advice.beta", "code"}
    assert set(changes.section) == {"settings", "advice"}
    assert changes.change["advice: best abc"] > 0.1


def test_verify_recomputes_released_results_and_says_that_the_code_has_changed(released):
    done = command(released, "fishref", "verify", check=False)
    assert done.returncode == 1
    assert re.search(r"cod/report.html is out of date \(.*the code has changed", done.stdout)
    assert "tables/reference_points.csv" not in done.stdout
    assert "Traceback" not in done.stdout
