"""The tables of a VPA's fit and of its diagnostics."""

import numpy as np
import pandas as pd

from fishref.arrays import Array, interval, ratio
from fishref.config.stock import StockConfig
from fishref.config.vpa import VpaDiagnostics
from fishref.errors import SettingError
from fishref.model.catch_at_age import Refit
from fishref.model.stock import History, Stock
from fishref.notes import note, phrase, warning
from fishref.stages.output import Output
from fishref.stages.results.result import Result
from fishref.stages.vpa import export
from fishref.vpa import diagnostics
from fishref.vpa.coverage import coverage_note
from fishref.vpa.fit import MOST_F, VpaFit, fit_vpa

QUANTITIES = ("ssb", "recruits", "biomass", "f")
_MANY_FAILURES = 0.05
_PROFILE = 4 ** (np.sinh(np.linspace(-3, 3, 33)) / np.sinh(3))
"""From a quarter of the estimate to four times it, densest near it, where a sharp fit falls."""


def method_of(settings: VpaDiagnostics, fit: VpaFit) -> diagnostics.Method:
    """The kind of bootstrap."""
    if not fit.data.surveys and settings.method not in (None, "catch"):
        problem = "An untuned VPA has no indices to redraw."
        raise SettingError("vpa_diagnostics.method", problem, "Use `catch`, or remove the key.")
    return settings.method or ("normal" if fit.data.surveys else "catch")


class _Tables:
    """Adds totals in the units of the stock's other tables."""

    def __init__(self, out: Output, history: History, fit: VpaFit) -> None:
        self._out = out
        own, row = fit.totals(), int(history.years[0] - fit.years[0])
        unit = float(ratio(history.biomass[0], own["biomass"][row], 1.0))
        # The stock may have a spawning weight of its own, which the VPA's SSB does not use.
        to_ssb = pd.Series(
            ratio(history.ssb, own["ssb"][row : row + len(history.ssb)], unit), history.years
        )
        self._factors = {
            "biomass": unit,
            "ssb": to_ssb.reindex(fit.years, fill_value=unit).to_numpy(),
        }

    def totals(self, fit: VpaFit) -> dict[str, Array]:
        return {
            name: values * np.resize(self._factors.get(name, 1.0), len(values))
            for name, values in fit.totals().items()
        }

    def add(self, table: str, fit: VpaFit, **labels: object) -> None:
        columns = self.totals(fit) | {"year": fit.years}
        self._out.add(table, columns, unbounded=fit.is_unbounded, **labels)


def _estimates(out: Output, fit: VpaFit, vpa: Refit) -> None:
    is_tuned = bool(fit.data.surveys)
    row = {
        "last_f": fit.model.last_f,
        "parameters": len(fit.theta),
        "observations": fit.observations,
        "ridge": fit.model.ridge,
        "objective": fit.objective if is_tuned else np.nan,
        "misfit": fit.work.terms[0] if is_tuned else np.nan,
        "loglik": fit.loglik,
        "gradient": fit.gradient if is_tuned else np.nan,
        "starts_agreeing": fit.agreeing if is_tuned else np.nan,
        "flags": " ".join(fit.flags),
    }
    out.add_rows("vpa_fit", [row])
    rows, ages = cells = np.nonzero(np.isfinite(fit.numbers))
    out.add(
        "vpa_numbers",
        {"year": fit.data.first_year + rows, "age": fit.data.first_age + ages},
        numbers=fit.numbers[cells],
        f=fit.f[cells],
        stored_numbers=np.nan if vpa.stored_numbers is None else vpa.stored_numbers[cells],
    )
    if vpa.ridge_trials is not None:
        out.add("vpa_ridge", dict(zip(("ridge", "eta", "rho"), vpa.ridge_trials.T, strict=True)))


def _indices(out: Output, fit: VpaFit) -> None:
    for k, (survey, residuals) in enumerate(zip(fit.data.surveys, fit.residuals, strict=True)):
        rows = np.flatnonzero(np.isfinite(residuals))
        errors, observed = residuals[rows], survey.values[rows]
        out.add(
            "vpa_residuals",
            {"year": fit.data.first_year + rows, "observed": observed, "residual": errors},
            index=survey.name,
            fitted=observed * np.exp(-errors),
            x=np.exp(fit.work.log_x[k, rows]),
            standardised=ratio(errors, errors.std(ddof=min(1, len(errors) - 1))),
        )
        lagged = float(ratio(errors[1:] @ errors[:-1], errors @ errors))
        row = {"index": survey.name, "kind": survey.kind, "values": len(rows), "q": fit.q[k]}
        row |= {"b": fit.power[k], "sigma": fit.sigma[k], "autocorrelation": lagged}
        out.add_rows("vpa_indices", [row], is_autocorrelated=abs(lagged) > 1.96 / len(rows) ** 0.5)


def _retrospective(out: Output, config: StockConfig, fit: VpaFit, tables: _Tables) -> None:
    settings = config.vpa_diagnostics
    if not settings.peels:
        return
    found = diagnostics.retrospective(fit, settings.peels, settings.hold_power)
    for count, peel in ({0: fit} | found.peels).items():
        tables.add("vpa_retrospective", peel, peel=count)
    rows = (
        {"quantity": name, "rho": found.rho(name), "peels": len(found.differences(name))}
        for name in QUANTITIES
    )
    out.add_rows("vpa_mohn", rows)
    unbounded = sum(peel.is_unbounded for peel in found.peels.values())
    if unbounded or len(found.peels) < settings.peels:
        out.note(
            warning(
                "Of {asked} peels, {fitted} could be fitted. In {unbounded} of those an F is "
                "unbounded, and they do not count towards the ρ of F.",
                remedy=phrase("Look at each peel, and try `assessment.vpa.ridge`."),
                asked=settings.peels,
                fitted=len(found.peels),
                unbounded=unbounded,
            )
        )


def _refits(out: Output, config: StockConfig, fit: VpaFit, tables: _Tables) -> None:
    for name, without in diagnostics.jackknife(fit):
        if without:
            tables.add("vpa_jackknife", without, index=name)
        else:
            out.note(note("The VPA cannot be fitted without the index {name}.", name=name))
    for factor in dict.fromkeys(config.vpa_diagnostics.m_factors):
        if other := diagnostics.with_m_times(fit, factor):
            tables.add("vpa_sensitivity", other, m_factor=factor)
        else:
            out.note(note("The VPA cannot be fitted with {factor} times M.", factor=f"{factor:g}"))
    if not fit.data.surveys or not fit.model.estimate:
        return
    for parameter, estimate in enumerate(fit.theta):
        values = min(estimate, MOST_F / 4) * _PROFILE
        held = diagnostics.profile(fit, parameter, values)
        rows = ({"drop": fit.loglik - x.loglik, "ssb": tables.totals(x)["ssb"][-1]} for x in held)
        out.add("vpa_profile", pd.DataFrame(rows), parameter=parameter, f=values)
    if fit.model.ridge:
        out.note(
            note("With a ridge the profile has the penalty in it, and gives no true interval.")
        )


def _bootstrap(out: Output, config: StockConfig, fit: VpaFit, tables: _Tables) -> None:
    count = config.vpa_diagnostics.bootstraps
    method = method_of(config.vpa_diagnostics, fit)
    refits = diagnostics.bootstrap(fit, count, config.seed, method)
    fitted = [(tables.totals(each), each.is_unbounded) for each in refits if each]
    draws = [totals for totals, _ in fitted]
    if unbounded := sum(ran_off for _, ran_off in fitted):
        out.note(
            warning(
                "In {count} bootstraps an F of the last year ran above 10 or to 0. Their numbers "
                "count, but the recent F's interval says little. A `ridge` would steady it.",
                count=unbounded,
            )
        )
    out.note(
        (warning if len(draws) < (1 - _MANY_FAILURES) * count else note)(
            "{done} of {count} bootstraps of the kind `{method}` could be fitted. They hold the "
            "error in the data alone, and not that in M or in the model.",
            remedy=phrase("Read the intervals as a lower bound on the uncertainty."),
            done=f"{len(draws):,}",
            count=f"{count:,}",
            method=method,
        )
    )
    if diagnostics.is_reflected(fit):
        out.note(
            note(
                "A ridge pulls every refit to one side, so the bootstraps are reflected about the "
                "estimate. The truth is then more likely on the other side."
            )
        )
    if method != "catch":
        out.note(coverage_note(fit.model))
    for name in QUANTITIES if draws else ():
        estimate, values = tables.totals(fit)[name], np.array([draw[name] for draw in draws])
        if diagnostics.is_reflected(fit):
            values = diagnostics.reflected(values, estimate)
        spread = pd.DataFrame(map(interval, values.T))
        place = {"quantity": name, "year": fit.years, "bootstraps": len(draws)}
        out.add("vpa_bootstrap", spread, estimate=estimate, **place)


def _idle_keys(out: Output, settings: VpaDiagnostics, fit: VpaFit, vpa: Refit) -> None:
    """Warn of the keys that were changed to no effect."""
    estimates_power = any(survey.power is None for survey in fit.data.surveys)
    is_carried_changed = settings.carried not in (0, VpaDiagnostics().carried)
    is_idle = {
        "hold_power": not settings.hold_power and not (estimates_power and settings.peels),
        "method": settings.method and not settings.bootstraps,
        "carried": is_carried_changed and not settings.bootstraps,
    }
    for key in filter(is_idle.get, is_idle):
        out.note(
            warning(
                "`{key}` has no effect with the VPA's other settings and its data.",
                remedy=phrase("Remove the key, or add the setting that it belongs to."),
                key=f"vpa_diagnostics.{key}",
            )
        )
    if is_carried_changed and 0 < settings.bootstraps < settings.carried:
        out.note(
            warning(
                "`vpa_diagnostics.carried` is {carried}, but there are only {count} bootstraps "
                "to carry. Raise `vpa_diagnostics.bootstraps`.",
                carried=settings.carried,
                count=settings.bootstraps,
            )
        )
    if vpa.ridge_trials is not None and (settings.peels != 5 or not settings.hold_power):
        out.note(note("λ was chosen with five peels and b held, whatever `vpa_diagnostics` says."))


def run(stock: Stock, config: StockConfig) -> Result:
    """The fit with its diagnostics, and its inputs written out for next year."""
    out, vpa = Output("vpa_notes"), stock.vpa
    assert vpa is not None
    fit = fit_vpa(vpa.data, vpa.model)
    tables = _Tables(out, stock.history, fit)
    _idle_keys(out, config.vpa_diagnostics, fit, vpa)
    _estimates(out, fit, vpa)
    _indices(out, fit)
    _retrospective(out, config, fit, tables)
    _refits(out, config, fit, tables)
    if config.vpa_diagnostics.bootstraps:
        _bootstrap(out, config, fit, tables)
    out.hand_in("inputs", export.files(vpa, stock))
    return Result(out)
