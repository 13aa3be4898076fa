import pytest

from fishref import InputError
from fishref.config.project import Project
from fishref.config.stock import StockConfig
from fishref.settings.load import load

FILE = "title: マイワシ対馬暖流系群\nassessment: data\\my stock\nprojection:\n  betas: [1, 0.8]\n"


def stock_file(folder, content):
    path = folder / "stock.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load(path, StockConfig)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("indent", ["  ", "\u3000"])
def test_a_file_saved_on_windows(tmp_path, encoding, indent):
    config = stock_file(tmp_path, FILE.replace("  ", indent).replace("\n", "\r\n").encode(encoding))
    assert (config.title, config.assessment.path) == ("マイワシ対馬暖流系群", "data/my stock")
    assert config.projection.betas == [0.8, 1]


def test_yaml_keeps_what_was_meant(tmp_path):
    text = (
        "assessment: x\ntitle: 2020-01-01\nseed: 010\nscenarios:\n  2020:\n  no:\n    "
        "parameters: {curve: ri, a: 1, b: 5e-6}\n"
    )
    config = stock_file(tmp_path, text)
    assert (config.title, config.seed, list(config.scenarios)) == ("2020-01-01", 10, ["2020", "no"])
    assert config.scenarios["no"].parameters.b == 5e-6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "projection:\n  replicate: 5",
            r"line 3, projection.replicate: .*Did you mean `replicates`",
        ),
        ("projection: {betas: [-1]}", "line 2, projection.betas: -1 cannot be used"),
        ("projection: {years: 2000, replicates: 1000000}", "beyond the limit"),
        ("projection: {catch_change: {dwon: 0.1}}", "Did you mean `down`"),
        ("biology_years: [2017, 2015]", "earlier year first"),
        ("assessment: y", "line 2: The key `assessment` appears twice"),
        ("projection:\n\tyears: 3", "line 3.*spaces, not tabs"),
        ('title: "C:\\data"', "forward slashes"),
        ("title: !!python/object/apply:os.getcwd []", "only plain values"),
        ("scenarios: {../../up: {}}", "without slashes"),
        ("scenarios: {s: {select: {}, parameters: {curve: HS, a: 1, b: 1}}}", "not both"),
        ("scenarios: {s: {parameters: {curve: HS, a: 1}}}", "`b` is missing"),
        ("scenarios: {s: {parameters: {curve: HS, a: .nan, b: 1}}}", "parameters.a"),
        ("scenarios: {s: {control_rule: {sb_limit: 60%MSY}}}", "not a reference point"),
        ("scenarios: {s: {mixture: [{weight: 1}, {}]}}", "every model of the mixture"),
        ("recruitment: {regimes: {shifts: [[1990, 1992]], patterns: [ABA]}}", "a window for each"),
        ("units: {weight: kg}", "both units"),
        ("reference_points: {replicates: yes}", "reference_points.replicates"),
        (
            "a: &a [1,1,1,1,1,1,1,1,1,1]\n"
            + "".join(
                f"{q}: &{q} [{f'*{p},' * 10}]\n" for p, q in zip("abcdef", "bcdefg", strict=True)
            ),
            "more than the limit of 100,000 values",
        ),
    ],
)
def test_a_bad_setting_is_named_with_its_line_and_remedy(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        stock_file(tmp_path, f"assessment: x\n{text}\n")


def test_the_assessment_is_required(tmp_path):
    with pytest.raises(InputError, match="`assessment` is missing"):
        stock_file(tmp_path, "")


def test_project_settings_apply_unless_the_stock_has_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (stocks := tmp_path / "config" / "stocks").mkdir(parents=True)
    (tmp_path / "config" / "config.yaml").write_text("seed: 5\nlanguage: ja\n")
    for name, text in {"a": "", "b": "seed: 6", "bad": "sead: 6", "..": "", "{x}": ""}.items():
        (stocks / f"{name}.yaml").write_text(f"assessment: x\n{text}")
    project = Project({"language": "en"})
    assert {n: (c.seed, c.language) for n, c in project.stocks.items()} == {
        "a": (5, "en"),
        "b": (6, "en"),
    }
    assert set(project.errors) == {"bad", "_x_"}
