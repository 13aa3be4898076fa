"""Give each scenario its recruitment model."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from fishref.arrays import Array
from fishref.config.recruitment import Component, Scenario, Select
from fishref.config.stock import StockConfig
from fishref.errors import SettingError
from fishref.model.curves import Curve
from fishref.model.stock import Stock
from fishref.notes import Note, warning
from fishref.readers.options import Parameters
from fishref.recruitment.fit import Fit, Regime, akaike_weights
from fishref.recruitment.pairs import UnfittableError
from fishref.recruitment.spec import Spec
from fishref.steps.fits import pairs_of, stored_fits, wild_recruits
from fishref.steps.job import Job

OWN_SCENARIO = "assessment"
_Z90 = 1.6448536269514722


@dataclass(frozen=True)
class _Choice:
    """A model for a scenario. Given parameters are held as a fit without a likelihood."""

    fit: Fit
    regime: str
    origin: str
    delta: float = np.nan
    last_residual: float | None = None
    notes: tuple[Note, ...] = ()

    @property
    def future(self) -> Regime:
        return self.fit.regimes[self.fit.spec.split.regimes.index(self.regime)]


def scenarios_of(config: StockConfig, stock: Stock) -> dict[str, Scenario]:
    """The stock file's scenarios or the default, and the assessment's own model if it has one."""
    own = stock.recruitment
    scenarios = dict(config.scenarios)
    if own is not None and not scenarios.get(OWN_SCENARIO, Scenario()).has_model:
        values = {name: getattr(own, name) for name in ("a", "b", "sd", "rho")}
        values["last_residual"] = own.last_residual if stock.starts_projection else None
        parameters = Parameters(curve=own.curve.name, **values)
        named = scenarios.get(OWN_SCENARIO, Scenario())
        scenarios[OWN_SCENARIO] = named.model_copy(update={"parameters": parameters})
    if not config.scenarios and (own is None or not stock.starts_projection):
        scenarios["best"] = Scenario()
    return scenarios


def _given(parameters: Parameters, smoothness: float) -> _Choice:
    regime = Regime(parameters.a, parameters.b, parameters.sd)
    spec = Spec(Curve(parameters.curve, smoothness))
    fit = Fit(spec, (regime,), parameters.rho, np.nan, np.nan, np.nan)
    return _Choice(fit, "A", "given", last_residual=parameters.last_residual)


def _select(models: pd.DataFrame, select: Select, key: str) -> _Choice:
    """The best usable match. Splits pinned by other scenarios are not on offer."""
    matches = models if select.shifts else models[models.searched]
    wanted = select.model_dump(exclude_none=True)
    if select.shifts is not None:
        wanted["shifts"] = " ".join(map(str, select.shifts))
    for column, value in wanted.items():
        matches = matches[matches[column] == value]
    if select.regime is None:
        matches = matches[matches.regime == matches.pattern.str[-1:].replace("", "A")]
    if matches.empty:
        raise SettingError(
            key,
            f"No fitted model matches {', '.join(f'{k} {v}' for k, v in wanted.items())}.",
            "Add the curve to `recruitment.curves` or the pattern to `recruitment.regimes`, or "
            "ask for less.",
        )
    usable = matches[matches.usable]
    chosen = (usable if len(usable) else matches).iloc[0]
    notes = []
    if usable.empty:
        notes.append(
            warning(
                "No matching model has all its reference points; {model} is the best of them.",
                model=chosen.model,
            )
        )
    elif matches.model.iloc[0] != chosen.model:
        passed = matches.model[matches["rank"] < chosen["rank"]].tolist()
        notes.append(
            warning(
                "{model} was chosen over {others}, which ranked higher but whose reference points "
                "would not exist.",
                model=chosen.model,
                others=", ".join(passed[:3]) + (", …" if len(passed) > 3 else ""),
            )
        )
    fit = stored_fits(models[models.model == chosen.model])[chosen.model]
    return _Choice(fit, chosen.regime, "fitted", chosen.delta, notes=tuple(notes))


def _observed(job: Job) -> pd.DataFrame:
    """Every year whose recruits and parents are known, and whether it is among those fitted."""
    stock, settings = job.stock, job.config.recruitment
    parents = stock.history.parent_ssb(stock.recruitment_age)
    years = pd.DataFrame(
        {"year": stock.history.years, "ssb": parents, "recruits": wild_recruits(stock, settings)}
    )
    years = years[(years.ssb > 0) & (years.recruits > 0)]
    try:
        return years.assign(fitted=years.year.isin(pairs_of(stock, settings).years))
    except UnfittableError:
        return years.assign(fitted=True)


def _residuals(choice: _Choice, observed: pd.DataFrame) -> pd.DataFrame:
    years, split = observed.year.to_numpy(), choice.fit.spec.split
    expected = choice.fit.expected(years, observed.ssb.to_numpy())
    with np.errstate(divide="ignore"):
        residual = np.log(observed.recruits.to_numpy()) - np.log(expected)
    letters = np.array(list(split.regimes))[split.regime_of(years)]
    return observed.assign(regime=letters, expected=expected, residual=residual)


def _last_residual(choice: _Choice, residuals: pd.DataFrame, last_year: int) -> float:
    """The last observed residual, decayed over any years since."""
    if choice.last_residual is not None or residuals.empty:
        return choice.last_residual or 0.0
    last = residuals.iloc[-1]
    return float(last.residual * choice.fit.rho ** int(last_year - last.year))


def _curves(choice: _Choice, observed_ssb: Array) -> Iterator[pd.DataFrame]:
    fit, curve = choice.fit, choice.fit.spec.curve
    b = choice.future.b
    natural = 2.5 * b if curve.has_break else (20 if curve.name == "BH" else 4) / b if b else 1.0
    reach = 1.05 * observed_ssb.max() if len(observed_ssb) > 1 else natural
    for letter, regime in zip(fit.spec.split.regimes, fit.regimes, strict=True):
        ssb = np.linspace(0, 1, 101) ** 2 * reach
        ssb = np.union1d(ssb, [regime.b]) if curve.has_break and regime.b < reach else ssb
        recruits = curve(ssb, regime.a, regime.b)
        spread = np.exp(_Z90 * regime.sd / np.sqrt(1 - fit.rho**2))
        band = {"lower": recruits / spread, "upper": recruits * spread}
        yield pd.DataFrame({"regime": letter, "ssb": ssb, "recruits": recruits, **band})


def _choose(job: Job, name: str, part: Component, models: pd.DataFrame) -> _Choice:
    if part.parameters:
        return _given(part.parameters, job.config.recruitment.mesnil_smoothness)
    if models.empty:
        raise SettingError(
            f"scenarios.{name}",
            job.table("fit_notes").text.iloc[-1],
            f"Check the series in {job.name}'s assessment, leave years out with "
            "`recruitment.exclude`, or give the scenario `parameters`.",
        )
    return _select(models, part.select or Select(), f"scenarios.{name}.select")


def run(job: Job) -> None:
    """Write `scenarios`, `sr_residuals` and `sr_curves`."""
    models, observed = job.table("sr_models"), _observed(job)
    last_year = int(max(job.stock.history.years, default=0))
    scenarios = scenarios_of(job.config, job.stock)
    if models.empty and not job.config.scenarios and OWN_SCENARIO in scenarios:
        scenarios.pop("best", None)
    rows: list[dict[str, Any]] = []
    residual_tables, curves = [], []
    for name, scenario in scenarios.items():
        choices = [_choose(job, name, part, models) for part in scenario.components]
        if (
            name == OWN_SCENARIO
            and not job.config.scenarios.get(name, Scenario()).has_model
            and job.stock.recruitment
        ):
            choices = [replace(choices[0], origin="assessment")]
        weights = np.array([part.weight for part in scenario.components], dtype=float)
        if np.isnan(weights).any():
            if len({(choice.fit.spec, choice.regime) for choice in choices}) < len(choices):
                problem = "Two entries select the same model, which would count its weight twice."
                raise SettingError(f"scenarios.{name}.mixture", problem, "Remove one.")
            weights = akaike_weights([choice.fit.aicc_comparable for choice in choices])
        for number, (choice, weight) in enumerate(
            zip(choices, weights / weights.sum(), strict=True), 1
        ):
            place = {"scenario": name, "component": number}
            residuals = _residuals(choice, observed)
            if not np.isfinite(residuals.residual).all():
                problem = "The curve gives no recruits at the assessed SSB."
                raise SettingError(f"scenarios.{name}.parameters", problem, "Check the units of b.")
            if scenario.deviations != "lognormal" and residuals.empty:
                problem = "There are no past recruits whose residuals could be resampled."
                raise SettingError(f"scenarios.{name}.deviations", problem, "Use `lognormal`.")
            if choice.origin == "given" and len(residuals) and abs(residuals.residual.mean()) > 3:
                job.note(
                    warning(
                        "The assessed recruits are about {factor} times the given curve's: a "
                        "likely unit slip in a or b.",
                        factor=f"{np.exp(min(residuals.residual.mean(), 700)):.2g}",
                    ),
                    name,
                )
            residual_tables.append(residuals[residuals.fitted].assign(**place))
            curves += [curve.assign(**place) for curve in _curves(choice, observed.ssb.to_numpy())]
            spec, future = choice.fit.spec, choice.future
            own_rows = models[(models.model == spec.name) & (models.regime == choice.regime)]
            is_fitted = choice.origin == "fitted"
            rows.append(
                place
                | {"weight": weight, "origin": choice.origin, "regime": choice.regime}
                | {"model": spec.name if is_fitted else spec.curve.name}
                | {"curve": spec.curve.name, "smoothness": spec.curve.smoothness}
                | {"a": future.a, "b": future.b, "sd": future.sd, "rho": choice.fit.rho}
                | {"last_residual": _last_residual(choice, residuals, last_year)}
                | {"deviations": scenario.deviations, "delta": choice.delta}
                | {"flags": own_rows["flags"].iloc[0] if is_fitted else ""}
            )
            for each in choice.notes:
                job.note(each, name)
    job.put("scenarios", rows)
    job.put("sr_residuals", residual_tables)
    job.put("sr_curves", curves)
