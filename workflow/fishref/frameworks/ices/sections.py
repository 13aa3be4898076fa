"""Advice under ICES's framework: the sheet, the reference points, and the rule's risk."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from fishref.frameworks.ices.wording import BLIM_METHODS, f_names, fbar_label, point
from fishref.notes import phrase
from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Cell,
    Heading,
    Notes,
    Paragraph,
    Show,
    cross,
    pictures,
    tabulate,
    text,
    value,
)
from fishref.reporting.results import Results

_ADVICE = "MSY_approach"
_PRECAUTIONARY = 0.05
_CHOICES = {
    _ADVICE: phrase("MSY approach"),
    "Fmsy_lower_reduced": phrase("Fmsy lower × SSB / MSY Btrigger"),
    "Fmsy_upper_reduced": phrase("Fmsy upper × SSB / MSY Btrigger"),
    "zero": phrase("No fishing"),
    "status_quo": phrase("Status quo F"),
}
_BASES = {
    "assessment": phrase("assessed"),
    "status_quo": phrase("current F"),
    "fixed_catch": phrase("catch given"),
    "fixed_f": phrase("F given"),
    "advice": phrase("MSY approach"),
    "geometric_mean": phrase("geometric mean"),
    "fixed_recruits": phrase("given"),
}


def _spaced(name: str) -> str:
    return name.replace("_", " ").replace("=", " = ")


def _f(value: float) -> str:
    return f.fixed(value, 3)


def _catch(r: Results) -> str:
    _, table, unit = r._, r["ices_catch_scenarios"].set_index("name"), r.in_full("catch")
    advice, to_blim = table.loc[_ADVICE], table.loc["SSB=Blim"]
    if np.isnan(advice.fbar):
        return _(
            "The rule gives no catch, because there is no Fmsy. The other catch scenarios stand."
        )
    sentences = [
        _(
            "Under the MSY approach, the advice rule gives a catch of {catch} {unit} in {year}, at "
            "an F of {f}.",
            catch=unit(advice.catch),
            unit=unit.label,
            year=advice.year,
            f=_f(advice.fbar),
        )
    ]
    if advice.discards > 0:
        sentences.append(
            _(
                "If discarding stays as in recent years, {landings} {unit} of it is landed.",
                landings=unit(advice.landings),
                unit=unit.label,
            )
        )
    if advice.fbar < point(r, "Fmsy") * (1 - 1e-9):
        sentences.append(_("F is below Fmsy because SSB is then below MSY Btrigger."))
    if advice.ssb_next < point(r, "Blim"):
        year = advice.year + 1
        sentences.append(
            _(
                "Even without fishing SSB stays below Blim in {year}, so ICES would advise no "
                "catch.",
                year=year,
            )
            if np.isnan(to_blim.catch)
            else _(
                "That leaves SSB below Blim in {year}, so ICES would advise no more than the "
                "{catch} {unit} that brings it back.",
                year=year,
                catch=unit(to_blim.catch),
                unit=unit.label,
            )
        )
    if any(r["advice"].failed_checks):
        sentences.append(_("Do not use this catch before the failed checks are explained."))
    return _.join(sentences)


def _status(r: Results) -> str:
    _, last = r._, r["ices_status"].groupby("point").last()
    size = last.loc["Blim"]
    values = {"year": size.year, "ssb": r.ssb(size.value), "unit": r.ssb.label}
    if last.is_safe["MSY_Btrigger"]:
        sentences = [_("SSB in {year} is {ssb} {unit}, above MSY Btrigger.", **values)]
    elif size.is_safe:
        sentences = [
            _("SSB in {year} is {ssb} {unit}, below MSY Btrigger but above Blim.", **values)
        ]
    else:
        sentences = [_("SSB in {year} is {ssb} {unit}, below Blim.", **values)]
    if "Fmsy" in last.index:
        pressure = last.loc["Fmsy"]
        values = {"year": pressure.year, "f": _f(pressure.value), "fmsy": _f(point(r, "Fmsy"))}
        sentences.append(
            _("F in {year} was {f}, at or below the Fmsy of {fmsy}.", **values)
            if pressure.is_safe
            else _("F in {year} was {f}, above the Fmsy of {fmsy}.", **values)
        )
    return _.join(sentences)


def _points(r: Results) -> str:
    levels = {name.lower(): r.ssb(point(r, name)) for name in ("Blim", "Bpa", "MSY_Btrigger")}
    rates = {
        name.lower(): _f(point(r, name))
        for name in ("Fmsy", "Fmsy_lower", "Fmsy_upper", "Fpa", "Flim")
    }
    sentences = [
        r._(
            "Blim is {blim}, Bpa {bpa} and MSY Btrigger {msy_btrigger} {unit}.",
            unit=r.ssb.label,
            **levels,
        ),
        r._(
            "Fmsy is {fmsy}, with a range of {fmsy_lower} to {fmsy_upper}; Fpa is {fpa} and Flim "
            "{flim}.",
            **rates,
        ),
    ]
    return r._.join(sentences[: 1 + np.isfinite(point(r, "Fmsy"))])


def _main_risk(r: Results) -> str:
    _, table = r._, r["mse_risk"][r["mse_risk"].beta == 1]
    if table.empty:
        return _("The rule was not tested in an MSE, so its risk from a wrong model is not known.")
    worst = (
        table[table.first_year == table.first_year.max()]
        .nlargest(1, "highest_p_below_limit")
        .iloc[0]
    )
    found = _(
        "In the MSE the highest yearly risk of SSB below Blim in {first}–{last} is {risk}%, when "
        "the truth is the scenario {truth}.",
        first=worst.first_year,
        last=worst.last_year,
        risk=f.percent(worst.highest_p_below_limit, 1),
        truth=r.titles.quoted(worst.truth),
    )
    is_safe = worst.highest_p_below_limit <= _PRECAUTIONARY
    verdict = _("That is within ICES's 5%.") if is_safe else _("That is above ICES's 5%.")
    return _.join([found, verdict])


def headlines(r: Results) -> Iterator[Block]:
    """The summary's paragraphs."""
    _ = r._
    yield Paragraph(_catch(r), _("Advice."))
    yield Paragraph(_status(r), _("Status."))
    yield Paragraph(_points(r), _("Reference points."))
    if len(r["advice"]):
        yield Paragraph(_main_risk(r), _("Main risk."))


def _fished(r: Results) -> dict[str, Show]:
    """The columns of a catch. Without discards, one is enough."""
    _, unit = r._, r.in_full("catch")
    names = {"catch": _("Catch"), "landings": _("Landings"), "discards": _("Discards")}
    shown = list(names.items())[: 3 if r["ices_history"].discards.any() else 1]
    return {f"{title} ({unit.label})": value(name, unit) for name, title in shown} | {
        fbar_label(r): value("fbar", _f)
    }


def sheet(r: Results) -> Iterator[Block]:
    """The catch scenarios with what they assume, and the stock's status."""
    _, table, ssb = r._, r["ices_catch_scenarios"], r.in_full("ssb")
    year = table.year.iloc[0]
    yield Heading(_("Catch scenarios and status"), 2)
    yield tabulate(
        _("What the catch scenarios assume, at the mean weights, maturity, M and selectivity."),
        "ices_interim",
        r["ices_interim"] if table.fbar.notna().iloc[0] else r["ices_interim"][:-1],
        {
            _("Year"): value("year", str),
            _("Basis of F"): text("f_basis", lambda basis: _(_BASES[basis])),
            **_fished(r),
            f"SSB ({ssb.label})": value("ssb", ssb),
            r.label("recruits"): value("recruits", r.recruits),
            _("Basis of recruits"): text("recruits_basis", lambda basis: _(_BASES[basis])),
        },
    )

    def name(row: Any) -> Cell:
        title = _(_CHOICES[row.name]) if row.name in _CHOICES else _spaced(row.name)
        return Cell(title, mark=row.name == _ADVICE, is_text=True)

    yield tabulate(
        _(
            "Catch scenarios for {year}. The change in SSB is from {year} to {later}, and the rows "
            "named for an SSB reach it in {later}.",
            year=year,
            later=year + 1,
        ),
        "ices_catch_scenarios",
        table,
        {
            _("Basis"): name,
            **_fished(r),
            f"SSB {year + 1} ({ssb.label})": value("ssb_next", ssb),
            _("SSB change (%)"): value("ssb_change", f.percent),
            _("Advice change (%)"): value("advice_change", f.percent),
        },
    )
    absent = table[table.reason != ""].groupby("reason", sort=False)
    reasons = [
        ("note", f"{', '.join(name(x).text for x in rows.itertuples())}: {_(why)}")
        for why, rows in absent
    ]
    yield Notes([*reasons, *r.notes("projection_notes", topic="sheet")])
    status = r["ices_status"].assign(point=r["ices_status"].point.map(_spaced))
    yield cross(
        _("F and SSB over each point. Orange marks F above it, or SSB below it."),
        "ices_status",
        status,
        "point",
        "year",
        _("Point"),
        lambda row: Cell(f.fixed(row.ratio), 0.5, warm=not row.is_safe),
    )


def points(r: Results) -> Iterator[Block]:
    """The reference points, and the choice of Blim."""
    _ = r._

    def shown(row: Any) -> str:
        scale = r.biomass if row.name == "MSY" else r.ssb
        if row.name.startswith("F"):
            return _f(row.value) + f" ± {_f(row.se)}" * (row.se > 0)
        return (
            f"{scale.with_error(row.value, row.se)} {scale.label}"
            if np.isfinite(row.value)
            else f.NONE
        )

    yield Heading(_("Reference points"), 2)
    yield Notes(r.notes("reference_notes") + r.notes("biology_notes"))
    yield tabulate(
        _("ICES's reference points ± their Monte Carlo standard errors."),
        "ices_reference_points",
        r["ices_reference_points"],
        {_("Point"): text("name", _spaced), _("Value"): shown, _("Basis"): text("basis", _)},
    )
    yield from pictures(r, "yield_risk")
    yield Heading(_("The choice of Blim"))
    yield tabulate(
        _("The candidates for Blim. The one taken is bold, and the choice belongs to the experts."),
        "ices_blim",
        r["ices_blim"],
        {
            _("Candidate"): lambda x: Cell(_(BLIM_METHODS[x.method]), mark=x.taken, is_text=True),
            r.label("ssb"): value("ssb", r.ssb),
            _("Year"): value("year", f.plain),
            "ices.blim": text("method", lambda method: "" if method == "given" else method),
            _("Remark"): text("doubt", _),
        },
    )
    yield from pictures(r, "blim")


def _risk_table(
    r: Results, caption: str, source: str, table: pd.DataFrame, first: dict[str, Show]
) -> Block:
    _, names, keys = r._, f_names(r), [key for key in ("truth", "beta") if key in table]
    table = table[table.period != "first_ten"]
    last = table[table.first_year == table.first_year.max()]
    years = f"{last.first_year.iloc[0]}–{last.last_year.iloc[0]}"

    def risk(rows: pd.DataFrame) -> Show:
        def show(row: Any) -> Cell:
            own = rows[(rows[keys] == [getattr(row, key) for key in keys]).all(axis=1)].iloc[0]
            shown = f.percent_with_error(own.highest_p_below_limit, own.highest_p_below_limit_se)
            return Cell(shown, 0.5, warm=own.highest_p_below_limit > _PRECAUTIONARY)

        return show

    periods = table.groupby(["first_year", "last_year"])
    columns = first | {_("Rule's F"): text("beta", lambda beta: names[float(beta)])}
    columns |= {f"{_('Risk (%)')}, {a}–{b}": risk(rows) for (a, b), rows in periods}
    columns[f"{_('Mean catch ({unit})', unit=r.biomass.label)}, {years}"] = value(
        "mean_catch", r.biomass
    )
    columns[f"{_('Yearly change in catch (%)')}, {years}"] = value("mean_yearly_change", f.percent)
    return tabulate(caption, source, last, columns)


def risk(r: Results) -> Iterator[Block]:
    """The rule in the projection and in the MSE."""
    _ = r._
    if r["risk"].empty:
        return
    yield Heading(_("The risk of the advice rule"), 2)
    yield Notes(r.notes("projection_notes", topic=""))
    caption = _(
        "The highest yearly risk of SSB below Blim in each period, ± Monte Carlo standard errors. "
        "Orange is above 5%."
    )
    yield _risk_table(r, caption, "risk", r["risk"], {})
    yield from pictures(r, "projection")
    if r["mse_risk"].empty:
        return
    yield Heading(_("In the MSE"))
    yield Paragraph(
        _(
            "The stock follows one recruitment model, the truth, while the manager forecasts from "
            "the adopted one. Every truth is scored against the same Blim."
        )
    )
    yield Notes(r.notes("rival_notes") + r.notes("mse_notes") + r.notes("advice_notes"))
    yield _risk_table(r, caption, "mse_risk", r["mse_risk"], {_("Truth"): text("truth", r.titles)})
    yield from pictures(r, "mse")


def history(r: Results) -> Iterator[Block]:
    """The appendix of the assessment's summary, and of the per-recruit points."""
    _ = r._
    yield Heading(_("The assessment by year, and per recruit"), 2, appendix=True)
    yield tabulate(
        _("Summary of the assessment."),
        "ices_history",
        r["ices_history"],
        {
            _("Year"): value("year", str),
            r.label("recruits"): value("recruits", r.recruits),
            f"SSB ({r.in_full('ssb').label})": value("ssb", r.in_full("ssb")),
            **_fished(r),
        },
    )
    yield tabulate(
        _("Points that need no stock-recruit curve."),
        "per_recruit",
        r["per_recruit"],
        {
            _("Point"): text("name"),
            fbar_label(r): value("fbar", _f),
            _("SPR (% of unfished)"): lambda p: f.percent(p.spr, 1),
        },
    )
    yield from pictures(r, "per_recruit")
