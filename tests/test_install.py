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
from fishref.runtime.code import PACKAGE
from tests.helpers import QUICK, SIMULATED, command
from validation.reference import CHECKOUT, DATA


def repository(folder):
    """The working tree's package files as a new git repository."""
    for name in ("workflow", "profiles"):
        shutil.copytree(
            CHECKOUT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", "Snakefile"):
        shutil.copy(CHECKOUT / name, folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Test"]):
        subprocess.run(["git", *step], cwd=folder, check=True)
    return folder


def install(tmp_path, route):
    """Gives the folder of programs of a new environment, whose path is an awkward one."""
    if not shutil.which("git"):
        pytest.skip("no git on PATH")
    source, place = repository(tmp_path / "source"), tmp_path / "my 環境"
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    # The new environment borrows this one's libraries, but not its editable fishref.
    venv.create(place)
    places = sysconfig.get_paths(vars={"base": place, "platbase": place})
    (tmp_path / places["purelib"] / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    python = shutil.which("python", path=places["scripts"])
    package = f"git+{source.as_uri()}"
    if route == "wheel":
        command(tmp_path, "pip", "wheel", *offline, source)
        (package,) = tmp_path.glob("*.whl")
    command(tmp_path, "pip", "install", *offline, "--ignore-installed", package, python=python)
    shutil.rmtree(source)
    return places["scripts"]


def init(programs, project, assessment, **settings):
    fishref = shutil.which("fishref", path=programs)
    arguments = ["init", project, "--assessment", assessment, "--name", "cod"]
    subprocess.run([fishref, *arguments], check=True)
    with (project / "config/stocks/cod.yaml").open("a") as file:
        sizes = {key: value for key, value in QUICK.items() if key != "assessment"}
        yaml.safe_dump(sizes | settings, file)
    return project


def test_plain_snakemake_makes_the_report_from_an_installed_wheel(tmp_path):
    programs = install(tmp_path, "wheel")
    python = shutil.which("python", path=programs)
    home = subprocess.check_output([python, "-c", "import fishref; print(fishref.__file__)"])
    assert home.startswith(bytes(tmp_path))
    assessment = DATA / "frasyr_example" if DATA.is_dir() else SIMULATED
    # A new install compiles every loop that it uses. The install from git uses them all.
    little = {"mse": {"pairs": []}, "diagnostics": {"bootstraps": 0}}
    project = init(programs, tmp_path / "まだら project", assessment, **little)
    out = command(project, "snakemake", "--cores", 2, python=python).stdout
    assert "<b>Advice.</b>" in (project / "results/cod/report.html").read_text(encoding="utf-8")
    assert (project / "results/index.html").exists()
    assert str(CHECKOUT / "workflow") not in out
    assert "Nothing to be done" in command(project, "fishref", "run", python=python).stdout
    command(project, "snakemake", "--report", "run.html", python=python)
    assert "kobe_best.png" in (project / "run.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_fishref_run_from_a_git_install(tmp_path):
    programs = install(tmp_path, "git")
    project, target = init(programs, tmp_path / "p", SIMULATED), "results/cod/report.html"
    command(project, "fishref", "run", target, python=shutil.which("python", path=programs))
    assert (project / target).stat().st_size > 1000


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
