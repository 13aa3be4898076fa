"""The failed checks and the warnings: each once, the weightiest first."""

from collections.abc import Iterator

import pandas as pd

from fishref.notes import phrase
from fishref.reporting.language import Translator
from fishref.reporting.results import Results
from fishref.reporting.terms import FLAGS
from fishref.reporting.titles import CHECKS, Titles

ON_THE_ADVICE, ON_THE_INPUT, ON_OTHERS, ON_ANALYSES = GROUPS = (
    phrase("On the advice"),
    phrase("On the input, which all results rest on"),
    phrase("On the other scenarios"),
    phrase("On further analyses"),
)
_STAGES = {
    **dict.fromkeys(
        ("advice", "projection", "reference", "scenario", "fit", "biology", "mse", "rival"),
        ON_THE_ADVICE,
    ),
    "input": ON_THE_INPUT,
}
"""The later a stage, the nearer its warning is to the catch. Any other is a further analysis."""
_DOUBTFUL_FIT = phrase("Compare the advice under another curve before adopting this one.")


def failures(notes: pd.DataFrame, titles: Titles, _: Translator) -> list[tuple[str, str]]:
    """The scenario and message of each failed check, from the table `plausibility_notes`."""
    return [
        (
            scenario,
            _(
                "{name}: {text}",
                name=_(CHECKS[check]),
                text=_.join([*map(titles.note, rows.itertuples())]),
            ),
        )
        for (scenario, check), rows in notes.groupby(["scenario", "topic"], sort=False)
    ]


def _all(r: Results) -> Iterator[tuple[str, str, str, str]]:
    """Each warning's group, level, scenario and text."""
    _, lead = r._, r.lead
    for scenario, text in failures(r["plausibility_notes"], r.titles, _):
        if scenario != lead:  # the leading scenario's are on the first page
            yield ON_OTHERS, "failure", scenario, text
    stages = [n.removesuffix("_notes") for n in r.inputs if n.endswith("_notes")]
    for stage in dict.fromkeys([*_STAGES, *stages]):
        for row in r[f"{stage}_notes"].query("level == 'warning'").itertuples():
            if stage != "plausibility":
                yield _STAGES.get(stage, ON_ANALYSES), "warning", row.scenario, r.titles.note(row)
    for part in r["scenario_models"][~r["scenarios"].averaged].itertuples():
        for flag in sorted(set(part.flags) - {"tie"}):
            yield (
                ON_THE_ADVICE,
                "warning",
                part.scenario,
                _.join([_(FLAGS[flag][1]), _(_DOUBTFUL_FIT)]),
            )


def warnings(r: Results) -> dict[str, list[tuple[str, str]]]:
    """The level and text of each, by group. One that holds for several scenarios names them."""
    _, scenarios = r._, r.distinct("scenarios")
    same: dict[str, tuple[str, str, list[str]]] = {}
    for group, level, scenario, text in _all(r):
        same.setdefault(text, (group, level, []))[2].append(scenario)
    groups: dict[str, list[tuple[str, str]]] = {group: [] for group in GROUPS}
    for text, (group, level, names) in same.items():
        if group == ON_THE_ADVICE and not {"", r.lead} & set(names):
            group = ON_OTHERS
        if "" not in names and len(scenarios) > 1:
            whose = _.listed([r.titles.quoted(name) for name in dict.fromkeys(names)])
            text = _("{name}: {text}", name=whose, text=text)
        groups[group].append((level, text))
    return {_(group): items for group, items in groups.items() if items}
