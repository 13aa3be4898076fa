"""The VPA and its diagnostics, and what its error does to the advice."""

from collections.abc import Iterator

from fishref.notes import phrase
from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    pictures,
    shaded,
    tabulate,
    text,
    value,
)
from fishref.reporting.results import Results

_QUANTITIES = {
    "ssb": phrase("SSB"),
    "recruits": phrase("Recruits"),
    "biomass": phrase("Biomass"),
    "f": phrase("F summed over ages"),
}


def blocks(r: Results) -> Iterator[Block]:
    """The section."""
    _ = r._
    if r["vpa_fit"].empty:
        return
    yield Heading(_("The VPA"), 2, appendix=True)
    yield Notes(r.notes("vpa_notes"))
    if len(r["vpa_indices"]):
        yield tabulate(
            _("Each index is fitted as q X^b. A bold autocorrelation is beyond chance."),
            "vpa_indices",
            r["vpa_indices"].rename(columns={"index": "name"}),
            {
                _("Index"): text("name"),
                "X": text("kind"),
                _("Years"): value("values", str),
                "q": value("q", f.number),
                "b": value("b", f.fixed),
                "σ": value("sigma", f.fixed),
                _("Autocorrelation"): lambda x: Cell(
                    f.fixed(x.autocorrelation), mark=x.is_autocorrelated
                ),
            },
        )
    if len(r["vpa_mohn"]):
        yield tabulate(
            _("Mohn's ρ. Above 0, the last year tends to be overestimated."),
            "vpa_mohn",
            r["vpa_mohn"],
            {
                _("Quantity"): text("quantity", lambda name: _(_QUANTITIES[name])),
                "ρ": value("rho", f.fixed),
                _("Peels"): value("peels", str),
            },
        )
    yield from pictures(r, "vpa")


def carried(r: Results) -> Iterator[Block]:
    """The advice with and without the assessment's error."""
    _, table = r._, r["vpa_abc"]
    if table.empty:
        return
    yield Heading(_("With the assessment's error"))
    yield Notes(r.notes("vpa_projection_notes"))
    year, goal = table.year.iloc[0], table.goal_year.iloc[0]
    words = {False: _("Recruitment alone"), True: _("With the assessment's error")}
    yield tabulate(
        _(
            "The ABC for {year} ({unit}) at β = {beta}.",
            year=year,
            unit=r.biomass.label,
            beta=f.plain(r.beta),
        ),
        "vpa_abc",
        table[table.beta == r.beta],
        {
            _("Scenario"): text("scenario", r.titles),
            _("Uncertainty"): lambda row: Cell(words[row.assessment_error], is_text=True),
            "ABC": lambda row: r.biomass.with_error(row.abc, row.abc_se),
            _("90% interval"): lambda row: f"{r.biomass(row.abc_q05)} – {r.biomass(row.abc_q95)}",
            f"{_('Above the target (%)')}, {goal}": shaded("p_above_target"),
            f"{_('Above the limit (%)')}, {goal}": shaded("p_above_limit"),
        },
    )
    yield from pictures(r, "vpa_projection")


def manager(r: Results) -> Iterator[Block]:
    """What the MSE's manager was not told, and how far their VPA was out."""
    _ = r._
    if len(r["mse_truths"]):
        yield tabulate(
            _("The truths that hide something from the manager, from the first projected year on."),
            "mse_truths",
            r["mse_truths"],
            {
                _("Truth"): text("truth", r.titles),
                _("Scenario"): text("scenario", r.titles),
                _("M / assumed M"): value("m_factor", f.plain),
                _("Unreported catch (%)"): value("unreported_catch", f.percent),
                _("Drift in catchability (% a year)"): lambda x: f.percent(x.catchability_drift, 1),
                _("Power of the indices"): value("index_power", f.plain),
            },
        )
    yield from pictures(r, "mse_estimates")
