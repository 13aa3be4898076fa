"""Open files, full disks, read-only places and awkward names: a clear message, and nothing lost."""

import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from fishref import InputError, read_assessment, size_limits
from fishref.cli import main
from fishref.config import names
from fishref.config.project import Project
from fishref.readers.parse.sheet import Sheet
from fishref.runtime import obstacles, own_files, recovery, stamps
from fishref.runtime.freshness import Freshness
from fishref.runtime.wiring import Wiring
from tests.helpers import (
    SIMULATED,
    command,
    contents,
    copy_tables,
    do_jobs,
    edit,
    snakemake,
    write_project,
)
from validation.reference import CHECKOUT

pytestmark = pytest.mark.xdist_group("finished")
AS_A_USER = ["setpriv", "--bounding-set=-dac_override,-fowner", "--inh-caps=-dac_override,-fowner"]
"""Root ignores permissions unless it gives up these powers."""


def without_roots_powers():
    if os.geteuid() == 0 and not shutil.which("setpriv"):
        pytest.skip("root ignores permissions, and there is no setpriv")
    return AS_A_USER if os.geteuid() == 0 else []


def as_a_user(folder, *arguments):
    return command(folder, *arguments, check=False, before=without_roots_powers())


def all_files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
def test_a_file_that_cannot_be_replaced_is_named_and_stops_only_its_stock(copy):
    for stock in ("plain", "series"):
        edit(copy / f"config/stocks/{stock}.yaml", "diagnostics:", "source: New\ndiagnostics:")
    edit(copy / "config/stocks/plain.yaml", "- 0.8", "- 0.7")
    (copy / "results/plain/report.docx").chmod(0o444)
    before = all_files(copy / "results/plain")
    done = as_a_user(copy, "fishref", "run")
    assert done.returncode == 1
    assert "fishref: results/plain/report.docx: This is read-only" in done.stdout
    assert len(done.stdout.splitlines()) < 20
    assert all_files(copy / "results/plain") == before
    assert "New" in (copy / "results/series/report.html").read_text(encoding="utf-8")


def test_a_file_that_windows_would_not_remove_is_called_open(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("figures").mkdir()
    Path("figures/kobe.png").touch()
    assert obstacles.first_obstacle(["figures", "new/table.csv"]) is None

    def refuse(path, _):
        raise PermissionError(13, "The file is being used by another process", str(path))

    monkeypatch.setattr(Path, "rename", refuse)
    error = obstacles.first_obstacle(["new/table.csv", "figures"])
    assert re.match("figures/kobe.png: This is open in another program.*Close it", str(error))


@pytest.mark.slow
def test_a_run_waits_for_a_file_that_was_taken_after_it_began(copy):
    edit(copy / "config/stocks/plain.yaml", "- 0.8", "- 0.7")
    report, log = copy / "results/plain/report.docx", copy / "logs/plain/projection.log"
    log.unlink()
    arguments = [*without_roots_powers(), sys.executable, "-m", "fishref", "run"]
    with subprocess.Popen(arguments, cwd=copy, stderr=subprocess.PIPE, encoding="utf-8") as run:
        while run.poll() is None and not log.exists():
            time.sleep(0.01)
        report.chmod(0o444)
        assert any(re.search("report.docx: .* The run waits", line) for line in run.stderr)
        report.chmod(0o644)
        assert "FAILED." not in run.stderr.read()
    assert run.returncode == 0


@pytest.mark.slow
def test_a_read_only_project_is_told_so_and_can_still_be_explained(copy):
    subprocess.run(["chmod", "-R", "a-w", copy], check=True)
    run = as_a_user(copy, "snakemake", "-c1", "-s", CHECKOUT / "Snakefile")
    explained = as_a_user(copy, "fishref", "explain", "results/plain/tables/abc.csv")
    subprocess.run(["chmod", "-R", "u+w", copy], check=True)
    assert (run.returncode, explained.returncode) == (1, 0)
    assert "The project is read-only. Run a copy of it." in run.stdout
    assert "Traceback" not in run.stdout
    assert not re.search("NOT CHECKED|OUT OF DATE", explained.stdout)


@pytest.mark.parametrize("problem", [obstacles.FULL_DISK, "Something else is wrong."])
def test_a_job_that_ended_beside_a_full_disk_runs_again(tmp_path, monkeypatch, problem):
    """Snakemake may have failed to note its end, even if there is room when the run ends."""
    monkeypatch.chdir(write_project(tmp_path, cod={}))
    done, failed = tasks = Wiring.load().tasks()[:2]
    Path(stamps.stamp_of(done)).parent.mkdir(parents=True, exist_ok=True)
    marks = recovery.Marks()
    with pytest.raises(InputError), marks.on(failed):
        raise InputError("results", problem, "Mend it.")
    with marks.on(done):
        pass
    marks.confirm_all()
    assert (done in recovery.discard_unconfirmed(tasks)) == (problem == obstacles.FULL_DISK)


@pytest.mark.slow
def test_a_full_disk_is_named_in_a_few_lines_and_the_next_run_resumes(tmp_path):
    """The project is on a small disk of its own, which only these commands can see."""
    if not shutil.which("unshare") or subprocess.run(["unshare", "-rm", "true"]).returncode:
        pytest.skip("a disk of the test's own cannot be mounted here")
    write_project(tmp_path / "source", cod={"mse": {"replicates": 5000}})
    (tmp_path / "disk").mkdir()
    run = f'"{sys.executable}" -m fishref run results/cod/tables/mse.csv'
    plain = f'{run.replace("fishref run", "snakemake")} -c2 -s "{CHECKOUT / "Snakefile"}"'
    script = f"""
        mount -t tmpfs -o size=22m tmpfs disk && cp -r source/config disk && cd disk || exit
        {run} > ../during 2>&1; echo $?
        mount -o remount,size=15m .
        {run} > ../before 2>&1; echo $?
        mount -o remount,size=900m .
        {plain} > ../after 2>&1; echo $?
    """
    done = subprocess.run(["unshare", "-rm", "sh", "-c", script], cwd=tmp_path, capture_output=True)
    assert done.stdout.split() == [b"1", b"1", b"0"], (tmp_path / "after").read_text()
    for name in ("during", "before"):
        said = (tmp_path / name).read_text(encoding="utf-8")
        assert "The disk is full" in said
        assert len(said.splitlines()) < 20
        assert not re.search("Traceback|signal|crashed", said)


@pytest.mark.slow
def test_a_users_own_files_stay_among_the_figures(copy):
    folder = copy / "results/series/figures"
    ours = contents(folder)
    (folder / "drafts").mkdir()
    for name in ("my map.png", "drafts/notes.txt", ".hidden"):
        (folder / name).write_text(name)
    (folder / "history.png").unlink()
    snakemake(copy, "results/series/figures")
    assert all((folder / n).read_text() == n for n in ("my map.png", "drafts/notes.txt", ".hidden"))
    assert {name: (folder / name).read_bytes() for name in ours} == ours
    assert "my map" not in (copy / "results/series/provenance/figures.json").read_text()
    assert not list(folder.parent.glob("figures.*"))


@pytest.mark.slow
def test_a_run_from_another_folder_ends_in_its_own_project(copy, finished):
    """The other folder is a project too, as last year's would be."""
    edit(copy / "config/stocks/plain.yaml", "\ntitle:", "\nadvice: {beta: 1}\ntitle:")
    mine, late = (copy / "results/plain/figures" / name for name in ("mine.txt", "late.txt"))
    mine.write_text("early")
    # This rule saves two files while the run is under way, before the figures' last input is made.
    (copy / "Snakefile").write_text(
        f"include: {str(CHECKOUT / 'Snakefile')!r}\n"
        'rule save:\n    output: touch("saved")\n    priority: 9\n'
        f'    shell: "rm {mine}; echo new > {mine}; touch {late}"\n'
    )
    out = snakemake(finished, "all", "save", "-d", copy, snakefile=copy / "Snakefile").stdout
    assert re.search(r"plain: ABC .* at β 1\.", out)
    assert "The last run failed" not in (copy / "results/index.html").read_text(encoding="utf-8")
    assert (mine.read_text(), late.exists()) == ("new\n", True)


def test_our_own_old_figures_are_not_kept_when_their_record_is_lost(copy, monkeypatch):
    monkeypatch.chdir(copy)
    folder, tasks = Path("results/series/figures"), Wiring.load().tasks()
    Path("results/series/provenance/figures.json").unlink()
    (folder / "mine.txt").write_text("mine")
    before = contents(folder)
    (folder / "history.png").write_text("an older figure")
    own_files.set_aside(tasks, Freshness(tasks))
    shutil.rmtree(folder)
    do_jobs(copy, [str(folder)])
    assert own_files.put_back(tasks) == []
    assert contents(folder) == before


def test_own_files_outlast_a_run_that_died_and_a_new_figure_of_their_name(copy, monkeypatch):
    monkeypatch.chdir(copy)
    folder, tasks = Path("results/series/figures"), Wiring.load().tasks()
    (folder / "kobe.png").write_text("mine")
    own_files.set_aside(tasks, Freshness(tasks))
    shutil.rmtree(folder)
    (waiting,) = own_files.put_back(tasks)
    assert waiting.startswith("Your files from results/series/figures wait in results/series/")
    folder.mkdir()
    (folder / "kobe.png").write_text("new")
    assert own_files.put_back(tasks) == [
        "The earlier results/series/figures/kobe.png is now kobe_old.png."
    ]
    assert contents(folder) == {"kobe.png": b"new", "kobe_old.png": b"mine"}


@pytest.mark.slow
def test_a_name_that_snakemake_would_misread_stops_only_its_stock(tmp_path):
    bad = ("<b>cod", "a{b}", "index.html", "index.log", "two\nlines")
    good = ("cod.27.47d20", "a_b_", "age<3 (50%) #1; *", "clock", "index.stamp")
    project = write_project(tmp_path, **{name: {} for name in (*bad, *good)})
    out = snakemake(project, "--dry-run").stdout
    assert len(re.findall(r"(?m)^(?:local)?rule refuse:", out)) == len(bad)
    command(project, "fishref", "run", *(f"results/{name}/tables/history.csv" for name in good))
    assert all((project / "results" / name / "tables/history.csv").exists() for name in good)


def test_names_that_differ_only_in_case(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path, Cod={}, cod={}, ling={}))
    here = Project()
    assert list(here.stocks) == ["Cod", "cod", "ling"]
    assert "cod.yaml only in case" in here.warnings[0]
    monkeypatch.setattr(names, "ignores_case", lambda _: True)
    on_windows = Project()
    assert (list(on_windows.stocks), list(on_windows.errors)) == (["ling"], ["Cod", "cod"])


def test_init_takes_an_ices_code_and_refuses_what_another_system_could_not_hold(tmp_path, capsys):
    def init(name):
        return main(["init", str(tmp_path), "--assessment", str(SIMULATED), "--name", name])

    assert init("cod.27.47d20") == 0
    assert (tmp_path / "config/stocks/cod.27.47d20.yaml").exists()
    for name in ("COD.27.47D20", "aux", "cod.", "Studies", "index.html", "a/b", "..", "<b>"):
        assert init(name) == 1, name
    assert len(list(tmp_path.glob("*/*/*.yaml"))) == 2  # with the profile's
    assert "Windows does not allow a folder named `aux`" in capsys.readouterr().err


def test_a_folder_past_the_limit_is_refused(tmp_path):
    folder = copy_tables(tmp_path / "tables")
    for number in range(size_limits.FOLDER_FILES - len(list(folder.iterdir()))):
        (folder / f"{number}.pdf").touch()
    assert read_assessment(folder).at_age
    (folder / "one more.pdf").touch()
    with pytest.raises(InputError, match="2,001 files, more than the limit of 2,000"):
        read_assessment(folder)


@pytest.mark.parametrize("between", [",", " ", "\n", ",1,1\n"], ids=repr)
def test_too_many_cells_are_refused_before_one_is_built(tmp_path, monkeypatch, between):
    monkeypatch.setattr(size_limits, "TABLE_CELLS", 1000)
    monkeypatch.setattr(Sheet, "of", None)
    (tmp_path / "table.csv").write_text(between.join(["1"] * 1001))
    with pytest.raises(InputError, match="more than the limit of 1,000 cells"):
        read_assessment(tmp_path / "table.csv")


@pytest.mark.parametrize(("encoding", "printed"), [(None, "β – 年"), ("ascii", "beta - \\u5e74")])
def test_no_letter_is_printed_as_a_code_where_that_can_be_helped(encoding, printed):
    """Windows gives a pipe its code page, as the first line does here."""
    script = (
        "import sys; sys.stdout.reconfigure(encoding='ascii')\n"
        "from fishref.terminal import keep_every_letter\n"
        "keep_every_letter(); print('\\u03b2 \\u2013 \\u5e74')"
    )
    chosen = {"PYTHONIOENCODING": encoding} if encoding else {}
    out = subprocess.check_output([sys.executable, "-c", script], env=os.environ | chosen)
    assert out.decode().strip() == printed
