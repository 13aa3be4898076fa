"""A Stock Synthesis model that manages by a proxy, or whose curve supports no MSY."""

import re

import pytest

from fishref import Analysis, read_assessment
from fishref.tables.stored_stock import read_stock, write_stock
from tests.synthesis_report import Model
from validation.corpus import CORPUS
from validation.plausibility import stock_run

SMALL = {
    "reference_points": {"replicates": 100},
    "projection": {"replicates": 200, "betas": [0.8], "years": 13},
    "diagnostics": {"bootstraps": 0},
    "mse": {"pairs": []},
}
FOUND = "find_Fmsy_to_maximize_dead_catch"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """Writes a report with an SPR target of 45% and a biomass target of 35%."""
    texts = {}

    def make(steepness, basis, msy_at=None, has_targets=True, old_labels=False):
        path = tmp_path_factory.mktemp("report") / "Report.sso"
        if steepness not in texts:
            Model(shape={"SR_BH_steep": steepness}).write(path)
            texts[steepness] = path.read_text()
        text, h = texts[steepness], steepness
        b0 = float(re.search(r"SSB_unfished (\S+)", text)[1])
        ssb = {"SPR": b0 * (4 * h * 0.45 - (1 - h)) / (5 * h - 1), "Btgt": 0.35 * b0}
        lines = [f"SSB_{name} {value}" for name, value in ssb.items() if has_targets]
        if msy_at:
            text = re.sub(r"SSB_MSY \S+", f"SSB_MSY {ssb[msy_at]}", text)
            lines += ["SPR_MSY 0.45"] * (msy_at == "SPR")
        lines += [f"MSY_basis:_{basis}"] * bool(basis)
        text = text.replace(f"MSY_basis:_{FOUND}", "\n".join(lines))
        path.write_text(text.replace("SSB_SPR ", "SSB_SPRtgt ") if old_labels else text)
        return str(path)

    return make


@pytest.mark.parametrize(
    ("features", "target", "why"),
    [
        ((0.7, FOUND), "", ""),
        ((0.95, FOUND), "", ""),
        ((0.7, "set_Fmsy=Fspr", "SPR"), "F45%SPR", "proxy"),
        ((0.7, "", "SPR"), "F45%SPR", "proxy"),
        ((0.7, "set_Fmsy=Fbtgt", "Btgt"), "0.35B0", "proxy"),
        ((1.0, "set_Fmsy=Fspr", "SPR"), "F45%SPR", "proxy"),
        ((1.0, FOUND), "F45%SPR", "no_msy"),
        ((0.99, FOUND), "F45%SPR", "no_msy"),
        ((0.99, "calculate_FMSY", None, True, True), "F45%SPR", "no_msy"),
        ((1.0, FOUND, None, False), "F40%SPR", "assumed"),
    ],
)
def test_the_models_own_target_is_read_and_stored(report, tmp_path, features, target, why):
    write_stock(read_assessment(report(*features)), tmp_path / "stock.parquet")
    reported = read_stock(tmp_path / "stock.parquet").reported
    assert (reported.target, reported.target_basis) == (target, why)


def rule_of(path, **given):
    scenarios = {"assessment": {"control_rule": given}}
    analysis = Analysis({"assessment": path, "scenarios": scenarios} | SMALL)
    b0 = analysis.table("reference_points").set_index("name").ssb["B0"]
    return analysis.table("control_rules").iloc[0], b0


@pytest.mark.parametrize(
    ("features", "basis", "depletion"),
    [((1.0, FOUND), "F45%SPR", 0.45), ((0.7, "set_Fmsy=Fbtgt", "Btgt"), "0.35B0", 0.35)],
)
def test_the_rule_follows_that_target(report, features, basis, depletion):
    path = report(*features)
    rule, b0 = rule_of(path)
    assert (rule.f_basis, rule.target_basis, rule.sb_ban) == (basis, basis, 0)
    assert (rule.sb_target / b0, rule.sb_limit / b0) == pytest.approx((depletion, 0.1), rel=1e-4)


def test_the_stock_files_f_replaces_it_and_a_threshold_alone_does_not(report):
    path = report(0.7, "set_Fmsy=Fspr", "SPR")
    rule, _ = rule_of(path, f_multiplier="MSY")
    assert (rule.f_basis, rule.limit_basis) == ("MSY", "0.6MSY")
    rule, _ = rule_of(path, sb_limit="0.2B0")
    assert (rule.f_basis, rule.limit_basis) == ("F45%SPR", "0.2B0")


@pytest.mark.slow
def test_page_one_says_so(report, no_drawing):
    with stock_run(assessment=report(1.0, FOUND), **SMALL) as run:
        page = run.file("page").read_text(encoding="utf-8")
    assert page.index("cannot support an MSY, so the target F is") < page.index("Main risk.")


@pytest.mark.reference
@pytest.mark.parametrize(
    ("name", "year", "ofl"), [("ss_ebspcod", 2025, 150_990), ("ss_aipcod", 2027, 20_838.3)]
)
def test_one_line_gives_an_abc_near_the_models_own_ofl(name, year, ofl):
    analysis = Analysis({"assessment": str(CORPUS / name)})
    lead = analysis.table("abc").query("beta == 0.8").iloc[0]
    assert (lead.scenario, lead.year) == ("assessment", year)
    assert 0.5 * ofl < lead.abc <= 1.35 * ofl
    forecast = analysis.stock.reported.forecast
    assert forecast["ofl"][forecast["year"].index(year)] == ofl


@pytest.mark.reference
@pytest.mark.parametrize("name", ["ss_ebspcod", "ss_aipcod"])
def test_the_highest_yield_of_a_flat_curve_fails_against_the_forecast(name):
    scenarios = {"assessment": {"control_rule": {"f_multiplier": "MSY"}}}
    analysis = Analysis({"assessment": str(CORPUS / name), "scenarios": scenarios} | SMALL)
    assert not analysis.table("plausibility").set_index("check").passed["abc_against_forecast"]
