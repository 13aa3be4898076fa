"""A stage can use only what it and the schemas declare."""

import re

import pyarrow as pa
import pytest

from fishref import Fits, Result
from fishref.errors import UndeclaredError
from fishref.frameworks import FRAMEWORKS, every_stage
from fishref.frameworks.fra import reference_points
from fishref.runtime.code import PACKAGE, code_of
from fishref.runtime.wiring import Wiring
from fishref.stages import catalog, per_recruit
from fishref.stages.output import Output
from tests.helpers import ICES, write_project
from validation.reference import CHECKOUT

ROW = {"year": [2000], "sex": "all", "age": 1, "f": 0.2}


def stage_that(does):
    def run(config: object, fits: Fits):
        does(config, fits, out := Output())
        return Result(out)

    return run


@pytest.mark.parametrize(
    ("does", "message"),
    [
        (lambda config, fits, out: config.seed, "setting `seed`"),
        (lambda config, fits, out: getattr(config, "projection", None), "setting `projection`"),
        (lambda config, fits, out: config.pinned_shifts, "setting `scenarios`"),
        (lambda config, fits, out: config.model_dump(), "setting `seed`"),
        (lambda config, fits, out: dict(config), "setting `seed`"),
        (lambda config, fits, out: fits.ranked, "input `fitted_models`"),
        (lambda config, fits, out: fits["vpa_fit"], "input `vpa_fit`"),
        (
            lambda config, fits, out: out.add(
                "period_f_at_age", {"period": ["x"], "sex": "all", "age": 1, "f": 0.2}
            ),
            "output `period_f_at_age`",
        ),
        (lambda config, fits, out: out.add("f_at_age", ROW, z=0.5), "does not declare z"),
        (
            lambda config, fits, out: out.add("f_at_age", {"year": [2000]}),
            "lacks its columns sex, age, f",
        ),
        (
            lambda config, fits, out: out.add_rows("f_at_age", [ROW, {"year": 1}]),
            "lacks its columns",
        ),
        (lambda config, fits, out: out.hand_in("page", ""), "output `page`"),
    ],
)
def test_what_is_not_declared_is_an_error(run, monkeypatch, does, message):
    monkeypatch.setattr(per_recruit, "run", stage_that(does))
    with pytest.raises(UndeclaredError, match=message):
        run()["biology"]


@pytest.mark.parametrize(
    ("does", "message"),
    [
        (lambda config, *_: config.scenarios["s"].reason, "setting `reason`"),
        (lambda config, *_: config.scenarios["s"].control_rule, "its output `frozen_rules`"),
    ],
)
def test_a_part_of_a_block_and_a_promised_file_count_too(run, monkeypatch, does, message):
    monkeypatch.setattr(reference_points, "run", stage_that(does))
    with pytest.raises(UndeclaredError, match=message):
        run(scenarios={"s": {}})["kobe"]


def test_a_value_of_the_wrong_type_is_an_error_and_nothing_is_written(run, monkeypatch, tmp_path):
    wrong = stage_that(lambda config, fits, out: out.add("f_at_age", ROW | {"age": 1.5}))
    monkeypatch.setattr(per_recruit, "run", wrong)
    with pytest.raises(pa.ArrowInvalid, match=r"1\.5"):
        run()["f_at_age"]
    assert not list(tmp_path.rglob("biology.*"))


@pytest.fixture
def tasks(tmp_path, monkeypatch):
    """A job of every stage: nothing that a refused stock might need is ruled out."""
    monkeypatch.chdir(
        write_project(tmp_path, cod={"assessment": {"path": "none", "vpa": True}}, ices=ICES)
    )
    (tmp_path / "config/studies").mkdir()
    (tmp_path / "config/studies/mine.yaml").touch()
    return Wiring.load().tasks()


def test_every_key_is_some_stages_setting(tasks):
    for owners in (("cod", "ices"), ("studies/mine",)):
        own = [task for task in tasks if task.owner in owners]
        keys = set(type(own[0].config).model_fields) - {"empty_tables"}  # the run reads that
        assert keys <= {key for task in own for key in task.settings}


def test_every_module_and_data_file_is_in_some_stages_checksum():
    """Or a change to it would leave stale results. What only runs or inspects jobs is exempt."""
    stages = [*every_stage(), *catalog.STUDY, catalog.INDEX, catalog.empty_tables([], [])]
    used = {file for stage in stages for file in code_of(stage, FRAMEWORKS.values())}
    places = {path.relative_to(PACKAGE) for path in set(PACKAGE.rglob("[!_]*.*")) - used}
    exempt = {"analysis", "commands", "runtime", "steps", "tables", "__pycache__"}
    left = {place.as_posix() for place in places if not exempt & set(place.parts)}
    assert left == {
        "cli.py", "moved.py", "py.typed", "workspace.py", "config/project.py", "config/names.py",
        "terminal.py", "reporting/captions.py", "stages/work_limits.py", "frameworks/fra/check.py",
        # Records hold what these declare, and the schemas count table by table.
        "stages/catalog.py", "stages/pipeline.py", "frameworks/fra/stages.py",
        "frameworks/ices/stages.py", "frameworks/ices/tables.py",
    }  # fmt: skip


def test_every_stage_has_its_rule_and_reads_only_what_an_earlier_one_can_make():
    text = "".join(path.read_text("utf-8") for path in CHECKOUT.glob("workflow/rules/*.smk"))
    rules = re.findall(
        r'(?ms)^rule (\w+):.*?inputs\("(\w+)"\).*?outputs\("(\w+)"', text.replace("rule refuse", "")
    )
    names = {stage.name for stage in (*every_stage(), *catalog.STUDY, catalog.INDEX)}
    assert sorted(rules) == sorted((name,) * 3 for name in names)
    products = {stage.name: stage.products for stage in every_stage()}
    for framework in FRAMEWORKS.values():
        for place, stage in enumerate(framework.stages):
            later = {name for each in framework.stages[place:] for name in each.products}
            assert not later & set(stage.reads), stage.name
            assert set(stage.reads) <= {name for made in products.values() for name in made}
            assert stage.products == products[stage.name]


def test_finding_the_jobs_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path, stock={}))
    assert Wiring.load().tasks()
    assert [path.name for path in tmp_path.iterdir()] == ["config"]
