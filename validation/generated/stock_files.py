"""A stock file with a few options drawn at random. Each value alone is one that could be meant."""

from collections.abc import Callable
from typing import Any

import numpy as np

from validation.generated.stocks import Simulated

FEW: dict[str, Any] = {
    "diagnostics": {"bootstraps": 0},
    "reference_points": {"replicates": 20, "years": 25},
    "projection": {"replicates": 6, "years": 8},
    "mse": {"replicates": 4, "inner_replicates": 3},
    "vpa_diagnostics": {"bootstraps": 0, "peels": 1, "m_factors": []},
}
"""So few replicates test the arithmetic as well as many would."""


class Draw:
    """Random values that suit a stock."""

    def __init__(self, stock: Simulated, seed: int) -> None:
        self.stock, self.random = stock, np.random.default_rng([seed, 2])
        self.start = stock.years[-1] + 1

    def one_of(self, *choices: Any) -> Any:
        """Any of these."""
        return choices[self.random.integers(len(choices))]

    def between(self, low: float, high: float) -> float:
        """A number, rounded as people write it."""
        return float(f"{self.random.uniform(low, high):.3g}")

    def past(self) -> int:
        """An assessed year, away from both ends."""
        return int(self.one_of(*self.stock.years[7:-7]))

    def recent(self) -> list[int]:
        """A range of the last years."""
        last = self.stock.years[-1] - self.one_of(0, 0, 1, 2)
        return [last - self.one_of(0, 1, 2, 4), last]

    def future(self, first: int = 0) -> int:
        """A projected year, at least `first` after the start."""
        return self.start + int(self.random.integers(first, 7))

    def like(self, table: str) -> list[float]:
        """The last year of a table, with each age changed a little."""
        values = self.stock.tables[table].iloc[-1]
        return (values * self.random.uniform(0.8, 1.0, len(values))).tolist()

    def catch(self) -> float:
        """One near the last."""
        return self.between(0, 1.5) * float(self.stock.catch.iloc[-1])

    def ssb(self, low: float, high: float) -> float:
        """One between these shares of the mean."""
        return self.between(low, high) * float(self.stock.ssb.mean())

    def recruits(self) -> float:
        """A year class near the mean."""
        return self.between(0.1, 1.5) * float(self.stock.tables["naa"].iloc[:, 0].mean())

    def parameters(self) -> dict[str, Any]:
        """A curve through the mean SSB and recruits."""
        ssb, recruits = self.ssb(0.8, 1.2), self.recruits()
        curve = self.one_of(
            {"curve": "HS", "a": 2 * recruits / ssb, "b": ssb / 2},
            {"curve": "BH", "a": 4 * recruits / ssb, "b": 3 / ssb},
            {"curve": "RI", "a": 2.7 * recruits / ssb, "b": 1 / ssb},
            {"curve": "Shepherd", "a": 2 * recruits / ssb, "b": 1 / ssb, "c": 1.5},
            {"curve": "RI_power", "a": 2 * recruits / ssb, "b": 0.4 / ssb, "c": 1.2, "d": 1},
        )
        last = self.one_of({}, {}, {"last_residual": self.between(-1, 1)})
        return dict(curve) | {"sd": self.between(0, 0.8), "rho": self.one_of(0, 0.5, -0.3)} | last

    def regime(self) -> dict[str, Any]:
        """A model with a pinned shift."""
        return {"shifts": [self.past()], "pattern": "AB", "regime": self.one_of("A", "B")}

    def limits(self) -> dict[str, Any]:
        """Limits on the change in catch."""
        ends = self.one_of({}, {"until": self.future(3)})
        return {"down": self.between(0, 1), "up": self.between(0, 1), **ends}

    def select(self) -> dict[str, Any]:
        """A fitted model."""
        model = {"curve": self.one_of("HS", "BH", "RI"), "loss": self.one_of("L1", "L2")}
        return model | {"autocorrelation": self.one_of("none", "two_stage")}


Options = dict[str, Callable[[Draw], Any]]

SHARED: Options = {
    "seed": lambda d: d.one_of(0, 2, 2**40),
    "units": lambda d: {"numbers": "million", "weight": "g"},
    "assessment.years": lambda d: [d.stock.years[3], d.stock.years[-1]],
    "language": lambda d: "ja",
    "assessment.catch_equation": lambda d: d.stock.equation,
    "assessment.plus_group": lambda d: d.one_of(True, False),
    "assessment.m_before_spawning": lambda d: d.between(0, 1),
    "assessment.f_before_spawning": lambda d: d.between(0, 1),
    "assessment.vpa": lambda d: (
        d.stock.vpa()
        | {"last_f": d.one_of("selectivity_update", "all_ages"), "ridge": d.one_of(0, 0.1)}
        | {"objective": d.one_of("least_squares", "likelihood")}
    ),
    **{f"{name}_years": Draw.recent for name in ("biology", "weight", "maturity", "m")},
    "f_current_years": Draw.recent,
    "selectivity_years": Draw.recent,
    "biology.weight": lambda d: d.like("waa"),
    "biology.catch_weight": lambda d: d.like("waa"),
    "biology.maturity": lambda d: d.like("maa"),
    "biology.m": lambda d: d.like("M"),
    "biology.f_current": lambda d: d.like("faa"),
    "biology.f_current_spr": lambda d: d.one_of(d.between(0.1, 0.8), d.recent()),
    "biology.selectivity": lambda d: d.like("faa"),
    "biology.density_dependent": lambda d: d.one_of(["weight"], ["weight", "maturity"]),
    "simulation.resample": lambda d: d.one_of(["biology"], ["selectivity"]),
    "simulation.advice_error": lambda d: {"sd": d.between(0, 0.4), "rho": d.between(0, 0.8)},
    "recruitment.years": lambda d: [d.stock.years[4], d.stock.years[-2]],
    "recruitment.exclude": lambda d: [d.one_of(d.past(), d.stock.years[-1])],
    "recruitment.weights": lambda d: {d.past(): d.between(0, 3)},
    "recruitment.hatchery": lambda d: {d.stock.years[-1]: d.recruits() / 100},
    "recruitment.curves": lambda d: d.one_of(["HS"], ["BH", "RI"], ["HS", "Mesnil"]),
    "recruitment.curve_gives": lambda d: d.one_of("mean", "median"),
    "recruitment.regimes": lambda d: d.one_of(
        {"shifts": [d.past()], "shared": d.one_of([], ["sd"], ["b"])},
        {"scan": True, "patterns": ["AB"], "min_length": 9},
    ),
    "recruitment.mesnil_smoothness": lambda d: d.between(0.01, 1),
    "diagnostics.bootstraps": lambda d: 3,
    "scenarios.one.select": Draw.select,
    "scenarios.one.deviations": lambda d: d.one_of("resample", "backward"),
    "scenarios.one.trim": lambda d: d.between(1, 3),
    "scenarios.one.average": lambda d: d.one_of(True, False),
    "scenarios.shifted.select": Draw.regime,
    "scenarios.two.parameters": Draw.parameters,
    "scenarios.two.curve_gives": lambda d: d.one_of("mean", "median"),
    "scenarios.mixed.mixture": lambda d: [
        {"select": d.one_of(d.select(), d.regime()), "weight": 1},
        {"parameters": d.parameters(), "weight": d.between(0.1, 3)},
    ],
    "projection.rule_starts": lambda d: d.start + d.one_of(0, 1, 3),
    "projection.fixed_catch": lambda d: {d.future(): d.catch()},
    "projection.fixed_f": lambda d: {d.future(): d.between(0, 2)},
    "projection.fixed_recruits": lambda d: {d.future(): d.recruits()},
    "projection.hatchery_recruits": lambda d: d.one_of(d.recruits(), {d.future(): d.recruits()}),
    "projection.catch_change": Draw.limits,
    "projection.carry_over": lambda d: {"reserve": d.between(0, 0.3), "limit": d.between(0, 0.5)},
    "projection.starting_numbers": lambda d: {"cv": d.between(0, 0.6), "correlation": 0.5},
    "projection.assessment_error": lambda d: {"cv": d.between(0, 0.5), "rho": d.between(0, 0.8)},
    "projection.implementation_error": lambda d: {"cv": d.between(0, 0.5), "rho": 0.3},
    "mse.pairs": lambda d: d.one_of([], [{"truth": "best", "assumed": "best"}]),
    "mse.replicates_per_job": lambda d: 100,
    **{
        f"risk.{term}": lambda d: [d.start + 2, d.future(2)] for term in ("short", "middle", "long")
    },
}
_INDEX = "assessment.vpa.indices.trawl"
VPA: Options = {
    "assessment.vpa.last_f": lambda d: d.one_of("untuned", "selectivity"),
    "assessment.vpa.recent_years": lambda d: [d.start - 5, d.start - 2],
    "assessment.vpa.skipped_years": lambda d: [d.start - 3],
    "assessment.vpa.mean_f_years": lambda d: {d.stock.ages[0]: [d.start - 3, d.start - 2]},
    "assessment.vpa.year_ahead": lambda d: "unfished",
    "assessment.vpa.index_maturity": lambda d: {year: d.like("maa") for year in d.stock.years},
    "assessment.vpa.average": lambda d: "median",
    "assessment.vpa.selectivity": lambda d: d.like("faa"),
    "assessment.vpa.selectivity_scale": lambda d: d.one_of("oldest", "sum"),
    "assessment.vpa.update_from": lambda d: "f",
    "assessment.vpa.alpha": lambda d: d.between(0.5, 1.5),
    "assessment.vpa.catch_timing": lambda d: d.between(0, 1),
    "assessment.vpa.least_catch": lambda d: d.between(0.001, 1),
    "assessment.vpa.recruits": lambda d: {d.start - 1: d.recruits()},
    "assessment.vpa.start": lambda d: [d.between(0.05, 1)],
    "assessment.vpa.estimate": lambda d: False,
    "assessment.vpa.ridge": lambda d: d.one_of(
        {"share": 0.2, "penalty": d.one_of("f", "f_change", "selectivity_change"), "power": 1.5},
        {"share": 0.2, "penalty": "f", "ages": d.stock.ages[:2]},
        {"share": 0.2, "penalty": "f", "eta": 0.9, "eta_ages": d.stock.ages[:1]},
        {"share": "choose", "choose_by": d.one_of("biomass", "f")},
    ),
    _INDEX: lambda d: d.one_of(
        {"kind": d.one_of("Bm", "Nm", "SSBm"), "timing": d.between(0, 1), "fishing": 2},
        {"kind": d.one_of("Bs", "Ns"), "ages": d.stock.ages[1:3]},
        {"kind": "B", "years": [d.past(), d.start - 1], "weight": d.between(0.1, 3)},
        {"kind": "B", "power": d.one_of("estimate", 0.8), "sd_group": "all"},
        {"kind": "B", "q": 50},
        {"kind": "N", "subtract": {year: d.recruits() / 100 for year in d.stock.years}},
        {"use": False},
    ),
    "vpa_diagnostics": lambda d: (
        {"bootstraps": 3, "peels": 2, "m_factors": [1.5], "hold_power": False}
        | {"method": d.one_of("normal", "resample", "smoothed", "catch")}
    ),
    "mse.manager": lambda d: "vpa",
    "mse.observation": lambda d: {"catch_cv": d.between(0, 0.4), "index_sd": d.between(0, 0.6)},
    "mse.truths.wrong": lambda d: d.one_of(
        {"m_factor": d.between(0.5, 1.5), "unreported_catch": d.between(0, 0.5)},
        {"catchability_drift": d.between(-0.03, 0.03), "index_power": d.between(0.5, 1.2)},
    ),
}
"""Each of these comes with a VPA."""
FRA: Options = {
    "diagnostics": lambda d: {"bootstraps": 3, "msy_bootstraps": 2, "msy_replicates": 10},
    "vpa_diagnostics.carried": lambda d: 2,
    "biology.yield_weight": lambda d: "spawning",
    "scenarios.one.control_rule": lambda d: d.one_of(
        {"f_multiplier": d.one_of("F30%SPR", "F0.1", "Fmed", "Floss", "Fmax", 0.7)},
        {"sb_target": "0.4B0", "sb_limit": "0.2B0", "sb_ban": 0},
        {"sb_limit": "SBmin"},
        {"f_at_age": d.like("faa"), "sb_limit": d.ssb(0.2, 1), "sb_ban": d.ssb(0, 0.2)},
    ),
    "scenarios.one.printed": lambda d: {"MSY": {"ssb": d.ssb(0.5, 2), "catch": d.catch()}},
    "reference_points.extra": lambda d: ["0.8MSY_low", "0.3B0", "F35%SPR"],
    "reference_points.athl_probability": lambda d: d.between(0.1, 0.9),
    "reference_points.athl_years": lambda d: d.one_of(2, 10),
    "reference_points.with_rule": lambda d: True,
    "reference_points.hatchery_recruits": Draw.recruits,
    "projection.beta_by_year": lambda d: {d.future(3): d.between(0, 1.5)},
    "projection.lag": lambda d: d.one_of(1, 2),
    "advice": lambda d: {"beta": d.between(0, 1.2), "after_years": d.one_of(0, 3, 10)},
    "advice.p_above_target": lambda d: d.between(0.1, 0.9),
    "advice.p_above_limit": lambda d: d.between(0.5, 1),
    "rules.other": lambda d: d.one_of(
        {"catch_change": d.one_of(0.1, d.limits())},
        {"constant_catch": d.one_of(3, {"years": 2, "catch": d.catch()})},
        {"sb_limit": d.ssb(0.3, 1), "sb_ban": d.ssb(0, 0.2), "beta_by_year": {d.future(3): 0.5}},
        {"f_multiplier": "F30%SPR", "beta": [0.5, 1]},
        {"fixed_catch": {d.future(3): d.catch()}, "carry_over": {"reserve": 0.1, "limit": 0.2}},
    ),
    "rule_search": lambda d: {
        "betas": 0.8,
        "limits": [1.5],
        "catch_changes": [0.2],
        "replicates": 3,
    },
    "mse.refit_every": lambda d: 3,
    "reference_periods": lambda d: [d.recent()],
    "fleets": lambda d: (
        {"years": [d.start + 5], "replicates": 2}
        | d.one_of(
            {"f_cuts": {"all": [0, 0.01]}, "featured": {"f": {"all": 0.01}}},
            {"catch_cuts": {"all": [0, 1]}, "featured": {"catch": {"all": 1}}},
            {"catch_cuts": {"all": [0, 1]}, "catch": {"all": d.catch()}},
            {"f_cuts": {"all": [0]}, "criteria": {"ssb": d.ssb(0, 2), "biomass": 1, "catch": 1}},
        )
    ),
    "steepness": lambda d: (
        {"values": [0.7, 1], "sds": [0.4], "simulations": 2}
        | d.one_of({}, {"true_values": [0.6], "observation_sd": 0}, {"regimes": [d.recent()]})
    ),
}
ICES: Options = {
    "ices.fbar_ages": lambda d: d.stock.ages[1:3],
    "ices.blim": lambda d: d.one_of("segreg", "bloss", "large_year_class", d.ssb(0.1, 1)),
    "ices.sigma": lambda d: d.between(0, 0.5),
    "ices.large_year_class": lambda d: d.between(0.3, 0.9),
    "ices.bpa": lambda d: d.ssb(0.8, 1.5),
    "ices.fmsy_lower": lambda d: d.between(0.01, 0.1),
    "ices.fmsy_upper": lambda d: d.between(0.4, 1),
    "ices.fpa": lambda d: d.between(0.1, 1),
    "ices.btrigger": lambda d: d.ssb(1, 2),
    "ices.fmsy": lambda d: d.between(0.05, 0.6),
    "ices.flim": lambda d: d.between(0.5, 1.5),
    "ices.recruitment_years": Draw.recent,
    "ices.previous_advice": Draw.catch,
}
NEEDS: dict[str, dict[str, Any]] = {
    "vpa_diagnostics.carried": {"vpa_diagnostics.bootstraps": 3},
    "mse.observation": {"mse.manager": "vpa"},
    "mse.truths.wrong": {"mse.manager": "vpa"},
    "mse.refit_every": {"mse.manager": "vpa"},
    "assessment.vpa.selectivity": {"assessment.vpa.last_f": "selectivity"},
}
"""What a key is of no use without."""


def options(stock: Simulated, seed: int) -> dict[str, Any]:
    """Changes by dotted key, for a stock file that has `FEW`. One in three is under ICES."""
    draw = Draw(stock, seed)
    chosen: dict[str, Any]
    if draw.random.random() < 1 / 3:
        offered, chosen = SHARED | ICES, {"framework": "ices"}
        if draw.random.random() < 0.5:  # as plain as the loop that it is set against
            chosen |= {"simulation": {"resample": [], "advice_error": 0}}
    else:
        offered, chosen = SHARED | FRA, {"projection.betas": [0, draw.between(0.3, 1.5)]}
    if draw.random.random() < 0.2:
        offered |= VPA
    names = draw.random.choice(list(offered), draw.random.integers(1, 7), replace=False).tolist()
    if any(name in VPA or name in NEEDS for name in names):
        names.append("assessment.vpa")
    # A block comes before the keys inside it, which it would otherwise replace.
    for name in sorted(set(names), key=lambda name: (name.count("."), name)):
        chosen |= NEEDS.get(name, {}) | {name: offered[name](draw)}
    return chosen
