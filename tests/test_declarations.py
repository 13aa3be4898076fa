"""A step can use only what its rule and the schemas declare."""

import sys

import pyarrow as pa
import pytest

from fishref.errors import UndeclaredError
from fishref.runtime.code import PACKAGE, files_behind
from fishref.runtime.snakefile import read_rules
from fishref.runtime.wiring import Wiring
from fishref.runtime.workers import Workers
from fishref.steps import per_recruit, reference_points
from tests.helpers import write_project

ROW = {"year": [2000], "sex": "all", "age": 1, "f": 0.2}


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda job: job.config.seed, "setting `seed`"),
        (lambda job: getattr(job.config, "projection", None), "setting `projection`"),
        (lambda job: job.config.pinned_shifts, "setting `scenarios`"),
        (lambda job: job.config.model_dump(), "setting `seed`"),
        (lambda job: dict(job.config), "setting `seed`"),
        (lambda job: job.table("history"), "input `history`"),
        (lambda job: job.add("kobe", ROW), "output `kobe`"),
        (lambda job: job.add("f_at_age", ROW, z=0.5), "does not declare z"),
        (lambda job: job.add("f_at_age", {"year": [2000]}), "lacks its columns sex, age, f"),
        (lambda job: job.add_rows("f_at_age", [ROW, {"year": 1}]), "lacks its columns"),
        (lambda job: job.hand_in("page", ""), "output `page`"),
    ],
)
def test_what_is_not_declared_is_an_error(run, monkeypatch, step, message):
    monkeypatch.setattr(per_recruit, "run", step)
    with pytest.raises(UndeclaredError, match=message):
        run()["biology"]


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda job: job.config.scenarios["s"].reason, "setting `reason`"),
        (lambda job: job.config.scenarios["s"].control_rule, "differ on frozen_rules"),
    ],
)
def test_a_part_of_a_block_and_a_promised_file_count_too(run, monkeypatch, step, message):
    monkeypatch.setattr(reference_points, "run", step)
    with pytest.raises(UndeclaredError, match=message):
        run(scenarios={"s": {}})["kobe"]


def test_a_value_of_the_wrong_type_is_an_error_and_nothing_is_written(run, monkeypatch, tmp_path):
    monkeypatch.setattr(per_recruit, "run", lambda job: job.add("f_at_age", ROW | {"age": 1.5}))
    with pytest.raises(pa.ArrowInvalid, match=r"1\.5"):
        run()["f_at_age"]
    assert not list(tmp_path.rglob("biology.*"))


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path, cod={}))
    (tmp_path / "config/studies").mkdir()
    (tmp_path / "config/studies/mine.yaml").touch()
    return Wiring.load().tasks()


def test_every_key_is_some_rules_setting(tasks):
    for owner in ("cod", "studies/mine"):
        own = [task for task in tasks if task.owner == owner]
        assert set(type(own[0].config).model_fields) <= {k for task in own for k in task.settings}


def test_every_module_and_data_file_is_in_some_steps_checksum(tasks):
    """Or a change to it would leave stale results. What only runs or inspects jobs is exempt."""
    used = files_behind({task.step.module for task in tasks})
    places = {path.relative_to(PACKAGE) for path in set(PACKAGE.rglob("[!_]*.*")) - used}
    left = {
        place.as_posix()
        for place in places
        if not {"commands", "runtime", "tables", "__pycache__"} & set(place.parts)
    }
    assert left == {
        "cli.py", "moved.py", "py.typed", "workspace.py", "config/project.py",
        "config/names.py", "terminal.py", "reporting/captions.py", "steps/work_limits.py",
    }  # fmt: skip


def test_reading_the_rules_starts_no_process_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path, stock={}))
    monkeypatch.setattr(Workers, "_start", None)
    monkeypatch.setattr(sys, "argv", ["fishref"])
    assert read_rules.__wrapped__()
    assert [path.name for path in tmp_path.iterdir()] == ["config"]
