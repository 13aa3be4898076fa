"""The framework is chosen once, and one more needs no change outside `frameworks`."""

import ast
import re
import sys
from types import SimpleNamespace

import pytest

from fishref import Analysis, Result, Stock
from fishref.config.stock import StockConfig
from fishref.frameworks import FRAMEWORKS
from fishref.frameworks.fra import Fra
from fishref.runtime.code import PACKAGE
from fishref.stages import catalog
from fishref.stages.output import Output
from fishref.stages.stage import Stage
from fishref.tables import user_tables
from fishref.tables.schema import Table, number
from tests.helpers import QUICK

OUTSIDE = [path for path in PACKAGE.rglob("*.py") if "frameworks" not in path.parts]


def test_no_code_outside_the_frameworks_names_one_or_its_tables():
    own_tables = {name for name in user_tables() if name.startswith("ices_")}
    assert own_tables
    for path in OUTSIDE:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Constant):
                assert node.value not in {*FRAMEWORKS, *own_tables}, path


def test_the_key_framework_is_read_only_to_choose_it():
    reading = [p.name for p in OUTSIDE if re.search(r"\.framework\b", p.read_text("utf-8"))]
    assert sorted(reading) == ["project.py", "shared.py"]  # both hand it on to the index
    asking = [p.name for p in OUTSIDE if "cuts_below_target" in p.read_text("utf-8")]
    assert set(asking) <= {"rules.py", "ices.py", "points.py", "reference.py"}  # the rule's shape


def test_the_steps_only_load_call_and_store():
    lines = sum(len(path.read_bytes().splitlines()) for path in PACKAGE.glob("steps/*.py"))
    assert lines < 1500


def _mean_catch(stock: Stock) -> Result:
    out = Output()
    out.add("recent_catch", {"catch": [stock.history.catch[-3:].mean()]})
    return Result(out)


@pytest.fixture
def third(monkeypatch):
    """A framework with a stage and a table of its own, which shares only the reading."""
    schemas = {"recent_catch": Table("The recent catch", {"catch": number("biomass", "Its mean")})}
    module = SimpleNamespace(run=_mean_catch, TABLES=schemas)
    monkeypatch.setitem(sys.modules, "fishref.frameworks.third", module)

    class Third(Fra):
        name = "third"
        stages = (
            catalog.INGEST,
            Stage("recent", "frameworks.third:run", reads=["stock"], tables=["recent_catch"]),
        )
        schemas = ("frameworks.third:TABLES",)

    monkeypatch.setitem(FRAMEWORKS, "third", Third())
    monkeypatch.setattr(StockConfig, "chosen_framework", FRAMEWORKS["third"])
    user_tables.cache_clear()
    yield
    user_tables.cache_clear()


def test_a_third_framework_brings_its_own_stages_and_tables(third):
    analysis = Analysis(QUICK)
    assert list(analysis.stages) == ["ingest", "recent"]
    recent = analysis.table("history").catch.tail(3).mean()
    assert analysis.table("recent_catch").catch.item() == pytest.approx(recent)
    assert analysis.table("abc").empty
