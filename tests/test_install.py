"""fishref outside its checkout: installed from a built wheel and from a git URL."""

import re
import shutil
import subprocess
import sysconfig
import venv

import pytest
import yaml

from fishref.cli import main
from fishref.config.stock import StockConfig
from fishref.runtime.checksums import PACKAGE
from tests.helpers import QUICK, SIMULATED, command
from validation.reference import CHECKOUT


def repository(folder):
    """The working tree's package files as a new git repository."""
    for name in ("workflow", "profiles"):
        shutil.copytree(
            CHECKOUT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", "Snakefile", "environment.yml"):
        shutil.copy(CHECKOUT / name, folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Test"]):
        subprocess.run(["git", *step], cwd=folder, check=True)
    return folder


@pytest.mark.parametrize(
    ("route", "target"), [("wheel", "report.html"), ("git", "tables/sr_models.csv")]
)
def test_init_and_run_from_an_installed_copy(tmp_path, route, target):
    if not shutil.which("git"):
        pytest.skip("no git on PATH")
    source, offline = (
        repository(tmp_path / "source"),
        ["--no-deps", "--no-build-isolation", "--no-index"],
    )
    # The new environment borrows this one's libraries, but not its editable fishref.
    venv.create(tmp_path / "env")
    places = sysconfig.get_paths(vars={"base": tmp_path / "env", "platbase": tmp_path / "env"})
    (tmp_path / places["purelib"] / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    python = shutil.which("python", path=places["scripts"])
    package = f"git+{source.as_uri()}"
    if route == "wheel":
        command(tmp_path, "pip", "wheel", *offline, source)
        (package,) = tmp_path.glob("*.whl")
    command(tmp_path, "pip", "install", *offline, "--ignore-installed", package, python=python)
    shutil.rmtree(source)

    fishref = shutil.which("fishref", path=places["scripts"])
    subprocess.run(
        [fishref, "init", "cod project", "--assessment", SIMULATED, "--name", "cod"],
        cwd=tmp_path,
        check=True,
    )
    project = tmp_path / "cod project"
    with (project / "config/stocks/cod.yaml").open("a") as file:
        yaml.safe_dump({key: value for key, value in QUICK.items() if key != "assessment"}, file)
    first = command(
        project, "fishref", "run", "--cores", 1, "results/cod/tables/history.csv", python=python
    )
    assert str(tmp_path / "env") in first.stdout
    second = command(project, "snakemake", "--cores", 2, f"results/cod/{target}", python=python)
    assert (project / "results/cod" / target).stat().st_size > 1000
    assert "rule ingest" not in second.stdout
    assert str(CHECKOUT / "workflow") not in first.stdout + second.stdout


def test_init_never_overwrites_and_leaves_nothing_for_a_bad_assessment(tmp_path, capsys):
    arguments = ["init", str(tmp_path / "p"), "--assessment"]
    assert main([*arguments, str(CHECKOUT / "Makefile")]) == 1
    assert not (tmp_path / "p").exists()
    assert main([*arguments, str(SIMULATED)]) == 0
    assert main([*arguments, str(SIMULATED)]) == 1
    assert "already exists" in capsys.readouterr().err


def test_the_commented_keys_of_a_new_stock_file_are_all_valid():
    text = (
        (PACKAGE / "commands/stock_template.yaml").read_text(encoding="utf-8").split("\n\n", 1)[1]
    )
    config = StockConfig.model_validate(yaml.safe_load(re.sub(r"(?m)^# ", "", text)))
    assert list(config.scenarios) == ["base", "ricker"]


def test_no_rule_needs_a_shell():
    rules = "".join(
        path.read_text(encoding="utf-8") for path in CHECKOUT.glob("workflow/rules/*.smk")
    )
    assert len(re.findall(r"(?m)^rule ", rules)) == rules.count('script:\n        "../step.py"')
