"""The appendix of diagnostics, for each fitted model that a scenario uses."""

from collections.abc import Iterator

from fishref.reporting import formats as f
from fishref.reporting.blocks import Block, Cell, Heading, Notes, pictures, tabulate, text, value
from fishref.reporting.results import Results
from fishref.reporting.terms import METHODS
from fishref.reporting.titles import CHECKS

_LEVEL = 0.05


def _tests(r: Results, model: str) -> Notes:
    _, lags = r._, r.of("sr_correlogram", model, "model").iloc[-1]
    p_values = {row.test: row.p_value for row in r.of("sr_normality", model, "model").itertuples()}
    found = []
    for test, p_value in (p_values | {"Ljung-Box": lags.p_value}).items():
        if test == "Ljung-Box":
            verdicts = _("the residuals are autocorrelated."), _("no sign of autocorrelation.")
        else:
            verdicts = (
                _("the residuals are not normal."),
                _("no sign that the residuals are not normal."),
            )
        verdict = verdicts[0] if p_value < _LEVEL else verdicts[1]
        shown = "p < 0.001" if p_value < 0.001 else f"p = {f.fixed(p_value, 3)}"
        found.append(("note", f"{test} ({shown}): {verdict}"))
    return Notes(found)


def _plausibility(r: Results) -> Iterator[Block]:
    _ = r._
    yield Heading(_("Plausibility checks"))
    yield tabulate(
        _("Each answer against the stock's own past. Values are ratios or shares."),
        "plausibility",
        r["plausibility"],
        {
            _("Scenario"): text("scenario", r.titles),
            _("Check"): text("check", lambda name: _(CHECKS[name])),
            _("Value"): value("value", f.number),
            _("Bound"): value("bound", f.number),
            _("Result"): lambda row: Cell(
                _("passed") if row.passed else _("failed"), mark=not row.passed
            ),
        },
    )


def blocks(r: Results) -> Iterator[Block]:
    """The appendix."""
    _, models = r._, r.distinct("sr_standardised", "model")
    if len(r["sr_models"]) or len(r["plausibility"]):
        yield Heading(_("Diagnostics"), 2, appendix=True)
    if len(r["plausibility"]):
        yield from _plausibility(r)
    yield from pictures(r, "candidates")
    for model in models:
        yield Heading(_("The {model}", model=r.titles.model(model)))
        yield _tests(r, model)
        yield from pictures(r, "diagnostics", model)
        table = r.of("sr_bootstrap", model, "model")
        if len(table):
            yield tabulate(
                _(
                    "{model}: {count} bootstraps of each kind. Bias is the mean less the estimate; "
                    "draws on a bound or at a limit can make it very large.",
                    model=r.titles.short_model(model),
                    count=f"{table.bootstraps.iloc[0]:,}",
                ),
                "sr_bootstrap",
                table.sort_values(["regime", "parameter"], kind="stable"),
                {
                    _("Regime"): text("regime"),
                    _("Parameter"): text("parameter"),
                    _("Method"): text("method", lambda method: _(METHODS[method])),
                    _("Estimate"): value("estimate", f.number),
                    _("Median"): value("q50", f.number),
                    _("Bias"): lambda row: f.number(row.bias, 2),
                    _("95% interval"): lambda row: f"{f.number(row.q025)} – {f.number(row.q975)}",
                    _("On a bound (%)"): value("share_at_limit", f.percent),
                },
            )
    yield Notes(r.notes("sr_bootstrap_notes"))
