"""An installed wheel in Windows' own Python, under Wine. `make windows-test` sets that up."""

import os
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager

import pandas as pd
import psutil
import pytest
import yaml

from tests.helpers import QUICK, SIMULATED, command, edit, snakemake, write_project
from validation.reference import CHECKOUT, DATA

PYTHON = os.environ.get("FISHREF_WINDOWS_PYTHON")
pytestmark = [
    pytest.mark.windows,
    pytest.mark.skipif(not PYTHON, reason="no Windows Python; `make windows-test` sets one up"),
]
# Wine reads file names in this encoding. Its own code page is then Windows-1252.
ENVIRONMENT = os.environ | {"LC_ALL": "C.UTF-8"}
FRA, ICES, VPA = "マイワシ 1", "cod.27.47d20", "herring & sprat (50%)"
SIZES = {key: value for key, value in QUICK.items() if key != "assessment"}
STOCKS = {
    FRA: (DATA / "frasyr_example" if DATA.is_dir() else SIMULATED, SIZES),
    ICES: (
        SIMULATED,
        SIZES
        | {"framework": "ices", "reference_points": {"replicates": 60, "years": 60}}
        | {"projection": {"replicates": 60, "years": 14}, "diagnostics": {"bootstraps": 0}},
    ),
    VPA: (SIMULATED, SIZES | {"vpa_diagnostics": {"peels": 2, "bootstraps": 20, "carried": 3}}),
}


def windows(folder, *arguments, check=True):
    options = {"python": PYTHON, "env": ENVIRONMENT, "stdin": subprocess.DEVNULL}
    return command(folder, *arguments, check=check, **options)


@contextmanager
def started(folder, *arguments):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    options = {"cwd": folder, "env": ENVIRONMENT, "encoding": "utf-8", "start_new_session": True}
    with subprocess.Popen([PYTHON, *arguments], **pipes, **options) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture(scope="module", autouse=True)
def wine_stays_up():
    """Or Wine would start and shut down around every command."""
    with started(CHECKOUT, "-c", "import sys; print(flush=True); sys.stdin.read()") as idle:
        idle.stdout.readline()
        yield


@pytest.fixture(scope="module")
def on_windows(tmp_path_factory):
    """An FRA, an ICES and a VPA stock, from `init` to their reports, and what the run printed."""
    home = tmp_path_factory.mktemp("windows")
    project = home / "まだら project"
    example = yaml.safe_load((CHECKOUT / "config/stocks/simulated_vpa.yaml").read_bytes())
    for name, (source, settings) in STOCKS.items():
        plain = name.partition(" &")[0]  # `init` takes no signs, but a file may be renamed
        windows(home, "fishref", "init", project.name, "--assessment", source, "--name", plain)
        stocks = project / "config/stocks"
        file = (stocks / f"{plain}.yaml").rename(stocks / f"{name}.yaml")
        written = yaml.safe_load(file.read_bytes())
        if name == VPA:
            written["assessment"] = example["assessment"] | written["assessment"]
        file.write_text(yaml.safe_dump(written | settings, allow_unicode=True), encoding="utf-8")
    checked = windows(project, "fishref", "check").stdout
    assert all(f"{name}: ok" in checked for name in STOCKS)
    return project, windows(home, "fishref", "run", "-d", project.name).stdout


@pytest.fixture(scope="module")
def on_linux(on_windows, tmp_path_factory):
    project = tmp_path_factory.mktemp("linux")
    for part in ("config", "resources"):
        shutil.copytree(on_windows[0] / part, project / part)
    snakemake(project, cores=2)
    return project


@pytest.fixture
def project(on_windows, tmp_path):
    return shutil.copytree(on_windows[0], tmp_path / "まだら copy")


def test_the_advice_is_that_of_linux_and_is_printed_in_its_own_letters(on_windows, on_linux):
    project, said = on_windows
    for name in STOCKS:
        for table in ("advice", "abc", "reference_points", "largest_beta", "ices_catch_scenarios"):
            path = f"results/{name}/tables/{table}.csv"
            ours, theirs = (pd.read_csv(folder / path) for folder in (project, on_linux))
            pd.testing.assert_frame_equal(ours, theirs, rtol=1e-6, obj=path)
        (headline,) = pd.read_csv(on_linux / f"results/{name}/tables/advice.csv").headline
        assert f"{name}: {headline}" in said
        assert (project / f"results/{name}/report.docx").stat().st_size > 100_000
    assert "at β 0.8" in said
    assert "Traceback" not in said


def test_results_from_linux_are_fresh_on_windows_and_compare_as_the_same(on_linux, project):
    shutil.copytree(on_linux / "results", project / "from linux")
    out = windows(project, "fishref", "compare", "from linux", "results", "--output", "比較").stdout
    changes = pd.read_csv(project / "比較/changes.csv")
    assert (changes.change.abs() < 1e-6).all(), out
    assert (project / f"比較/{FRA}.png").exists()
    shutil.rmtree(project / "results")
    (project / "from linux").rename(project / "results")
    assert "Nothing to be done" in windows(project, "fishref", "run").stdout


def test_plain_snakemake_explain_and_verify_after_a_change(project):
    for name in (ICES, VPA):
        (project / f"config/stocks/{name}.yaml").unlink()
    edit(project / f"config/stocks/{FRA}.yaml", "- 0.8", "- 0.7")
    table = f"results\\{FRA}\\tables\\abc.csv"
    assert "OUT OF DATE: the settings" in windows(project, "fishref", "explain", table).stdout
    out = windows(project, "snakemake", "--cores", 2).stdout
    assert f"results/{FRA} is out of date: the settings have changed." in out
    assert "rule projection:" in out
    assert "rule fits:" not in out
    assert "OUT OF DATE" not in windows(project, "fishref", "explain", table).stdout
    assert "faults: 0." in windows(project, "fishref", "verify").stdout


@pytest.mark.parametrize("file", ["report.docx", "tables/abc.csv"])
def test_a_file_held_open_is_named_and_nothing_is_lost(project, file):
    held = f"results/{FRA}/{file}"
    edit(project / f"config/stocks/{FRA}.yaml", "- 0.8", "- 0.7")
    edit(project / f"config/stocks/{ICES}.yaml", "framework:", "source: New words\nframework:")
    before = {p: p.read_bytes() for p in (project / "results" / FRA).rglob("*") if p.is_file()}
    hold = "import sys; file = open(sys.argv[1]); print('open', flush=True); sys.stdin.read()"
    with started(project, "-c", hold, held) as word:
        assert word.stdout.readline().strip() == "open"
        done = windows(project, "fishref", "run", check=False)
    assert done.returncode == 1
    assert f"fishref: {held}: This is open in another program" in done.stdout
    assert len(done.stdout.splitlines()) < 25
    assert {path: path.read_bytes() for path in before} == before
    assert "New words" in (project / f"results/{ICES}/report.html").read_text(encoding="utf-8")


def pythons_in(folder):
    """Wine gives each Windows process a session of its own, so they are found by their folder."""
    found = []
    for process in psutil.process_iter(["name", "cwd"]):
        if process.info["name"] == "python.exe" and process.info["cwd"].startswith(str(folder)):
            found.append(process)
    return found


@pytest.mark.parametrize("words", ["fishref run", "fishref verify"])
def test_ctrl_c_ends_in_good_order(tmp_path, words):
    slow = {"projection": {"years": 300}, "mse": {"replicates": 5000, "inner_replicates": 5000}}
    project = write_project(tmp_path / "project", cod={})
    (scratch := tmp_path / "scratch").mkdir()
    snakemake(project, "results/cod/tables/mse.csv", cores=2)
    write_project(project, cod=slow)
    begin = f"import tempfile; tempfile.tempdir = {str(scratch)!r}; import fishref.__main__"
    with started(project, "-c", begin, *words.split()[1:]) as run:
        while not list(tmp_path.glob("**/mse_parts/*")):
            assert run.poll() is None, run.stdout.read()
            time.sleep(0.2)
        running = pythons_in(tmp_path)
        for process in running:  # as the console does
            process.send_signal(signal.SIGINT)
        out = run.communicate(timeout=100)[0]
    assert len(running) > 2
    assert (run.returncode, "Interrupted" in out, "Traceback" in out) == (130, True, False), out
    assert psutil.wait_procs(running, timeout=10)[1] == []
    assert list(project.glob(".snakemake/locks/*")) == []
    assert list(scratch.glob("fishref*")) == []


def test_two_names_that_would_share_a_folder_are_refused(tmp_path):
    write_project(tmp_path, cod={}, ling={})
    shutil.copy(tmp_path / "config/stocks/cod.yaml", tmp_path / "config/stocks/Cod.yml")
    out = windows(tmp_path, "fishref", "check", check=False).stdout
    assert "Cod.yml: The name differs from that of cod.yaml only in case" in out
    assert ("ling: ok" in out, "cod: ok" in out) == (True, False)
