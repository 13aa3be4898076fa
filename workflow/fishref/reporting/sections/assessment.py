"""What was read, what was detected, and the biology carried into the future."""

from collections.abc import Iterator

from fishref.notes import phrase
from fishref.readers.options import FISH_PER_UNIT
from fishref.reporting import formats as f
from fishref.reporting.blocks import (
    Block,
    Heading,
    Notes,
    Paragraph,
    pictures,
    tabulate,
    text,
    value,
)
from fishref.reporting.results import Results

SEXES = {"female": phrase("female"), "male": phrase("male")}


def data(r: Results) -> Iterator[Block]:
    """Where the assessment comes from, and its history."""
    _ = r._
    yield Heading(_("The data"))
    if r.config.source:
        yield Paragraph(r.config.source, _("Source."))
    if len(years := r["history"].year) > 1:
        yield Paragraph(
            _(
                "The assessment covers {first} to {last}. Appendix A says how it was read and "
                "checked.",
                first=years.min(),
                last=years.max(),
            )
        )
    else:
        yield Paragraph(
            _("The input has parameters and no history. Appendix A says how it was read.")
        )
    yield from pictures(r, "history")


def appendix(r: Results) -> Iterator[Block]:
    """What was read."""
    yield Heading(r._("What was read, detected and checked"), 2, appendix=True)
    yield Notes(r.notes("input_notes"))


def life_history(r: Results, with_notes: bool = True) -> Iterator[Block]:
    """The biology and F that the future has."""
    _, stock, biology = r._, r.stock, r["biology"]
    yield Heading(_("Biology and current F"))
    yield Notes(r.notes("biology_notes") if with_notes else [])
    known = stock.biomass_unit and stock.numbers_unit
    kg = 1000 / FISH_PER_UNIT[stock.numbers_unit] if known else 1.0
    unit = "kg" if known else _("input units")
    yield tabulate(
        _("The life history and current F carried into the future."),
        "biology",
        biology,
        ({_("Sex"): text("sex", lambda sex: _(SEXES[sex]))} if biology.sex.nunique() > 1 else {})
        | {
            _("Age (years)"): value("age", str),
            _("M (per year)"): value("m", f.number),
            _("Maturity (%)"): value("maturity", f.percent),
            f"{_('Weight')} ({unit})": lambda row: f.number(row.weight * kg),
            f"{_('Catch weight')} ({unit})": lambda row: f.number(row.catch_weight * kg),
            _("Current F (per year)"): lambda row: f.fixed(row.f_current, 3),
        }
        | (
            {_("The rule's selectivity (per year)"): lambda row: f.fixed(row.f_of_rule, 3)}
            if not biology.f_of_rule.equals(biology.f_current)
            else {}
        ),
    )
    yield from pictures(r, "f_at_age")
