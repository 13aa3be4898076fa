"""The stock-recruit fits, the scenarios built on them, and their diagnostics."""

from fishref.tables import schema as s
from fishref.tables.schema import Table, boolean, integer, number, text, year

MODEL = text("The model's name: curve, loss, and autocorrelation or regimes")
_CURVE = text("The kind of curve, such as `HS`")
_REGIME = text("The regime's letter; `A` without regimes")
_YEAR = year("The year in which the fish recruit")
_PAIR = {
    "ssb": number(s.SSB, "The parents' spawning biomass"),
    "recruits": number(s.NUMBERS, "Wild recruits"),
}
_CURVE_PARAMETERS = {
    "a": number("numbers / SSB", "The slope at the origin"),
    "b": number("SSB or 1 / SSB", "The break (HS, Mesnil) or the density term (BH, RI)"),
}
_PARAMETERS = _CURVE_PARAMETERS | {
    "sd": number(s.LOG, "The standard deviation of the innovations"),
    "rho": number(s.RATIO, "The residuals' autocorrelation"),
}
_SMOOTHNESS = number(s.SHARE, "Mesnil's γ over `b`; other curves ignore it")
_LOGLIK = number(s.LOG, "The log-likelihood")
_DELTA = number("AICc", "`aicc_comparable` less that of the best searched model")
_FLAGS = text("What is doubtful about the fit, as words between spaces")
_COMPONENT = {"scenario": s.SCENARIO, "component": integer("", "The model of a mixture, from 1")}
CURVE_GIVES = text("Whether the curve is the `mean` of future recruitment or its `median`")
_OWN = "the parameter's"
_PARAMETER = text("`a`, `b`, `sd` or `rho`")
_ESTIMATE = number(_OWN, "The estimate from all years")
_METHOD = text("`residual`, `parametric` or `pairs`")
_P_VALUE = number(s.SHARE, "The test's p-value")

TABLES = {
    "sr_data": Table(
        "The pairs that were fitted",
        {"year": _YEAR, **_PAIR, "weight": number(s.RATIO, "The year's weight; their mean is 1")},
    ),
    "sr_models": Table(
        "Every fitted model, best first; a row for each model and regime",
        {
            "curve": _CURVE,
            "loss": text("`L2` (least squares) or `L1` (least absolute values)"),
            "autocorrelation": text("`none`, `simultaneous` or `two_stage`"),
            "shifts": text("The first year of each new regime, between spaces"),
            "pattern": text("The order of the regimes, such as `ABA`"),
            "regime": _REGIME,
            **_PARAMETERS,
            "loglik": _LOGLIK,
            "k": integer(s.COUNT, "Parameters counted in `aicc`"),
            "aicc": number("AICc", "Akaike's criterion for small samples"),
            "aicc_comparable": number("AICc", "The same, crediting a two-stage ρ; it ranks them"),
            "delta": _DELTA,
            "weight": number(s.SHARE, "The Akaike weight among the searched models"),
            "flags": _FLAGS,
            "model": MODEL,
            "rank": integer("", "The model's place, from 1"),
            "n": integer(s.COUNT, "Years fitted"),
            "usable": boolean("Whether its sds can be believed, and B0, MSY and the ban exist"),
            "searched": boolean("Whether it is a candidate, and not only pinned by a scenario"),
            "shared": text("The parameters that the regimes share, between spaces"),
            "smoothness": _SMOOTHNESS,
            "steepness": number(s.SHARE, "Recruits at 20% of SB0 over R0; 1 − b / SB0 at a break"),
            "r0": number(s.NUMBERS, "Recruits of the unfished equilibrium"),
            "sb0": number(s.SSB, "Spawning biomass of the unfished equilibrium"),
        },
    ),
    "sr_skill": Table(
        "One-step-ahead prediction errors in log recruits",
        {
            "model": MODEL,
            "predictions": integer(s.COUNT, "Years predicted"),
            "rmse": number(s.LOG, "The root mean square error"),
            "bias": number(s.LOG, "The mean of observed less predicted"),
            "skill": number(s.RATIO, "1 less the squared error over that of the past mean"),
        },
    ),
    "scenarios": Table(
        "Each scenario's recruitment model; a row for each model of a mixture",
        {
            **_COMPONENT,
            "weight": number(s.SHARE, "The replicates that follow this model"),
            "origin": text("`fitted` here, `given` in the stock file, or the `assessment`'s"),
            "model": MODEL,
            "regime": text("The regime of the future"),
            "curve": _CURVE,
            "smoothness": _SMOOTHNESS,
            **_PARAMETERS,
            "last_residual": number(s.LOG, "The residual of the last assessed year"),
            "deviations": text("`lognormal`, `resample` or `backward`"),
            "delta": _DELTA,
            "flags": _FLAGS,
            "curve_gives": CURVE_GIVES,
            "c": number(s.RATIO, "The third parameter of a curve that has one"),
            "d": number(s.RATIO, "The fourth, of `RI_power`"),
            "trim": number("sd", "Where lognormal deviations are cut off, if they are"),
            "averaged": boolean(
                "Whether `sr_average` has the parameters that the replicates follow"
            ),
        },
    ),
    "sr_average": Table(
        "The bootstraps of each averaged scenario, which the replicates take in turn",
        {
            **_COMPONENT,
            "draw": integer("", "The bootstrap, from 0"),
            **_PARAMETERS,
            "last_residual": number(s.LOG, "The residual of the last assessed year"),
        },
    ),
    "shift_test": Table(
        "Each searched regime model in use, against the same search in series without a shift",
        {
            "model": MODEL,
            "gain": number("AICc", "Its lead over the best model without regimes, on a grid of b"),
            "simulations": integer(s.COUNT, "Series simulated"),
            "chance_shifts": integer(s.COUNT, "Those in which a regime model ranked first"),
            "as_large": integer(s.COUNT, "Those in which it gained at least as much"),
            "share": number(
                s.SHARE, "The p-value, (`as_large` + 1) / (`simulations` + 1); 1 without any gain"
            ),
        },
    ),
    "sr_residuals": Table(
        "Each year's residual under each scenario's model",
        {
            **_COMPONENT,
            "year": _YEAR,
            "regime": _REGIME,
            **_PAIR,
            "expected": number(s.NUMBERS, "Recruits on the curve"),
            "residual": number(s.LOG, "`recruits` over `expected`"),
        },
    ),
    "sr_curves": Table(
        "Each scenario's curves with the band that holds 90% of recruitments",
        {
            **_COMPONENT,
            "regime": _REGIME,
            "ssb": _PAIR["ssb"],
            "recruits": number(s.NUMBERS, "Recruits on the curve"),
            **s.percentiles(s.NUMBERS, "recruits", {"lower": 5, "upper": 95}),
        },
    ),
    "sr_standardised": Table(
        "Standardised residuals, their smoother and their normal quantiles",
        {
            "model": MODEL,
            "year": _YEAR,
            "regime": _REGIME,
            "residual": number("sd", "The residual, with autocorrelation removed"),
            "smooth": number("sd", "A local straight line through the nearest half of the years"),
            "normal_quantile": number("sd", "Where the residual would lie in a normal sample"),
        },
    ),
    "sr_correlogram": Table(
        "Residual autocorrelation and the Ljung-Box test",
        {
            "model": MODEL,
            "lag": integer(s.YEARS, "The distance between residuals"),
            "correlation": number(s.RATIO, "Their correlation"),
            "bound": number(s.RATIO, "Its 95% bound without autocorrelation"),
            "ljung_box": number("χ²", "The statistic up to this lag"),
            "p_value": _P_VALUE,
        },
    ),
    "sr_normality": Table(
        "Normality tests of the residuals",
        {
            "model": MODEL,
            "test": text("`Shapiro-Wilk` or `Kolmogorov-Smirnov`"),
            "statistic": number(s.RATIO, "W or D"),
            "p_value": _P_VALUE,
        },
    ),
    "sr_jackknife": Table(
        "Estimates without each year in turn",
        {
            "model": MODEL,
            "year": year("The year left out"),
            "regime": _REGIME,
            "parameter": _PARAMETER,
            "value": number(_OWN, "The estimate without that year"),
            "estimate": _ESTIMATE,
        },
    ),
    "sr_bootstrap": Table(
        "Bootstrap bias and intervals",
        {
            "model": MODEL,
            "method": _METHOD,
            "regime": _REGIME,
            "parameter": _PARAMETER,
            "estimate": _ESTIMATE,
            "mean": number(_OWN, "The mean of the draws"),
            "bias": number(_OWN, "Their mean less the estimate"),
            "median_bias": number(_OWN, "Their median less the estimate"),
            "se": number(_OWN, "Their standard deviation"),
            **s.percentiles(_OWN, "the draws; for `sd`, after reflecting them", s.INTERVAL),
            "share_at_limit": number(s.SHARE, "Draws on a bound or at a limit of the curve"),
            "bootstraps": integer(s.COUNT, "Draws"),
        },
    ),
    "sr_bootstrap_draws": Table(
        "Every bootstrap estimate",
        {
            "model": MODEL,
            "method": _METHOD,
            "draw": integer("", "The draw, from 0"),
            "regime": _REGIME,
            **_PARAMETERS,
            "at_limit": boolean("Whether it lies on a bound or at a limit of the curve"),
        },
    ),
    "sr_profile": Table(
        "The likelihood over a and b",
        {
            "model": MODEL,
            "regime": _REGIME,
            **_CURVE_PARAMETERS,
            "loglik": _LOGLIK,
            "drop": number(s.LOG, "The fit's log-likelihood less this one"),
        },
    ),
    "sr_ridge": Table(
        "The same likelihood on a grid that follows its ridge",
        {
            "model": MODEL,
            "regime": _REGIME,
            **_CURVE_PARAMETERS,
            "ssb": number(s.SSB, "The regime's median SSB"),
            "recruits": number(s.NUMBERS, "The curve's recruits there"),
            "drop": number(s.LOG, "The fit's log-likelihood less this one"),
        },
    ),
}

_RANKED = TABLES["sr_models"].columns
_FLAG_WORDS = s.words("What is doubtful about the fit")
INTERNAL = {
    "fitted_models": Table(
        "The fits of `sr_models`, as later stages take them up",
        {
            **{key: _RANKED[key] for key in ("model", "searched", "curve", "smoothness", "loss")},
            **{key: _RANKED[key] for key in ("autocorrelation", "pattern", "regime")},
            "shifts": s.integers("year", "The first year of each new regime"),
            "shared": s.words("The parameters that the regimes share"),
            **_PARAMETERS,
            **{key: _RANKED[key] for key in ("loglik", "aicc", "aicc_comparable")},
            "flags": _FLAG_WORDS,
        },
    ),
    "scenario_models": Table(
        "What `scenarios` gives only as text",
        {**_COMPONENT, "loss": _RANKED["loss"], "flags": _FLAG_WORDS},
    ),
}
