"""What reruns and what does not. The records decide, whatever Snakemake's own folder says."""

import os
import re
import shutil
from contextlib import chdir
from urllib.parse import quote

import pytest

from fishref import imports
from fishref.runtime.code import PACKAGE
from fishref.runtime.freshness import Freshness, why_stale
from fishref.runtime.wiring import Wiring
from tests.helpers import command, contents, copy_of_fishref, edit, pending, snakemake, stale
from validation.reference import CHECKOUT

pytestmark = pytest.mark.xdist_group("finished")
GATHERING = {"figures", "workbook", "explorer", "report_page"}
FROM_MSE = {"mse_part", "mse", "advice", "compare_rules", "draw_mse"} | GATHERING


def reasons(folder):
    with chdir(folder):
        freshness = Freshness(Wiring.load().tasks())
        return "\n".join(why_stale(freshness, freshness.stale()))


@pytest.fixture
def received(copy):
    """Results as from a colleague: without `.snakemake`, and with meaningless file times."""
    shutil.rmtree(copy / ".snakemake")
    for number, path in enumerate(sorted(copy.glob("results/**/*"), reverse=True)):
        os.utime(path, (1.5e9 + number,) * 2)
    return copy


def test_nothing_runs_when_nothing_changed_but_file_times_and_comments(received):
    os.utime(received / "results/plain/data/stock.parquet", (4e9, 4e9))  # from a wrong clock
    edit(received / "config/stocks/plain.yaml", "\ntitle:", "\n# a remark\ntitle:")
    assert "Nothing to be done" in snakemake(received).stdout


@pytest.mark.slow
@pytest.mark.parametrize("force", [["--forcerun", "index"], ["--force", "results/index.html"]])
def test_fresh_results_can_still_be_forced(copy, force):
    (copy / "logs/index.log").unlink(missing_ok=True)
    snakemake(copy, *force)
    assert (copy / "logs/index.log").exists()


def test_a_users_own_rule_all_runs_although_the_results_are_fresh(copy):
    (copy / "Snakefile").write_text(
        f"module fishref:\n    snakefile: {str(CHECKOUT / 'Snakefile')!r}\n    config: config\n"
        "use rule * from fishref exclude all\n\n"
        'rule all:\n    default_target: True\n    input: "results/index.html", "mine"\n'
        'rule mine:\n    output: touch("mine")\n'
    )
    snakemake(copy, snakefile=copy / "Snakefile")
    assert (copy / "mine").exists()


def test_a_changed_beta_list_leaves_fits_reference_points_and_other_stocks_alone(received):
    edit(received / "config/stocks/plain.yaml", "- 0.8", "- 0.7")
    assert (
        pending(received)
        == stale(received)
        == {
            "plain": {
                "projection",
                "plausibility",
                "headlines",
                "draw_projection",
            }
            | FROM_MSE
        }
    )


def test_a_changed_reason_only_rewrites_the_report(received):
    edit(received / "config/stocks/plain.yaml", "so on", "so forth")
    assert stale(received) == {"plain": {"report_page"}}


def test_another_scenario_in_the_lead_is_a_change(received):
    path = received / "config/stocks/plain.yaml"
    text = path.read_text(encoding="utf-8")
    best = text[text.index("  best:") : text.index("  =1+1")]
    path.write_text(text.replace(best, "") + best, encoding="utf-8")
    found = stale(received)["plain"]
    assert "scenarios" in found
    assert "fits" not in found


def test_a_changed_input_is_noticed_although_its_file_time_is_older(received):
    edit(received / "data files/M.csv", "2024,0.35", "2024,0.36")
    os.utime(received / "data files/M.csv", (1e9, 1e9))
    for path in received.glob("results/plain/**/*"):  # and the old results lie in the future
        os.utime(path, (4e9, 4e9))
    found = pending(received)
    assert list(found) == ["plain"]
    assert {"ingest", "fits", "reference_points"} <= found["plain"]


@pytest.mark.slow
def test_old_results_put_back_under_new_settings_are_remade(copy, finished):
    abc = "results/plain/tables/abc.csv"
    edit(copy / "config/stocks/plain.yaml", "- 0.8", "- 0.7")
    snakemake(copy, abc)
    new = (copy / abc).read_bytes()
    shutil.rmtree(copy / "results")
    shutil.copytree(finished / "results", copy / "results", copy_function=shutil.copy)
    assert "results/plain is out of date: the settings have changed" in snakemake(copy, abc).stdout
    assert (copy / abc).read_bytes() == new != (finished / abc).read_bytes()


@pytest.mark.slow
def test_a_table_from_another_run_is_not_mixed_in(copy, finished):
    """The first steps ran again with another input, and then the input was put back."""
    edit(copy / "data files/M.csv", "2024,0.35", "2024,0.36")
    snakemake(copy, "results/plain/tables/history.csv")
    found = pending(copy)["plain"]
    assert "ingest" not in found
    assert {"fits", "advice", "report_page"} <= found


def test_deleted_and_edited_files_are_remade_to_the_same_bytes(copy, finished):
    (copy / "results/plain/tables/rule_comparison.csv").unlink()
    (copy / "results/series/figures/history.png").unlink()
    (copy / "results/マイワシ/provenance/workbook.json").write_text("{")
    edit(copy / "results/studies/mine/report.html", "Summary", "Nothing")
    assert stale(copy)["series"] == {"figures", "report_page"}
    snakemake(copy, cores=2)
    for folder in ("plain/tables", "series/figures", "マイワシ/provenance"):
        assert contents(copy / "results" / folder) == contents(finished / "results" / folder)
    pages = "studies/mine/report.html", "plain/report.html", "plain/report.docx", "index.html"
    for page in (*pages, "plain/explorer.html"):
        assert (copy / "results" / page).read_bytes() == (finished / "results" / page).read_bytes()


def test_a_removed_stock_leaves_the_index_and_no_rule_asks_for_conda(copy):
    shutil.rmtree(copy / ".snakemake")
    (copy / "config/stocks/series.yaml").unlink()
    snakemake(copy, "--sdm", "conda", "--conda-base-path", copy / "no conda")
    index = (copy / "results/index.html").read_text(encoding="utf-8")
    assert "plain/report.html" in index
    assert "series" not in index


@pytest.mark.slow
def test_a_smaller_mse_leaves_no_record_of_the_parts_that_it_lost(copy):
    edit(copy / "config/stocks/plain.yaml", "replicates_per_job: 100", "replicates_per_job: 200")
    snakemake(copy, "results/plain/tables/mse.csv")
    assert [p.name for p in copy.glob("results/plain/provenance/mse_part*")] == ["mse_part_0.json"]


def test_forcing_a_rule_reruns_what_follows_it(copy):
    found = pending(copy, "--forcerun", "advice")
    assert found["plain"] == FROM_MSE - {"mse_part", "mse"}


@pytest.mark.parametrize(
    ("file", "stock", "study"),
    [
        ("reporting/figures/mse.py", {"draw_mse", "figures", "report_page"}, None),
        ("reporting/templates/style.css", {"explorer", "report_page"}, {"page"}),
        ("evaluation/mse.py", FROM_MSE, None),
        ("limit_study/grid.py", None, {"study", "figures", "workbook", "page"}),
        ("commands/check.py", None, None),
    ],
)
def test_changed_code_reruns_only_the_steps_that_use_it(copy, monkeypatch, file, stock, study):
    assert (PACKAGE / file).is_file()
    digest = imports._digest
    monkeypatch.setattr(
        imports,
        "_digest",
        lambda path, root: b"new" if path == PACKAGE / file else digest(path, root),
    )
    found = stale(copy)
    assert (found.get("plain"), found.get("studies/mine")) == (stock, study)


def test_a_changed_engine_reruns_the_simulations(copy, tmp_path):
    snakefile = copy_of_fishref(tmp_path)
    edit(next(tmp_path.glob("workflow/fishref/*/year.py")), "0.99", "0.98")
    assert {"projection", "mse_part"} <= pending(copy, snakefile=snakefile)["plain"]


def test_a_failed_stock_leaves_no_old_advice_on_the_index(copy):
    (copy / "config/stocks/series.yaml").unlink()
    edit(copy / "config/stocks/plain.yaml", "replicates_per_job: 100", "replicates_per_job: 200")
    edit(copy / "config/stocks/plain.yaml", "assessment: data files", "assessment: nowhere")
    assert snakemake(copy, "--keep-going", check=False).returncode == 1
    index = (copy / "results/index.html").read_text(encoding="utf-8")
    assert "<b>plain:</b> The last run failed" in index
    assert set(re.findall(r'href="(.*?)/report', index)) == {quote("マイワシ"), "studies/mine"}
    assert (copy / "results/plain/provenance/mse_part_1.json").exists()
    assert "index.html is out of date: the last run did not finish every stock." in reasons(copy)
    edit(copy / "results/index.html", "The last run failed", "All is well")
    assert "every stock; results/index.html was edited" in reasons(copy)


def test_snakemakes_report_refuses_results_that_are_out_of_date(copy):
    edit(copy / "config/stocks/plain.yaml", "- 0.8", "- 0.7")
    done = snakemake(copy, "all", "--report", "r.html", check=False)
    assert "Run the workflow first" in done.stdout
    assert not (copy / "r.html").exists()


@pytest.mark.slow
def test_results_under_another_name_are_stale_for_that_reason(copy):
    (copy / "results/series").rename(copy / "results/other")
    (copy / "config/stocks/series.yaml").rename(copy / "config/stocks/other.yaml")
    line = "results/other is out of date: it was made under another name.\n"
    assert line in snakemake(copy, "--dry-run").stdout
    assert "OUT OF DATE" in command(copy, "fishref", "explain", "results/other/report.html").stdout
