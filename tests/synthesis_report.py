"""A small simulated model that writes a Report.sso, and finds its own MSY by brute force."""

from dataclasses import dataclass, field

import numpy as np

YEARS, AGES = list(range(2001, 2013)), np.arange(9)
BENCHMARK, R0 = YEARS[0] - 3, 1000.0


@dataclass
class Model:
    """Fleet 1 fishes the first area, and fleet 2, of `second_type`, the last."""

    seasons: int = 1
    areas: int = 1
    platoons: int = 1
    second_type: int = 1
    pope: bool = False
    sex_change: float = 0.0
    males_in_ssb: float = 0.0
    spawning_time: float = 0.0
    function: int = 3
    shape: dict = field(default_factory=lambda: {"SR_BH_steep": 0.7})
    benchmark_r0: float = R0
    left_out: tuple = ()
    closed_since: int = 9999
    has_benchmarks: bool = True

    def __post_init__(self):
        self.sex = np.repeat([0, 1], self.platoons)
        size = np.tile(1 + 0.15 * (np.arange(self.platoons) - (self.platoons - 1) / 2), 2)
        self.length = size[:, None] * (1 - np.exp(-0.35 * (AGES + 0.7)))
        self.step = 1 / self.seasons

    def weight(self, year):
        return 4 * self.length**3 * (1.15 if year == BENCHMARK else 1)

    def fecundity(self, year):
        return self.weight(year) * (AGES >= 3) * np.where(self.sex, self.males_in_ssb, 1)[:, None]

    def selected(self, year):
        first = 1 / (1 + np.exp(-15 * (self.length - (0.6 if year == BENCHMARK else 0.45))))
        return np.array([first, np.broadcast_to(np.exp(-0.7 * abs(AGES - 1)), first.shape)])

    def year(self, fish, recruits, rates, year):
        """The seasons as (numbers, mid-season numbers, catch), SSB, and the next year's fish."""
        fish, seasons, m = fish.copy(), [], 0.25 * self.step
        born = (1 - self.sex if self.sex_change else np.full(len(self.sex), 0.5)) / self.platoons
        fish[..., 0] = recruits * born / self.areas
        f = np.zeros((2, *fish.shape))
        f[0, 0], f[1, -1] = rates[:, None, None] * self.selected(year)
        z = m - np.log(1 - f.sum(axis=0)) if self.pope else m + f.sum(axis=0) * self.step
        ssb = (fish * np.exp(-z * self.spawning_time) * self.fecundity(year)).sum()
        for _ in range(self.seasons):
            share = np.exp(-m / 2) if self.pope else self.step * (1 - np.exp(-z)) / z
            seasons.append((fish, fish * np.exp(-z / 2), (f * fish * share).sum(axis=1)))
            fish = fish * np.exp(-z)
            changing = fish[:, self.sex == 0] * self.sex_change * (AGES >= 2)
            fish = fish + np.concatenate([-changing, changing], axis=1)
            fish = 0.9 * fish + 0.1 * fish[::-1]
        older = np.roll(fish, 1, axis=-1)
        older[..., -1] += fish[..., -1]
        return seasons, ssb, older

    def steady(self, rates, year):
        fish = np.zeros((self.areas, len(self.sex), len(AGES)))
        for _ in range(60):
            seasons, ssb, fish = self.year(fish, 1.0, np.array(rates), year)
        catch = sum(each[2] for each in seasons)[: 1 if self.second_type == 4 else 2]
        return ssb, (catch * self.weight(year)).sum(), fish

    def recruits(self, ssb, s0):
        """The functions as the Stock Synthesis manual gives them."""
        r0, d, (h, c) = self.benchmark_r0, ssb / s0, [*self.shape.values(), 0, 0][:2]
        if self.function in (3, 6):
            d = min(d, 1) if self.function == 6 else d
            return 4 * h * r0 * d / (1 - h + (5 * h - 1) * d)
        if self.function == 7:
            z0 = np.log(s0 / r0)
            return ssb * np.exp(-z0 + z0 * h * (1 - d**c))
        if self.function == 8:
            h = 0.2 + (h - 0.2) / 0.8 * (1 / (5 * 0.2**c) - 0.2)
            return 5 * h * r0 * (1 - 0.2**c) * d / (1 - 5 * h * 0.2**c + (5 * h - 1) * d**c)
        return {
            2: lambda: r0 * d * np.exp(h * (1 - d)),
            4: lambda: r0,
            5: lambda: r0 * (c + (1 - c) * min(d / h, 1)),
            9: lambda: r0 * min(d, 1) * np.exp(np.log(5 * h) * (max(1 - d, 0) / 0.8) ** c),
            10: lambda: np.exp(h) * ssb / (1 + np.exp(c) * ssb),
        }[self.function]()

    def rates(self, multiplier):
        return [multiplier, 0.3 * multiplier if self.second_type == 1 else 0.12]

    def unfished(self, year):
        return self.steady([0, 0.12 * (self.second_type == 4)], year)

    def points(self):
        """B0, MSY, the SSB there, and its multiplier."""
        spr0 = self.unfished(BENCHMARK)[0]

        def settle(spr, recruits=R0):
            for _ in range(2000):
                before, recruits = recruits, self.recruits(recruits * spr, spr0 * self.benchmark_r0)
                if abs(recruits - before) < 1e-12:
                    break
            return recruits

        def at(multiplier):
            spr, ypr, _ = self.steady(self.rates(multiplier), BENCHMARK)
            recruits = settle(spr)
            return recruits * ypr, recruits * spr, multiplier

        low, high = 0.01, 0.75 if self.pope else 2.0
        for _ in range(4):
            best, reach = max(map(at, np.linspace(low, high, 9))), (high - low) / 8
            low, high = max(best[2] - reach, 0.005), best[2] + reach
        return (settle(spr0) * spr0, *best)

    def write(self, path):
        """Gives SSB and catch by year, and keeps `f_msy` and the next year's `survivors`."""
        ages, morphs = " ".join(map(str, AGES)), range(len(self.sex))
        b0, msy, sb_msy, multiplier = self.points()
        rows = {name: [] for name in ("series", "numbers", "catch", "f", "selex", "weight", "m")}

        def add(name, *cells):
            flat = (each for cell in cells for each in np.ravel(cell).tolist())
            rows[name].append(
                " ".join(f"{x:.7g}" if isinstance(x, float) else str(x) for x in flat)
            )

        fish, history = R0 * self.unfished(YEARS[0])[2], {}
        random = np.random.default_rng(3)
        for year in range(BENCHMARK, YEARS[-1] + 1):
            era = {BENCHMARK: "BENCH", YEARS[0] - 2: "VIRG", YEARS[0] - 1: "INIT"}.get(year, "TIME")
            rates, recruits = np.array([0, 0.12 * (self.second_type == 4)]), R0
            if era == "TIME":
                rates, recruits = random.uniform(0.05, 0.3, 2), R0 * random.lognormal(0, 0.3)
                rates[1] = 0.12 if self.second_type == 4 else rates[1]
                if year >= self.closed_since:
                    rates = np.array(self.rates(0.0))
            if era == "BENCH" and not self.has_benchmarks:
                continue
            rates = np.array(self.rates(multiplier)) if era == "BENCH" else rates
            seasons, ssb, after = self.year(fish, recruits, rates, year)
            fish, weight = after if era == "TIME" else fish, self.weight(year)
            dead = [(catch * weight).sum(axis=(1, 2)) for _, _, catch in seasons]
            history[year] = ssb, np.sum(dead, axis=0)[: 1 if self.second_type == 4 else 2].sum()
            for season, (begin, middle, catch) in enumerate(seasons, start=1):
                for area in range(self.areas):
                    here = np.array([area == 0, area == self.areas - 1])
                    if era != "BENCH":
                        spawn = ssb / self.areas if season == 1 else "_"
                        by_fleet = np.column_stack([dead[season - 1] * here, rates * here])
                        add("series", area + 1, year, era, season, spawn, recruits, by_fleet)
                    for g in morphs:
                        where = area + 1, 1, self.sex[g] + 1, 1, g + 1, year, season
                        add("m", *where, "B", era, 0.25 + 0 * AGES)
                        for timing, count in {"B": begin, "M": middle}.items():
                            if era != "BENCH":
                                add("numbers", *where, timing, era, count[area, g])
                for g in morphs if era in ("BENCH", "TIME") else ():
                    where = year, season, self.sex[g] + 1, g + 1, "label"
                    add("weight", g + 1, year, season, weight[g])
                    if season == 1 and not self.sex[g]:
                        add("selex", "Fecund", "NA", *where, self.fecundity(year)[g])
                    for k, selected in enumerate(self.selected(year)[:, g]):
                        add("selex", "Asel2", k + 1, *where, selected)
                        add("selex", "F", k + 1, *where, rates[k] * selected)
                        add("selex", "bodywt", k + 1, *where, weight[g])
                        if era == "TIME":
                            add("catch", 1, k + 1, "dead", g + 1, year, season, catch[k, g])
                            add("f", 1, k + 1, g + 1, year, season, rates[k] * selected)
        self.survivors, self.f_msy = fish, multiplier
        by_area = f"Area Bio_Pattern Sex Settlement Morph Yr Seas Beg/Mid Era {ages}"
        parameters = {"SR_LN(R0)": np.log(R0), **self.shape, "SR_sigmaR": 0.3}
        parameters |= {"Herm_Infl_age": 3} if self.sex_change else {}
        moves = [
            f"{season + 1} 1 {source} {3 - source} 0 8 " + "0.1 " * len(AGES)
            for season in range(self.seasons)
            for source in (1, 2)
        ]
        rate = "Hrate" if self.pope else "F"
        sections = {
            "DEFINITIONS": [
                "Season_Durations: " + f"{self.step} " * self.seasons,
                f"Spawn_month: {1 + 12 * self.spawning_time * self.step}",
                "Fleet fleet_type area Fleet_name",
                "1 1 1 trawl",
                f"2 {self.second_type} {self.areas} other",
            ],
            "PARAMETERS": [f"{i} {k} {v} _" for i, (k, v) in enumerate(parameters.items(), 1)],
            "DERIVED_QUANTITIES": [
                f"Recr_Virgin {R0}",
                f"SSB_unfished {b0}",
                f"Recr_unfished {self.benchmark_r0}",
                f"SSB_MSY {sb_msy}",
                f"Dead_Catch_MSY {msy}",
                "MSY_basis:_find_Fmsy_to_maximize_dead_catch",
            ],
            "EXPLOITATION": [
                "Yr Seas Seas_dur F_std annual_F annual_M trawl other",
                "FleetType: _ _ _ _ _ Catch "
                + {1: "Catch", 2: "Bycatch"}.get(self.second_type, ""),
                "FleetID: _ _ _ _ _ 1" + " 2" * (self.second_type != 4),
            ],
            "MOVEMENT": [f"Seas GP Source_area Dest_area minage maxage {ages}", *moves],
            "TIME_SERIES " + ("Pope's_approx" if self.pope else "Continuous_F"): [
                f"Area Yr Era Seas SpawnBio Recruit_0 dead(B):_1 {rate}:_1 dead(B):_2 {rate}:_2",
                *rows["series"],
            ],
            f"SPAWN_RECRUIT Function: {self.function}": [],
            "AGE_SELEX": [f"Factor Fleet Yr Seas Sex Morph Label {ages}", *rows["selex"]],
            "NUMBERS_AT_AGE": [by_area, *rows["numbers"]],
            "F_AT_AGE": [f"Area Fleet Morph Yr Seas {ages}", *rows["f"]],
            "CATCH_AT_AGE": [f"Area Fleet Type Morph Yr Seas {ages}", *rows["catch"]],
            "Natural_Mortality": [by_area, *rows["m"]],
            "MEAN_BODY_WT(Begin)": [f"Morph Yr Seas {ages}", *rows["weight"]],
        }
        if not self.has_benchmarks:
            sections["DERIVED_QUANTITIES"] = [f"Recr_Virgin {R0}", "SSB_unfished 0", "SSB_MSY 0"]
        kept = (
            "\n".join([k, *v]) for k, v in sections.items() if k.split()[0] not in self.left_out
        )
        path.write_text("\n\n".join(["#V3.30.22 simulated", *kept, ""]))
        return np.array([history[year] for year in YEARS]).T
