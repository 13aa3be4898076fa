"""Give each scenario its recruitment model."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref import remedies
from fishref.arrays import Array
from fishref.config.recruitment import Scenario, Select
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.stock import Stock
from fishref.notes import Note, note, phrase, warning
from fishref.readers.options import Parameters
from fishref.recruitment.averaging import average
from fishref.recruitment.choice import Choice, choose_model
from fishref.recruitment.fit import Fit, Regime, akaike_weights
from fishref.recruitment.spec import Spec
from fishref.stages import past_recruits
from fishref.stages.biology import biology_of
from fishref.stages.conventions import conventions_of
from fishref.stages.output import Output, fitting
from fishref.stages.results.fits import Fits
from fishref.stages.results.scenarios import Scenarios

OWN_SCENARIO = "assessment"


def scenarios_of(config: StockConfig, stock: Stock) -> dict[str, Scenario]:
    """The stock file's scenarios or the default, and the assessment's own model if it has one."""
    own = stock.recruitment
    scenarios = dict(config.scenarios)
    if own is not None and not scenarios.get(OWN_SCENARIO, Scenario()).has_model:
        values = {name: getattr(own, name) for name in ("a", "b", "sd", "rho")}
        values["last_residual"] = own.last_residual if stock.starts_projection else None
        values |= dict(zip("cd", own.curve.shape, strict=False))
        parameters = Parameters(curve=own.curve.name, **values)
        named = scenarios.get(OWN_SCENARIO, Scenario())
        scenarios[OWN_SCENARIO] = named.model_copy(update={"parameters": parameters})
    if config.scenarios:
        return scenarios
    conventions = conventions_of(config)
    default = {conventions.default_scenario: Scenario()}
    if conventions.default_leads:
        return default | scenarios
    return scenarios | default if own is None or not stock.starts_projection else scenarios


def _given(parameters: Parameters, smoothness: float) -> Choice:
    """Given parameters, held as a fit without a likelihood."""
    regime = Regime(parameters.a, parameters.b, parameters.sd)
    spec = Spec(parameters.form(smoothness))
    return Choice(Fit(spec, (regime,), parameters.rho, np.nan, np.nan, np.nan))


def _select(
    stock: Stock, config: StockConfig, fits: Fits, name: str, scenario: Scenario, select: Select
) -> Choice:
    """Splits pinned by other scenarios are not on offer."""
    wanted = select.model_dump(exclude_none=True)
    if not fits.has_pairs:
        raise SettingError(
            f"scenarios.{name}",
            fits["fit_notes"].text.iloc[-1],
            "Check the series in the assessment, leave years out with "
            "`recruitment.exclude`, or give the scenario `parameters`.",
        )
    offered = fits.ranked if select.shifts else fits.searched
    differs = scenario.curve_gives != config.recruitment.curve_gives
    if stock.at_age and scenario.curve_gives and differs:
        # The stored flags are those of the stock's own convention.
        biology = biology_of(stock, config)
        offered = conventions_of(config).flag_obstacles(offered, biology, scenario.curve_gives)
    try:
        return choose_model(offered, **wanted)
    except LookupError:
        if select.shifts is not None:
            wanted["shifts"] = " ".join(map(str, select.shifts))
        raise SettingError(
            f"scenarios.{name}.select",
            f"No fitted model matches {', '.join(f'{k} {v}' for k, v in wanted.items())}.",
            "Add the curve to `recruitment.curves` or the pattern to `recruitment.regimes`, or "
            "ask for less.",
        ) from None


def _some(fits: list[Fit]) -> str:
    return ", ".join(fit.spec.name for fit in fits[:3]) + (", …" if len(fits) > 3 else "")


def _remarks(choice: Choice, origin: str, residuals: pd.Series) -> Iterator[Note]:
    model = choice.fit.spec.name
    if origin == "given" and len(residuals) and abs(residuals.mean()) > 3:
        yield warning(
            "The assessed recruits are about {factor} times the given curve's: a "
            "likely unit slip in a or b.",
            remedy=phrase("Give a and b in the units of the stored tables."),
            factor=f"{np.exp(min(residuals.mean(), 700)):.2g}",
        )
    if choice.fit.is_degenerate:
        yield warning(
            "No matching model has sds that can be believed; {model} ranks first.",
            remedy=remedies.OTHER_MODEL,
            model=model,
        )
    elif not choice.future.is_usable:
        yield warning(
            "No matching model has all its reference points; {model} is the best of them.",
            remedy=remedies.OTHER_MODEL,
            model=model,
        )
    if passed := [fit for fit in choice.passed_over if not fit.is_degenerate]:
        yield warning(
            "{model} was chosen over {others}, which ranked higher but whose reference points "
            "would not exist.",
            remedy=remedies.OTHER_MODEL,
            model=model,
            others=_some(passed),
        )
    if passed := [fit for fit in choice.passed_over if fit.is_degenerate]:
        yield warning(
            "{model} was chosen over {others}, which ranked higher but where a regime has under "
            "five years or almost no sd. `recruitment.regimes.shared: [sd]` admits such regimes.",
            model=model,
            others=_some(passed),
        )


def _residuals(name: str, scenario: Scenario, fit: Fit, observed: pd.DataFrame) -> pd.DataFrame:
    years = observed.year.to_numpy()
    expected = fit.expected(years, observed.ssb.to_numpy())
    with np.errstate(divide="ignore"):
        residual = np.log(observed.recruits.to_numpy()) - np.log(expected)
    if not np.isfinite(residual).all():
        problem = "The curve gives no recruits at the assessed SSB."
        raise SettingError(f"scenarios.{name}.parameters", problem, "Check the units of b.")
    if scenario.deviations != "lognormal" and observed.empty:
        problem = "There are no past recruits whose residuals could be resampled."
        raise SettingError(f"scenarios.{name}.deviations", problem, "Use `lognormal`.")
    letters = fit.spec.split.letter_of(years)
    return observed.assign(regime=letters, expected=expected, residual=residual)


def _weights(name: str, scenario: Scenario, choices: list[Choice]) -> Array:
    weights = np.array([part.weight for part in scenario.components], dtype=float)
    if np.isnan(weights).any():
        if len({(choice.fit.spec, choice.regime) for choice in choices}) < len(choices):
            problem = "Two entries select the same model, which would count its weight twice."
            raise SettingError(f"scenarios.{name}.mixture", problem, "Remove one.")
        weights = akaike_weights([choice.fit.aicc_comparable for choice in choices])
    return np.asarray(weights / weights.sum())


def _curves(choice: Choice, observed_ssb: pd.Series) -> Iterator[dict[str, Any]]:
    fit = choice.fit
    whole = fit.spec.curve.whole_shape(choice.future.b)
    reach = 1.05 * observed_ssb.max() if len(observed_ssb) > 1 else whole
    for letter, regime in zip(fit.spec.split.regimes, fit.regimes, strict=True):
        band = zip(("ssb", "recruits", "lower", "upper"), fit.band(regime, reach), strict=True)
        yield {"regime": letter, **dict(band)}


def _row(fits: Fits, choice: Choice, origin: str) -> dict[str, Any]:
    spec, future, models = choice.fit.spec, choice.future, fits["sr_models"]
    is_fitted = origin == "fitted"
    return {
        "origin": origin,
        "model": spec.name if is_fitted else spec.curve.name,
        "regime": choice.regime,
        "curve": spec.curve.name,
        "smoothness": spec.curve.smoothness,
        **dict(zip("cd", (*spec.curve.shape, np.nan, np.nan), strict=False)),
        "a": future.a,
        "b": future.b,
        "sd": future.sd,
        "rho": choice.fit.rho,
        "delta": models.delta[models.model == spec.name].iloc[0] if is_fitted else np.nan,
        "flags": " ".join(future.flags),
    }


def _averaged(
    out: Output,
    stock: Stock,
    config: StockConfig,
    fits: Fits,
    name: str,
    scenario: Scenario,
    observed: pd.DataFrame,
) -> tuple[list[Choice], Array]:
    """Hand in the bootstraps. Gives the models that won any and their shares, largest first."""
    asked = scenario.select or Select()
    usual: dict[str, Any] = {"loss": "L2", "autocorrelation": "none"}
    select = asked.model_copy(update={k: v for k, v in usual.items() if getattr(asked, k) is None})
    split = _select(stock, config, fits, name, scenario, select).fit.spec.split
    alike = {"shifts": list(split.shifts), "pattern": split.pattern if split.shifts else None}
    choices = [
        _select(
            stock, config, fits, name, scenario, select.model_copy(update=alike | {"curve": curve})
        )
        for curve in ([asked.curve] if asked.curve else dict.fromkeys(config.recruitment.curves))
    ]
    curves, regime = [choice.fit for choice in choices], split.regimes.index(choices[0].regime)
    draws = average(curves, fits.pairs, config.averaged_draws, config.seed, regime)
    shares = np.bincount(draws.model, minlength=len(curves)) / len(draws.model)
    order = np.argsort(-shares, kind="stable")
    last = np.zeros(len(draws.a))
    for year, ssb, recruits in (
        observed[["year", "ssb", "recruits"]].tail(1).itertuples(index=False)
    ):
        for index, fit in enumerate(curves):
            wins = draws.model == index
            last[wins] = np.log(recruits / fit.spec.curve(ssb, draws.a[wins], draws.b[wins]))
        last *= draws.rho ** (stock.history.years[-1] - year)
    columns = fitting("sr_average", vars(draws)) | {"component": np.argsort(order)[draws.model] + 1}
    out.add("sr_average", columns, scenario=name, draw=np.arange(len(last)), last_residual=last)
    won = order[shares[order] > 0]
    return [Choice(curves[index], choices[index].regime) for index in won], shares[won]


def _scenario(
    out: Output,
    stock: Stock,
    config: StockConfig,
    fits: Fits,
    name: str,
    scenario: Scenario,
    observed: pd.DataFrame,
) -> None:
    smoothness, parts = config.recruitment.mesnil_smoothness, scenario.components
    averages_by_default = config.chosen_framework.averages_curves
    if is_averaged := scenario.is_averaged(averages_by_default):
        choices, weights = _averaged(out, stock, config, fits, name, scenario, observed)
        parts = parts * len(choices)
    else:
        choices = [
            _given(part.parameters, smoothness)
            if part.parameters
            else _select(stock, config, fits, name, scenario, part.select or Select())
            for part in parts
        ]
        weights = _weights(name, scenario, choices)
    if (
        averages_by_default
        and scenario.average is None
        and scenario.deviations != "lognormal"
        and not (scenario.parameters or scenario.mixture)
    ):
        out.note(
            warning(
                "Resampled residuals belong to one fit, so this scenario follows {model} alone and "
                "not the average of the curves. Choose it with `select`.",
                model=choices[0].fit.spec.name,
            ),
            name,
        )
    usual_trim = conventions_of(config).trim if scenario.deviations == "lognormal" else None
    is_own = name == OWN_SCENARIO and not config.scenarios.get(name, Scenario()).has_model
    default = config.recruitment.curve_gives
    if is_own and stock.benchmark and default == "median" and not scenario.curve_gives:
        default = "mean"
        out.note(note("Stock Synthesis's own curve is a mean, so it stays one."), name)
    for index, (part, choice) in enumerate(zip(parts, choices, strict=True)):
        origin = "fitted" if not part.parameters else "assessment" if is_own else "given"
        place = {"scenario": name, "component": index + 1}
        residuals = _residuals(name, scenario, choice.fit, observed)
        out.add("sr_residuals", residuals[residuals.fitted].drop(columns="fitted"), **place)
        for curve in _curves(choice, observed.ssb):
            out.add("sr_curves", curve, **place)
        given = part.parameters.last_residual if part.parameters else None
        out.add_rows(
            "scenarios",
            [place | _row(fits, choice, origin)],
            weight=weights[index],
            deviations=scenario.deviations,
            last_residual=past_recruits.last_residual(choice.fit, observed, stock)
            if given is None
            else given,
            curve_gives=scenario.curve_gives or default,
            trim=scenario.trim or usual_trim or np.nan,
            averaged=is_averaged,
        )
        typed = {"loss": choice.fit.spec.loss, "flags": list(choice.future.flags)}
        out.add_rows("scenario_models", [place | typed])
        for each in () if is_averaged else _remarks(choice, origin, residuals.residual):
            out.note(each, name)


def run(stock: Stock, config: StockConfig, fits: Fits) -> Scenarios:
    """Each scenario's model, with its residuals and its curve."""
    out = Output("scenario_notes")
    asked = scenarios_of(config, stock)
    observed = past_recruits.observed(stock, config.recruitment)
    follows_own = next(iter(asked)) == OWN_SCENARIO
    if follows_own and not config.scenarios and not fits.has_pairs:
        asked = {OWN_SCENARIO: asked[OWN_SCENARIO]}  # there is no fit to set beside it
    for name, scenario in asked.items():
        _scenario(out, stock, config, fits, name, scenario, observed)
    return Scenarios(out)
