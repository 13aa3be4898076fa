"""fishref as a part of someone's own workflow, and the command that each of its jobs runs."""

import os
import re
import socket
import subprocess
import sys
from importlib.metadata import version

import pytest

from fishref.cli import main
from fishref.config.project import Project
from fishref.runtime import client, server
from fishref.runtime.snakefile import Invocation
from tests.helpers import SIMULATED, command, contents, snakemake, write_project
from validation.reference import CHECKOUT

SNAKEFILE = repr(str(CHECKOUT / "Snakefile"))
HISTORY = "results/cod/tables/history.csv"
MINE = f'\nrule mine:\n    input: "{HISTORY}"\n'
ONE_LINE = "from fishref.workspace import SNAKEFILE\n\n\ninclude: SNAKEFILE\n"
"""The Snakefile of the released projects."""


def own(folder, text):
    write_project(folder, cod={})
    (folder / "Snakefile").write_text(text, encoding="utf-8")
    return folder


@pytest.mark.slow
def test_the_rules_can_be_used_under_other_names_and_one_can_be_changed(tmp_path):
    changed = "use rule * from fr exclude fits as fr_*\nuse rule fits from fr as fr_fits with:\n"
    changed += "    priority: 5\n"
    can_pick = tuple(map(int, version("snakemake").split(".")[:2])) >= (9, 12)
    uses = changed if can_pick else "use rule * from fr as fr_*\n"
    project = own(
        tmp_path,
        f"module fr:\n    snakefile: {SNAKEFILE}\n    config: config\n"
        f"{uses}"
        'rule mine:\n    input: "results/cod/tables/sr_models.csv"\n    output: "mine.txt"\n'
        '    shell: "echo {config[colour]} > {output}"\n'
        'onsuccess: print("my own hook")\n',
    )
    out = command(project, "snakemake", "mine", "-c2", "--config", "colour=red", "seed=7").stdout
    assert re.findall(r"(?m)^(?:local)?rule (\w+):", out) == ["fr_ingest", "fr_fits", "mine"]
    assert "my own hook" in out
    assert "Warning" not in out
    assert (project / "mine.txt").read_text().strip() == "red"


def test_a_config_key_that_looks_like_ours_is_warned_of(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(write_project(tmp_path, cod={}))
    project = Project({"seed": 7, "sead": 2, "beta": 1, "samples": "a.tsv"})
    assert project.stocks["cod"].seed == 7
    assert [re.findall("`(.*?)`", line)[0] for line in project.warnings] == ["sead", "beta"]
    assert main(["run", "--config", "seed=7", "beta=1"]) == 1
    assert "--config, `beta`: fishref reads only" in capsys.readouterr().err


@pytest.mark.slow
def test_none_of_snakemakes_own_code_is_replaced(tmp_path):
    """Looked at from a job, when all that is to be replaced has been."""
    project = own(
        tmp_path,
        MINE + f"include: {SNAKEFILE}\n"
        "onsuccess:\n"
        "    from snakemake.jobs import Job\n"
        "    parts = workflow, workflow.persistence, workflow.dag, Job, type(workflow)\n"
        "    members = [getattr(m, 'fget', m) for part in parts for m in vars(part).values()]\n"
        "    homes = [str(getattr(m, '__module__', '')) for m in members if callable(m)]\n"
        "    ours = [home for home in homes if 'fishref' in home]\n"
        # As one piece, or Snakemake's own last line can land in the middle of it.
        "    print('ours: %s %s' % (ours, len(homes) > 50))\n",
    )
    assert "ours: [] True" in command(project, "snakemake", "-c1").stdout


def test_only_one_module_imports_snakemake():
    files = (CHECKOUT / "workflow/fishref").rglob("*.py")
    pattern = re.compile(r"(?m)^ *(from|import) snakemake\b|\bworkflow\.\w")
    knowing = [file.name for file in files if pattern.search(file.read_text(encoding="utf-8"))]
    assert knowing == ["snakefile.py"]


@pytest.mark.parametrize(
    ("before", "after", "last_job"),
    [(MINE, "", "mine"), ("", MINE, "all"), ("", f"{MINE}    default_target: True\n", "mine")],
    ids=["first", "last", "marked"],
)
@pytest.mark.parametrize("is_released", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_the_users_own_rule_is_the_default_only_if_first_or_marked(
    tmp_path, is_released, before, after, last_job
):
    assert main(["init", str(tmp_path), "--assessment", str(SIMULATED), "--name", "cod"]) == 0
    text = ONE_LINE if is_released else (tmp_path / "Snakefile").read_text()
    (tmp_path / "Snakefile").write_text(before + text + after)
    (tmp_path / "config/stocks/cod.yaml").write_text("refused: so that it need not be read")
    out = command(tmp_path, "snakemake", "--dry-run").stdout
    assert re.findall(r"(?m)^(?:local)?rule (\w+):", out)[-1] == last_job


@pytest.mark.slow
def test_the_users_shadow_and_run_rules_work_beside_ours(tmp_path):
    target = tmp_path / "results/cod/tables/scenarios.csv"
    wait = f"for i in $(seq 600); do [ -e '{target}' ] || sleep 0.1; done; touch note.txt"
    project = own(
        tmp_path,
        ONE_LINE
        + f'rule mine:\n    output: "note.txt"\n    shadow: "minimal"\n    shell: "{wait}"\n'
        f'rule copy:\n    input: "{HISTORY}"\n    output: "copy.csv"\n'
        "    run:\n        import shutil\n        shutil.copy(input[0], output[0])\n",
    )
    out = command(project, "snakemake", "mine", "copy", target.relative_to(project), "-c2").stdout
    assert target.exists()
    assert (project / "copy.csv").read_bytes() == (project / HISTORY).read_bytes()
    assert "out of date" not in out


@pytest.mark.slow
def test_the_command_that_snakemake_prints_can_be_run_by_hand(tmp_path):
    name = "it's a cod & more"
    project, table = write_project(tmp_path, **{name: {}}), f"results/{name}/tables/history.csv"
    out = snakemake(project, table, "-p", "--config", "seed=7").stdout
    (printed,) = set(re.findall(r"(?m)^(?:Shell command:)? *(.*client\.py .*)$", out))
    assert printed.endswith(" seed=7")
    made = {part: contents(project / "results" / name / part) for part in ("tables", "provenance")}
    (project / table).unlink()
    (project / f"results/{name}/provenance/ingest.json").unlink()
    subprocess.run(printed, shell=True, cwd=project, check=True)
    assert {part: contents(project / "results" / name / part) for part in made} == made


def test_a_job_by_hand_says_which_input_it_lacks(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(write_project(tmp_path, cod={}))
    assert main(["job", "results/cod/tables/biology.csv"]) == 1
    assert "fishref job results/cod/data/stock.parquet" in capsys.readouterr().err
    assert main(["job", "results/cod/data/stock.parquet"]) == 0
    assert main(["job", "results/cod/tables/biology.csv"]) == 0
    assert main(["job", "results/cod/tables/nothing.csv"]) == 1


def test_the_workers_answer_only_the_runs_own_jobs(monkeypatch):
    asked = []
    monkeypatch.setenv(client.ADDRESS, "")
    server.serve(lambda file, threads: asked.append((file, threads)) or file != "bad")
    for file, status in (("まだら 1.json", 0), ("bad", 1)):
        assert subprocess.run(server.command(file, 3, {}), shell=True).returncode == status
    with socket.create_connection(
        ("127.0.0.1", int(os.environ[client.ADDRESS].split()[0]))
    ) as line:
        line.sendall(b"wrong 1 other.json\n")
        assert line.recv(1) == b""
    assert asked == [("まだら 1.json", 3), ("bad", 3)]


@pytest.mark.parametrize(
    ("line", "holds"),
    [
        ("--cores 2 -k -p --rerun-incomplete --report-after-run --report r.html", {"runs_jobs"}),
        ("results/x/report.html --cores all --nolock", {"runs_jobs"}),
        ("-np", set()),
        ("-c2 -R fits", {"runs_jobs", "forces"}),
        ("--forceall --dry-run", {"forces"}),
        ("--report=r.html", {"only_reports"}),
        ("--list-rules", {"only_lists"}),
        ("-c2 --quiet rules all", {"runs_jobs", "is_silent"}),
        ("--quiet rules --cores all", {"runs_jobs"}),
        ("--target-jobs fits:stock=x --force", {"runs_jobs", "forces", "is_one_job"}),
    ],
)
def test_what_a_command_line_asks(line, holds):
    facts = ("runs_jobs", "forces", "only_reports", "only_lists", "is_silent", "is_one_job")
    assert {fact for fact in facts if getattr(Invocation(line.split()), fact)} == holds


@pytest.mark.parametrize(
    ("program", "is_read"),
    [("bin/snakemake", True), ("lib/snakemake/__main__.py", True), ("snakemake/mine.py", False)],
)
def test_another_programs_flags_are_not_taken_for_snakemakes(monkeypatch, program, is_read):
    monkeypatch.setattr(sys, "argv", [program, "-l"])
    assert Invocation.of_this_process().only_lists == is_read


def test_snakemakes_linter_only_misses_an_environment_for_each_rule():
    """Every job runs in Snakemake's own Python, on purpose."""
    out = command(CHECKOUT, "snakemake", "--lint", check=False).stdout
    titles = set(re.findall(r"(?m)^ +\* (.*)", out))
    assert titles == {"Specify a conda environment or container for each rule.:"}
