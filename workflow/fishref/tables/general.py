"""Tables that any stage may make."""

from fishref.tables.reference import THRESHOLDS
from fishref.tables.schema import Column, Table, integer, number, text, words

TABLES = {
    "notes": Table(
        "What a step detected, assumed or found doubtful; one `*_notes` table for each step",
        {
            "level": text("`note` or `warning`"),
            "topic": text("The analysis, where a step has several"),
            "scenario": text("The scenario; empty if the note concerns all"),
            "text": text("The note in English"),
            "template": text("The sentence without its values, which the report translates"),
            "values": text("Those values, as JSON"),
            "remedy": text("What to do about a warning, where its text does not say"),
        },
    ),
}

_FIGURE = {
    "name": text("The files' name, without `.svg` or `.png`"),
    "kind": text("Where the report places it"),
    "subject": text("The scenario, model or control that it shows"),
    "caption": text("Its caption in the report's language"),
}
INTERNAL = {
    "figures": Table(
        "The figures in the folder `figures`",
        _FIGURE | {"tables": text("The tables that it is drawn from, between spaces")},
    ),
    "errors": Table(
        "Each batch of replicates' share of the Monte Carlo error in each part of a rule",
        {"name": text("The scenario or truth"), "batch": integer("", "The batch, from 0")}
        | {part: number("the part's", "Its error") for part in ("f_multiplier", *THRESHOLDS)},
    ),
    "drawings": Table(
        "One stage's figures",
        _FIGURE
        | {"sources": words("The tables that it is drawn from")}
        | {kind: Column("bytes", "", f"The {kind} file") for kind in ("svg", "png")},
    ),
}
