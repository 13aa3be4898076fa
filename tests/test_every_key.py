"""Each key of the stock file changes every table that it should, or is refused."""

import copy
from contextlib import chdir

import pandas as pd
import pytest
import yaml

from fishref import read_assessment
from fishref.config.stock import StockConfig
from fishref.errors import InputError, SettingError
from tests.helpers import SIMULATED, copy_tables, edit, with_varying_biology
from tests.reuse import ReusingRun

GIVEN = {"curve": "HS", "a": 0.02, "b": 150_000, "sd": 0.3, "rho": 0.2}
BASE = {
    "assessment": {"path": str(SIMULATED)},
    "recruitment": {"curves": ["HS", "BH"]},
    "diagnostics": {"bootstraps": 10, "msy_bootstraps": 3, "msy_replicates": 10},
    "scenarios": {"s": {"select": {"curve": "HS", "loss": "L2", "autocorrelation": "none"}}},
    "reference_points": {"replicates": 30},
    "projection": {"replicates": 30, "years": 14, "betas": [0.8, 1.6]},
    "mse": {"replicates": 30, "inner_replicates": 5},
    "reference_periods": [[1990, 1992]],
    "fleets": {"f_cuts": {"all": [0]}, "replicates": 5},
    "steepness": {"simulations": 0, "values": [0.8]},
}

MANAGED = "projection abc mse advice"
FUTURE = f"{MANAGED} projection_current_f"
RULE = f"control_rules rule_curve {MANAGED}"
CURVE = f"scenarios reference_points yield_curve control_rules {FUTURE} plausibility fleet_options"
EQUILIBRIA = f"{CURVE} f_ratios period_curves management_quantities"
FITTED = f"sr_models sr_bootstrap msy_uncertainty {EQUILIBRIA}"
PAIRS = f"sr_data per_recruit steepness_profile {FITTED}"
DYNAMICS = EQUILIBRIA.removeprefix("scenarios ") + " msy_uncertainty"
BIOLOGY = f"biology per_recruit {DYNAMICS}"
FISHING = "per_recruit reference_points f_ratios control_rules fleet_options " + FUTURE
PAGE = "page"
TITLE = "explorer"
UNUSED = "input_notes"
"""An input that has no use for the key says so."""

SERIES = {"assessment": {"path": "series.csv", "recruitment_age": 0}, "fleets": None}
PARAMETERS = {"scenarios.s": {"parameters": GIVEN}}
REGIMES = {"recruitment.regimes.shifts": [[1985, 1985], [2000, 2000]], "scenarios.s": {}}
MIXTURE = {
    "scenarios.s": {
        "mixture": [{"select": {"loss": "L2"}, "weight": 1}, {"parameters": GIVEN, "weight": 1}]
    }
}
TWO = {"scenarios.t": {"parameters": GIVEN}}
PAIR = TWO | {"mse.pairs": [{"truth": "s", "assumed": "s"}]}
BAND = {"projection.catch_change": {"down": 0.02, "up": 0.02}}
CARRY = {"projection.carry_over": {"reserve": 0.1, "limit": 0.3}}
PRINTED = {"scenarios.s.printed.MSY": {"ssb": 1, "catch": 1, "f_multiplier": 1}}
CATCH_CONTROL = {"fleets.catch_cuts": {"all": [0]}}
HIGH_LIMIT = {"scenarios.s.control_rule": {"sb_limit": 500_000}}
VARYING = {"assessment.path": "varying"}
SELECTIVITY = f"biology per_recruit reference_points {RULE}"
BIAS = {"steepness.simulations": 3, "steepness.true_values": [0.75]}
OTHER = {"rules": {"r": {}}}
SEARCH = {"rule_search": {"betas": [1], "limits": [1], "catch_changes": [None], "replicates": 10}}
VPA = {
    "assessment": {
        "path": "vpa",
        "vpa": {"indices": {"r": {"kind": "Nm", "ages": [0, 1]}, "eggs": "SSB", "trawl": "B"}},
    },
    "vpa_diagnostics": {"bootstraps": 2, "peels": 1, "m_factors": []},
}
MANAGER = {"mse": {"manager": "vpa", "replicates": 3, "inner_replicates": 3, "truths": {"r": {}}}}
GROUPED = {"kind": "SSB", "sd_group": 1}
RIDGE = {"last_f": "all_ages", "ridge": {"share": 0.5}}
VPA_KEYS = {
    "enabled": (False, {}),
    "last_f": ("all_ages", {}),
    "recent_years": ([2010, 2012], {}),
    "average": ("median", {}),
    "selectivity": ([1] * 6, {}),
    "selectivity_scale": ("sum", {}),
    "update_from": ("f", {}),
    "alpha": (0.8, {}),
    "catch_timing": (0.2, {}),
    "least_catch": (50, {}),
    "rising_plus_group": ("follow", {}),
    "recruits": ({2024: 5000}, {}),
    "objective": ("likelihood", {}),
    "start": ([0.5], {"estimate": False}),
    "estimate": (False, {}),
    "skipped_years": ([2022], {}),
    "mean_f_years": ({0: [2022, 2023]}, {}),
    "year_ahead": ("unfished", {"indices.trawl": {"kind": "Bm", "ages": [2, 5]}}),
    "index_maturity": ({year: [0, 0, 0, 1, 1, 1] for year in range(1965, 2025)}, {}),
    **{
        f"indices.r.{key}": (value, {"objective": "likelihood", "indices.eggs": GROUPED})
        for key, value in {
            "kind": "B", "ages": 0, "years": [2010, 2024], "timing": 0.9, "fishing": 0, "weight": 3,
            "power": 0.5, "q": 0.01, "sd_group": 1, "use": False,
            "subtract": {2023: 100, 2024: 100},
        }.items()
    },
    **{
        f"ridge.{key}": (value, RIDGE)
        for key, value in {
            "share": 0.8, "penalty": "f_change", "power": 3, "ages": [1], "eta": 0.9,
        }.items()
    },
    "ridge.eta_ages": ([2], RIDGE | {"ridge.eta": 0.9}),
    "ridge.choose_by": ("f", {"ridge": {"share": "choose"}}),
}  # fmt: skip


class Refused(str):
    """Words that the refusal must hold."""


def selections(prefix, context, tables):
    """The keys of a `select`, each away from the context's own choice."""
    regimes = {"recruitment.regimes": {"shifts": [[1985, 1986], [2000, 2000]]}}
    plain, split = (
        context | {prefix: {"loss": "L2", "curve": "HS"}} | more for more in ({}, regimes)
    )
    changes = {"curve": "BH", "loss": "L1", "autocorrelation": "none"}
    in_regimes = {"shifts": [1986, 2000], "pattern": "ABC", "regime": "B"}
    return {
        f"{prefix}.{key}": (value, tables, where)
        for where, keys in ((plain, changes), (split, in_regimes))
        for key, value in keys.items()
    }


def parameters(prefix, context, tables):
    changes = {"curve": "Mesnil", "a": 0.03, "b": 200_000, "sd": 0.5, "rho": 0.6}
    found = {f"{prefix}.{key}": (value, tables, context) for key, value in changes.items()}
    shaped = context | {prefix: GIVEN | {"curve": "RI_power", "b": 1e-6, "c": 1.2, "d": 1.5}}
    found |= {f"{prefix}.{key}": (2, tables, shaped) for key in "cd"}
    return found | {f"{prefix}.last_residual": (1, f"scenarios {FUTURE}", context)}


# key: (a new value, the tables that must change, other settings that the key needs)
ICES = dict.fromkeys(("reference_periods", "fleets", "steepness", "projection.betas"))
ICES |= dict.fromkeys(("diagnostics.msy_bootstraps", "diagnostics.msy_replicates"))
ICES |= {"framework": "ices", "reference_points.years": 40, "scenarios.s": {}}
SHEET = "ices_reference_points ices_catch_scenarios"
NO_FLEETS = {"fleets": None}
VARIED = "reference_points yield_curve msy_uncertainty projection mse"

KEYS = {
    "seed": (2, f"sr_bootstrap reference_points {FUTURE} fleet_intervals steepness_bias", BIAS),
    "language": ("ja", PAGE),
    "title": ("Another title", PAGE),
    "scenarios.s.title": ("A titled scenario", PAGE),
    "rules.r.title": ("A titled rule", TITLE, OTHER),
    "mse.truths.r.title": ("A titled truth", TITLE, VPA | MANAGER),
    "source": ("Another source", PAGE),
    "remarks": ("A remark", PAGE),
    "simulated": (True, PAGE),
    "assessment.path": ("series.csv", "history"),
    "assessment.format": ("synthesis", UNUSED),
    "assessment.years": ([1965, 2015], f"history {PAIRS}"),
    "assessment.catch_equation": ("pope", f"per_recruit {DYNAMICS}"),
    "assessment.plus_group": (False, f"per_recruit {DYNAMICS}"),
    "assessment.plus_group_weight": ("first_age", UNUSED, SERIES),
    "assessment.f_before_spawning": (0.3, f"history {PAIRS}"),
    "assessment.m_before_spawning": (0.3, f"history {PAIRS}"),
    "assessment.recruitment_age": (2, "sr_data sr_models", SERIES),
    "assessment.stock_id": ("COD", UNUSED, SERIES),
    "assessment.decimal": (",", Refused("is not a number")),
    "assessment.encoding": ("utf-32", Refused("utf-32")),
    **{
        f"assessment.vpa.{key}": (
            value,
            "history",
            VPA | {f"assessment.vpa.{k}": v for k, v in more.items()},
        )
        for key, (value, more) in VPA_KEYS.items()
    },
    **{
        f"vpa_diagnostics.{key}": (
            value,
            table,
            VPA | {"assessment.vpa.indices.r.power": "estimate"},
        )
        for key, (value, table) in {
            "peels": (2, "vpa_mohn vpa_retrospective"),
            "hold_power": (False, "vpa_mohn"),
            "m_factors": ([2], "vpa_sensitivity"),
            "bootstraps": (5, "vpa_bootstrap"),
            "method": ("catch", "vpa_bootstrap vpa_abc"),
            "carried": (1, "vpa_abc vpa_projection"),
        }.items()
    },
    "mse.manager": ("vpa", "mse mse_estimates", VPA),
    **{
        f"mse.{key}": (value, "mse mse_estimates", VPA | MANAGER | (TWO if "scen" in key else {}))
        for key, value in {
            "observation.catch_cv": 0.3,
            "observation.index_sd": 0.5,
            "refit_every": 3,
            "truths.r.scenario": "t",
            "truths.r.m_factor": 1.2,
            "truths.r.unreported_catch": 0.2,
            "truths.r.catchability_drift": 0.02,
            "truths.r.index_power": 0.5,
        }.items()
    },
    "units.numbers": (
        "thousand",
        f"history {PAIRS}".replace(" per_recruit", ""),
        {"units": {"numbers": "million", "weight": "g"}},
    ),
    "units.weight": ("kg", f"history {PAIRS}", {"units": {"numbers": "million", "weight": "g"}}),
    "units.biomass": ("kt", "history sr_data sr_models", SERIES),
    "biology_years": ([1990, 1992], BIOLOGY),
    **{f"{name}_years": ([1990, 1992], BIOLOGY, VARYING) for name in ("weight", "maturity", "m")},
    "selectivity_years": ([1990, 1992], SELECTIVITY),
    "biology.selectivity": ([0, 1, 1, 1, 1, 1], SELECTIVITY),
    "biology.f_current_spr": (0.2, FISHING),
    "biology.yield_weight": ("spawning", BIOLOGY, VARYING),
    "assessment.start_from_forecast": (True, FUTURE, {"assessment.years": [1965, 2015]}),
    "f_current_years": ([1990, 1992], FISHING),
    "biology.weight": (80, BIOLOGY),
    "biology.catch_weight": (80, BIOLOGY),
    "biology.maturity": ([0, 1, 1, 1, 1, 1], BIOLOGY),
    "biology.m": (0.3, BIOLOGY),
    "biology.f_current": (0.3, FISHING),
    "biology.density_dependent": (["weight"], f"biology_notes rule_curve {DYNAMICS}"),
    "recruitment.years": ([1980, 2024], PAIRS),
    "recruitment.exclude": ([1985, 1986, 1987], PAIRS),
    "recruitment.weights": ({1985: 0, 1986: 4}, PAIRS),
    "recruitment.hatchery": (dict.fromkeys(range(1965, 2025), 500), PAIRS),
    "recruitment.curves": (["HS"], "sr_models sr_skill"),
    "recruitment.mesnil_smoothness": (
        1,
        FITTED,
        {"recruitment.curves": ["Mesnil"], "scenarios.s": {}},
    ),
    "recruitment.curve_gives": ("median", f"msy_uncertainty {EQUILIBRIA}"),
    "recruitment.regimes.shifts": (
        [[1990, 1990]],
        f"shift_test {FITTED}",
        {
            "scenarios.s": {"select": {"pattern": "AB"}},
            "recruitment.regimes.shifts": [[2000, 2000]],
        },
    ),
    "recruitment.regimes.scan": (
        True,
        "sr_models",
        {"recruitment.curves": ["HS"], "recruitment.regimes.min_length": 19},
    ),
    "recruitment.regimes.patterns": (["ABC"], FITTED, REGIMES),
    "recruitment.regimes.shared": (["b"], FITTED, REGIMES),
    "recruitment.regimes.min_length": (
        16,
        "sr_models",
        {"recruitment.regimes.shifts": [[2007, 2012]]},
    ),
    "diagnostics.bootstraps": (12, "sr_bootstrap sr_bootstrap_draws"),
    "diagnostics.msy_bootstraps": (5, "msy_uncertainty"),
    "diagnostics.msy_replicates": (20, "msy_uncertainty"),
    **selections("scenarios.s.select", {}, EQUILIBRIA),
    **parameters(
        "scenarios.s.parameters", PARAMETERS, CURVE.replace(" fleet_options", " fleet_intervals")
    ),
    **selections("scenarios.s.mixture.0.select", MIXTURE, "scenarios reference_points projection"),
    **parameters(
        "scenarios.s.mixture.1.parameters", MIXTURE, "scenarios reference_points projection"
    ),
    "scenarios.s.mixture.0.weight": (3, CURVE, MIXTURE),
    "scenarios.s.deviations": (
        "resample",
        f"reference_points {FUTURE} msy_uncertainty fleet_intervals",
    ),
    "scenarios.s.curve_gives": ("median", f"msy_uncertainty {EQUILIBRIA}"),
    "scenarios.s.reason": ("A reason", PAGE),
    "scenarios.s.control_rule.f_multiplier": (0.7, f"kobe {RULE}"),
    "scenarios.s.control_rule.f_at_age": (0.2, f"kobe {RULE}"),
    "scenarios.s.control_rule.sb_target": (
        400_000,
        "control_rules kobe projection mse advice plausibility",
    ),
    "scenarios.s.control_rule.sb_limit": (400_000, f"{RULE} plausibility"),
    "scenarios.s.control_rule.sb_ban": (100_000, RULE, HIGH_LIMIT),
    "scenarios.s.printed.MSY.ssb": (2, "printed_points", PRINTED),
    "scenarios.s.printed.MSY.catch": (2, "printed_points", PRINTED),
    "scenarios.s.printed.MSY.f_multiplier": (2, "printed_points", PRINTED),
    "reference_points.replicates": (50, f"reference_points {RULE} msy_uncertainty"),
    "reference_points.years": (30, f"reference_points convergence {RULE} msy_uncertainty"),
    "reference_points.extra": (["0.33B0"], "reference_points"),
    "reference_points.athl_probability": (0.9, "reference_points"),
    "reference_points.athl_years": (5, "reference_points"),
    "reference_points.hatchery_recruits": (500, "reference_points reference_f_at_age"),
    "projection.replicates": (50, FUTURE.replace(" mse", "")),
    "projection.years": (15, "projection projection_current_f mse"),
    "projection.rule_starts": (2026, f"{MANAGED} largest_beta"),
    "projection.betas": ([0.5], f"{MANAGED} largest_beta robustness"),
    "projection.beta_by_year": ({2027: 0.2}, MANAGED),
    "projection.fixed_catch": ({2025: 50_000}, FUTURE),
    "projection.fixed_f": ({2025: 0.2}, FUTURE),
    "projection.fixed_recruits": ({2025: 9000}, FUTURE),
    "projection.hatchery_recruits": (500, FUTURE),
    "projection.catch_change.down": (0.2, "projection mse", BAND),
    "projection.catch_change.up": (0.2, "projection mse", BAND),
    "projection.catch_change.until": (2028, "projection mse", BAND),
    "projection.carry_over.reserve": (0.2, "projection mse", CARRY),
    "projection.carry_over.limit": (0.01, "projection mse", CARRY),
    "projection.lag": (2, MANAGED, HIGH_LIMIT),
    "projection.starting_numbers.cv": (0.3, FUTURE),
    "projection.starting_numbers.correlation": (
        0.9,
        FUTURE,
        {"projection.starting_numbers.cv": 0.3},
    ),
    "projection.starting_numbers.states": ("states.csv", FUTURE),
    **{
        f"projection.{error}.{key}": (0.6, "projection mse", {f"projection.{error}.cv": 0.2})
        for error in ("assessment_error", "implementation_error")
        for key in ("cv", "rho")
    },
    "mse.pairs.0.truth": ("t", "mse robustness largest_beta", PAIR),
    "mse.pairs.0.assumed": ("t", "mse robustness largest_beta", PAIR),
    "mse.replicates": (50, "mse robustness"),
    "mse.inner_replicates": (10, "mse robustness"),
    "mse.replicates_per_job": (150, Refused("hundreds")),
    "framework": ("ices", f"{SHEET} per_recruit {FUTURE}", ICES | {"framework": "fra"}),
    "ices.fbar_ages": ([0, 1], f"{SHEET} ices_history per_recruit", ICES),
    "ices.blim": (100_000, f"{SHEET} ices_blim ices_status risk mse_risk", ICES),
    "ices.large_year_class": (0.1, "ices_blim", ICES),
    "ices.sigma": (0.9, f"{SHEET} {MANAGED}", ICES),
    "ices.bpa": (900_000, f"{SHEET} {MANAGED}", ICES),
    "ices.btrigger": (900_000, f"{SHEET} {MANAGED}", ICES),
    "ices.fmsy": (0.1, f"{SHEET} {MANAGED}", ICES),
    **{f"ices.{key}": (0.25, SHEET, ICES) for key in ("fmsy_lower", "fmsy_upper", "fpa", "flim")},
    "ices.recruitment_years": ([1985, 1999], "ices_interim ices_catch_scenarios abc", ICES),
    "ices.previous_advice": (1000, "ices_catch_scenarios", ICES),
    "simulation.resample": (["selectivity"], f"{VARIED} projection_current_f", NO_FLEETS),
    "simulation.advice_error.sd": (0.3, VARIED, NO_FLEETS),
    "simulation.advice_error.rho": (0.9, VARIED, NO_FLEETS | {"simulation.advice_error.sd": 0.3}),
    "scenarios.s.average": (True, f"sr_average scenarios reference_points {FUTURE}"),
    "scenarios.s.trim": (0.5, f"scenarios reference_points {FUTURE}"),
    "reference_points.with_rule": (True, "reference_points"),
    "advice.beta": (1.6, "advice plausibility"),
    "advice.after_years": (3, "advice largest_beta robustness"),
    "advice.p_above_target": (0, "advice largest_beta robustness", {"advice.p_above_limit": 0}),
    "advice.p_above_limit": (0, "advice largest_beta robustness", {"advice.p_above_target": 0}),
    **{f"risk.{name}": ([2030, 2031], "risk mse_risk") for name in ("short", "middle", "long")},
    **{
        f"rules.r.{key}": (value, "risk mse_risk rule_comparison rule_robustness", OTHER | more)
        for key, (value, more) in {
            "beta": (0.5, {}),
            "f_multiplier": ("F0.1", {}),
            "sb_limit": ("0.9B0", {}),
            "sb_ban": (100_000, {"rules.r.sb_limit": 500_000}),
            "beta_by_year": ({2027: 0.2}, {}),
            "fixed_catch": ({2028: 50_000}, {}),
            "constant_catch.years": (3, {}),
            "constant_catch.catch": (50_000, {"rules.r.constant_catch.years": 3}),
            **{
                f"catch_change.{key}": (value, {"rules.r.catch_change": {"down": 0.02, "up": 0.02}})
                for key, value in {"down": 0.2, "up": 0.2, "until": 2028}.items()
            },
            **{
                f"carry_over.{key}": (0.01, {"rules.r.carry_over": {"reserve": 0.1, "limit": 0.3}})
                for key in ("reserve", "limit")
            },
        }.items()
    },
    **{
        f"rule_search.{key}": (value, "rule_search", SEARCH | (TWO if key == "scenario" else {}))
        for key, value in {
            "enabled": False,
            "scenario": "t",
            "betas": [0.5],
            "limits": [3],
            "catch_changes": [0.05],
            "replicates": 20,
        }.items()
    },
    "reference_periods": ([[2000, 2002]], "f_ratios period_curves period_f_at_age"),
    "fleets.featured.f": (
        {"all": 0.3},
        "fleet_options fleet_worms",
        {"fleets.f_cuts.all": [0.3, 0]},
    ),
    "fleets.featured.catch": ({"all": 1}, Refused("not among the combinations")),
    "fleets.scenario": ("t", "fleet_options fleet_intervals fleet_worms", TWO),
    "fleets.catch_cuts": ({"all": [1000]}, "fleet_options fleet_intervals"),
    "fleets.f_cuts": ({"all": [0.1]}, "fleet_options fleet_intervals"),
    "fleets.catch": ({"all": 50_000}, "fleet_options fleet_intervals", CATCH_CONTROL),
    "fleets.years": ([2030], "fleet_options fleet_intervals"),
    **{f"fleets.criteria.{key}": (1000, "fleet_options") for key in ("ssb", "biomass", "catch")},
    "fleets.replicates": (8, "fleet_intervals fleet_worms"),
    "fleets.series": ("series.csv", "fleet_intervals", {"recruitment.years": [1980, 2024]}),
    "steepness.enabled": (
        False,
        "management_quantities yield_lost dynamic_b0 steepness_bias",
        BIAS,
    ),
    "steepness.scenario": ("t", "management_quantities dynamic_b0", TWO),
    "steepness.values": ([0.7], "management_quantities yield_lost"),
    "steepness.sds": ([0.2], "management_quantities"),
    "steepness.regimes": ([[1990, 2000]], "management_quantities"),
    "steepness.spr0": (100, "steepness_profile", SERIES),
    "steepness.true_values": ([0.6], "steepness_bias", BIAS),
    "steepness.simulations": (5, "steepness_bias", BIAS),
    "steepness.observation_sd": (0.4, "steepness_bias", BIAS),
}


def leaves(node, definitions, path=()):
    """Each key that holds a value, with `*` for a name or a place in a list."""
    if "$ref" in node:
        node = definitions[node["$ref"].rpartition("/")[2]]
    inner = [(each, ()) for each in node.get("anyOf", [])]
    inner += [(each, (key,)) for key, each in node.get("properties", {}).items()]
    for each in (
        node.get("items"),
        node.get("additionalProperties"),
        *node.get("patternProperties", {}).values(),
    ):
        if isinstance(each, dict) and "$ref" in each:
            inner.append((each, ("*",)))
    found = {key for each, step in inner for key in leaves(each, definitions, path + step)}
    return {key for key in found if key != ".".join(path)} or {".".join(path)}


def test_no_key_is_left_out():
    schema, named = StockConfig.model_json_schema(), {"s", "r", "MSY", "0", "1"}
    tried = {".".join("*" if part in named else part for part in key.split(".")) for key in KEYS}
    assert tried == leaves(schema, schema["$defs"]) - {"empty_tables"}  # which changes no table


def overlaid(changes):
    settings = copy.deepcopy(BASE)
    for key, value in changes:
        *above, last = (int(part) if part.isdigit() else part for part in key.split("."))
        place = settings
        for part in above:
            place = place[part] if isinstance(part, int) else place.setdefault(part, {})
        place[last] = copy.deepcopy(value)
    return yaml.safe_dump(settings, sort_keys=False)


def for_the_vpa(folder):
    """The simulated tables with an index named `r`, and a plus group that was once younger."""
    edit(copy_tables(folder) / "index.csv", "larvae", "r")
    catch = pd.read_csv(folder / "caa.csv", comment="#", index_col="year")
    catch.loc[:1966, "4"] += catch.loc[:1966, "5+"]
    catch.loc[:1966, "5+"] = None
    catch.to_csv(folder / "caa.csv")


def with_a_year_ahead(folder):
    """The biology and the index `trawl` run a year beyond the catch."""
    for name in ("M", "waa", "maa", "index"):
        table = pd.read_csv(folder / f"{name}.csv", comment="#", index_col="year")
        table.loc[2025] = table.loc[2024, ["trawl"] if name == "index" else slice(None)]
        table.to_csv(folder / f"{name}.csv")


@pytest.fixture(scope="module")
def run_of(tmp_path_factory):
    stock, runs = read_assessment(SIMULATED), {}

    def make(*changes):
        if (text := overlaid(changes)) not in runs:
            with chdir(folder := tmp_path_factory.mktemp("keys")):
                (folder / "config/stocks").mkdir(parents=True)
                (folder / "config/stocks/x.yaml").write_text(text)
                series = pd.DataFrame(vars(stock.history))[["years", "ssb", "recruits"]]
                series.to_csv("series.csv", index=False)
                states = pd.DataFrame(stock.start().numbers * [[0.5], [1.1]]).iloc[:, 1:]
                states.to_csv("states.csv", index=False)
                if "path: vpa" in text:
                    for_the_vpa(folder / "vpa")
                if "kind: Bm" in text:
                    with_a_year_ahead(folder / "vpa")
                if "varying" in text:
                    with_varying_biology(folder / "varying")
                runs[text] = ReusingRun("x", folder)
        return runs[text]

    return make


def marks_of(key):
    """The quick run has the keys that need no simulation."""
    is_quick = KEYS[key][1] in ("history", UNUSED)
    return [pytest.mark.xdist_group("vpa")] * ("'vpa'" in str(KEYS[key])) + [pytest.mark.slow] * (
        not is_quick
    )


@pytest.mark.parametrize("key", [pytest.param(key, marks=marks_of(key)) for key in KEYS])
def test_a_key_changes_its_tables_or_is_refused(run_of, key):
    value, tables, context = (*KEYS[key], {})[:3]
    before, changes = run_of(*context.items()), [*context.items(), (key, value)]
    if isinstance(tables, Refused):
        assert len(before["history"])
        with pytest.raises((InputError, SettingError), match=tables):
            run_of(*changes)["fleet_options"]
    elif tables == TITLE:
        assert value in run_of(*changes).file(TITLE).read_text("utf-8")
    elif tables == PAGE:
        short = [
            ("assessment", SERIES["assessment"]),
            ("fleets", None),
            ("diagnostics.bootstraps", 0),
        ]
        before, after = run_of(*short), run_of(*short, *changes)
        sign = {"language": 'lang="ja"', "simulated": "not a real stock"}.get(key, value)
        assert [sign in r.file(PAGE).read_text("utf-8") for r in (before, after)] == [False, True]
    else:
        after = run_of(*changes)
        assert tables != UNUSED or after[UNUSED].text.str.contains(f"`{key}` has no effect").any()
        assert [name for name in tables.split() if after[name].equals(before[name])] == []
