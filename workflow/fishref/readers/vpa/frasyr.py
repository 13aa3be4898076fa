"""frasyr's names for a VPA's settings, turned into the stock file's."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from fishref import remedies
from fishref.arrays import Array
from fishref.errors import InputError
from fishref.model.tuning import Index
from fishref.notes import Note, warning
from fishref.vpa.problem import WEIGHT_SCALE

_UNSPECIFIED = (
    "fixed.index.var", "add.p.est", "p.fix", "sel.rank", "last.year", "Lower", "Upper", "omega",
    "faa0", "naa0", "f.new",
)  # fmt: skip
"""Any value of these changes the model, also 0."""
_UNSPECIFIED_SWITCHES = ("est.constraint", "madara", "eq.tf.mean", "ssb.lag")
_UNSPECIFIED_VALUES = {"abund": ("F", "Bo"), "link": ("log",), "est.method": ("ls_nolog",)}
_SINGLE = (
    "tune", "Pope", "p.pope", "plus.group", "alpha", "min.caa", "last.catch.zero", "rec.new",
    "term.F", "sel.update", "ave_S", "scale", "b.est", "lambda", "beta", "eta", "p_by_age",
    "no.est", "ssb.def",
)  # fmt: skip
_OTHERS = (
    "abund", "min.age", "max.age", "af", "p.m", "index.w", "use.index", "b.fix", "q.fix",
    "sigma.constraint", "rec", "rec.year", "p.init", "tf.year", "tf.mat", "remove.abund", "sel.f",
    "penalty", "eta.age", "penalty_age", "no_eta_age", "maa.tune", "link",
)  # fmt: skip
_WITHOUT_EFFECT = (
    "maxit", "d", "max.dd", "max.iter", "TMB", "TMB.compile", "tmb.file", "optimizer", "hessian",
    "plot", "plot.year", "rps.year", "fc.year", "q.const", "b.const", "sigma.const", "base",
    "ti.scale", "add.p.ini", "sdreport", "dat",
)  # fmt: skip
"""They steer frasyr's search or its output, or only act with a setting that is refused."""
_SPAWNING = {"i": 0.0, "m": 0.5, "l": 1.0}
_WORDS = {
    "average": ("stat.tf", {"mean": "mean", "median": "median"}),
    "selectivity_scale": ("sel.def", {"max": "max", "maxage": "oldest", "mean": "sum"}),
    "rising_plus_group": ("use.equ", {"new": "split", "old": "follow"}),
    "objective": ("est.method", {"ls": "least_squares", "ml": "likelihood"}),
}
_PENALTIES = {"p": "parameters", "f": "f_change", "s": "selectivity_change"}


class Stored:
    """Settings as R holds them: any may be one value or several, and ages count rows from 0.

    `years` and `ages` are those of the table of the catch, by whose rows and columns they go.
    """

    def __init__(
        self, settings: Mapping[str, Any], source: str, years: list[int], ages: list[int]
    ) -> None:
        self._settings = settings
        self._source = source
        self._catch_years = years
        self._catch_ages = ages
        self._first_age = ages[0]
        self.notes: list[Note] = []
        self.idle_ages: dict[str, list[int]] = {}
        """The first and last age given for each index of SSB, which frasyr takes no notice of."""

    def all(self, name: str) -> list[Any]:
        """A setting's values; none if it is not set."""
        value = self._settings.get(name)
        return [] if value is None else value if isinstance(value, list) else [value]

    def one(self, name: str, place: int = 0, default: Any = None) -> Any:
        """Its value at a place. One given once holds for all."""
        values = self.all(name)
        if 1 < len(values) <= place:
            raise self._misfit(
                name, f"It has {len(values)} values, and none for index {place + 1}."
            )
        value = values[place] if place < len(values) else values[0] if values else None
        return default if value is None else value

    def _ages(self, name: str) -> list[int]:
        return [self._first_age + int(row) for row in self.all(name)]

    def _refuse(self, what: str) -> InputError:
        remedy = "Remove `assessment.vpa` to use the stored numbers, or refit without that setting."
        return InputError(self._source, f"fishref's VPA does not have frasyr's {what}.", remedy)

    def _misfit(self, name: str, problem: str) -> InputError:
        return InputError(f"{self._source}, {name}", problem, "Mend that setting of frasyr's.")

    def _matrix(self, name: str, rows: set[int], columns: int) -> Array:
        """A setting with one of these numbers of rows, and a column for each year."""
        try:
            matrix = np.atleast_2d(np.array(self.all(name), dtype=float))
        except (TypeError, ValueError):
            raise self._misfit(name, "It is not a table of numbers.") from None
        if matrix.ndim != 2 or len(matrix) not in rows or matrix.shape[1] != columns:
            size = " × ".join(map(str, matrix.shape))
            raise self._misfit(
                name, f"Its size is {size}, where {max(rows)} × {columns} is needed."
            )
        return matrix

    def _at_age(self, name: str) -> Array:
        """A setting that has the rows and columns of the catch."""
        return self._matrix(name, {len(self._catch_ages)}, len(self._catch_years))

    def _word(self, name: str, words: Mapping[str, str]) -> str | None:
        given = set(self.all(name))
        if len(given) > 1 or given - set(words):
            raise self._refuse(f"`{name}` of {', '.join(map(str, self.all(name)))}")
        return words[given.pop()] if given else None

    def _subtracted(self, index: Index, place: int, row: int, used: int) -> dict[int, float] | None:
        if not self.all("remove.abund"):
            return None
        heights = {used, *range(row + 1, len(self.all("remove.abund")) + 1)}
        matrix = self._matrix("remove.abund", heights, len(index.years))
        values = matrix[place if len(matrix) == used else row]
        if not (values > 0).any() and not (values < 0).any():
            return None
        unit = 1 if self._of_index("abund", place, row, used, "B")[0] == "N" else self._unit
        pairs = zip(index.years, (values * unit).tolist(), strict=True)
        return {year: value for year, value in pairs if np.isfinite(value)}

    @property
    def _unit(self) -> float:
        """frasyr's unit of biomass in ours."""
        return float(self.one("scale", default=WEIGHT_SCALE) / WEIGHT_SCALE)

    def _of_index(self, setting: str, place: int, row: int, used: int, default: Any = None) -> Any:
        """A setting lists either the indices in use or all of them."""
        return self.one(setting, place if len(self.all(setting)) == used else row, default)

    def _index(self, index: Index, place: int, row: int, used: int) -> dict[str, Any]:
        name = index.name

        def of_index(setting: str, default: Any = None) -> Any:
            return self._of_index(setting, place, row, used, default)

        kind = of_index("abund", "B")
        if kind in ("Nm", "Bm", "SSBm") and of_index("af") is None:
            problem = f"The index {name} is of type {kind}, but has no `af`."
            raise InputError(self._source, problem, "Set it in R: frasyr drops such an index.")
        q = self.one("q.fix", place)
        scale = self.one("scale", default=WEIGHT_SCALE)
        power = self.one("b.fix", place, "estimate" if self.one("b.est") else 1)
        if q and kind[0] != "N" and scale != WEIGHT_SCALE:
            if power == "estimate":
                raise self._refuse("`q.fix` with another `scale` and an estimated b")
            q *= (WEIGHT_SCALE / scale) ** power
        ages = [self._first_age + int(of_index(end, 0)) for end in ("min.age", "max.age")]
        if kind.startswith("SSB") and ages[1] > self._first_age:
            self.idle_ages[name] = ages
        return {
            "kind": kind,
            "ages": None if kind.startswith("SSB") or kind in ("N1sj", "N0sj") else ages,
            "timing": of_index("p.m"),
            "fishing": of_index("af"),
            "weight": of_index("index.w"),
            "power": power,
            "q": q,
            "sd_group": of_index("sigma.constraint"),
            "subtract": self._subtracted(index, place, row, used),
        }

    def _picked_rows(self, names: list[str]) -> list[int]:
        """The rows that `use.index` picks, by number, by exclusion or by name."""
        given = self.all("use.index")
        rows = list(range(len(names)))
        if given in ([], ["all"]):
            return rows
        if len(set(given)) == len(given):
            if set(given) <= set(names):
                return [names.index(name) for name in given]
            if set(given) <= {row + 1 for row in rows}:
                return [int(number) - 1 for number in given]
            if set(given) <= {-row - 1 for row in rows}:
                return [row for row in rows if -row - 1 not in given]
        listed = ", ".join(map(str, given))
        raise self._misfit("use.index", f"It is {listed}, but the indices are {', '.join(names)}.")

    def _indices(self, indices: Sequence[Index]) -> dict[str, dict[str, Any]]:
        """An R file's reader has kept only the indices in use, and says which rows those were."""
        if rows := self.all("result.rows"):
            used = list(zip(indices, map(int, rows), strict=True))
        else:
            used = [(indices[row], row) for row in self._picked_rows([i.name for i in indices])]
        is_subset = [row for _, row in used] != list(range(len(used)))
        for name in ("b.fix", "q.fix"):
            if is_subset and len(self.all(name)) > len(used) and any(self.all(name)):
                self.notes.append(
                    warning(
                        "`{name}` has more values than there are indices in use. As in frasyr, its "
                        "first values go to those in use, whichever `use.index` leaves out.",
                        remedy=remedies.CONFIRM,
                        name=name,
                    )
                )
        return {index.name: {"use": False} for index in indices} | {
            index.name: self._index(index, place, row, len(used))
            for place, (index, row) in enumerate(used)
        }

    def _ridge(self) -> dict[str, Any]:
        penalty = self._word("penalty", _PENALTIES)
        eta = self.one("eta")
        ridge = {"power": self.one("beta"), "penalty": penalty}
        if penalty not in (None, "parameters"):
            return ridge
        ridge |= {"eta": eta, "eta_ages": self._ages("eta.age") or None}
        if self.one("p_by_age"):
            names = ["penalty_age"] if eta is None else ["no_eta_age", "eta.age"]
            ridge |= {"penalty": "f", "ages": [age for name in names for age in self._ages(name)]}
        return ridge

    def _refuse_unspecified(self) -> None:
        for name in _UNSPECIFIED:
            if any(value not in (None, np.inf, -np.inf, "Inf", "-Inf") for value in self.all(name)):
                raise self._refuse(f"`{name}`")
        for name in _UNSPECIFIED_SWITCHES:
            if any(self.all(name)):
                raise self._refuse(f"`{name}`")
        for name in _SINGLE:
            if any(value != self.one(name) for value in self.all(name)):
                raise self._misfit(name, "It has several values, where one is needed.")
        for name in (
            "tune",
            "Pope",
            "plus.group",
            "last.catch.zero",
            "sel.update",
            "b.est",
            "no.est",
        ):
            if isinstance(self.one(name), str):
                raise self._misfit(name, "It is a text, where true or false is needed.")
        self._word("term.F", {"max": "max", "all": "all"})
        for name, values in _UNSPECIFIED_VALUES.items():
            for value in set(self.all(name)) & set(values):
                raise self._refuse(f"`{name}` of {value}")

    def _warn_of_unknown(self) -> None:
        known = {*_UNSPECIFIED, *_UNSPECIFIED_SWITCHES, *_SINGLE, *_OTHERS, *_WITHOUT_EFFECT}
        known |= {name for name, _ in _WORDS.values()}
        others = [name for name in self._settings if not name.startswith("result.")]
        if unknown := [name for name in others if name not in known and any(self.all(name))]:
            self.notes.append(
                warning(
                    "The VPA does not know these settings of frasyr's, and goes without: {names}.",
                    remedy=remedies.CONFIRM,
                    names=", ".join(unknown),
                )
            )

    def _last_f(self) -> str:
        if not self.one("tune"):
            return "untuned"
        if self.one("term.F") == "all":
            return "all_ages"
        return "selectivity_update" if self.one("sel.update") else "selectivity"

    def _recruits(self, last_year: int) -> dict[int, Any]:
        years, counts = self.all("rec.year"), self.all("rec")
        if counts and (not years or len(counts) not in (1, len(years))):
            problem = f"It has {len(counts)} values for the {len(years)} years of `rec.year`."
            raise self._misfit("rec", problem)
        recruits = {int(year): self.one("rec", i) for i, year in enumerate(years if counts else [])}
        if self.one("rec.new") and self.one("last.catch.zero"):
            recruits[last_year + 1] = self.one("rec.new")
        return recruits

    def _recent_years(self) -> dict[str, Any]:
        years = {int(year) for year in self.all("tf.year") if year is not None}
        if not years:
            return {}
        skipped = sorted(set(range(min(years), max(years))) - years)
        return {"recent_years": [min(years), max(years)], "skipped_years": skipped or None}

    def _mean_f_years(self) -> dict[int, list[int]] | None:
        """`tf.mat` is blank but for the years whose F an age follows."""
        if not self.all("tf.mat"):
            return None
        marks = self._at_age("tf.mat")
        if (marks == 0).any():
            raise self._misfit("tf.mat", "It holds a 0, where only 1 and NA have a meaning.")
        years = np.array(self._catch_years)
        rows = zip(self._catch_ages, np.isfinite(marks), strict=True)
        return {age: years[marked].tolist() for age, marked in rows if marked.any()} or None

    def _by_age(self, name: str, ages: list[int]) -> list[Any]:
        """Without the values of young ages that the VPA leaves out, or blanks at the end."""
        values = self.all(name)[ages[0] - self._first_age :][: len(ages)]
        while values and values[-1] is None:
            values.pop()
        return values

    def _index_maturity(self, ages: list[int]) -> dict[int, list[float]] | None:
        if not self.all("maa.tune"):
            return None
        rows = np.nan_to_num(self._at_age("maa.tune"))[np.isin(self._catch_ages, ages)]
        return dict(zip(self._catch_years, rows.T.tolist(), strict=True))

    @property
    def mortality_before_spawning(self) -> float | None:
        """The share of the year that `ssb.def` puts before spawning."""
        word = self._word("ssb.def", {word: word for word in _SPAWNING})
        return _SPAWNING[word] if word else None

    def options(self, indices: Sequence[Index], last_year: int, ages: list[int]) -> dict[str, Any]:
        """As `assessment.vpa` would give them, with `None` for those not set."""
        self._refuse_unspecified()
        self._warn_of_unknown()
        last_f = self._last_f()
        is_by_age = last_f == "all_ages" and len(self.all("p.init")) >= len(self._catch_ages) - 1
        return {
            **{key: self._word(*names) for key, names in _WORDS.items()},
            **self._recent_years(),
            "last_f": last_f,
            "selectivity": self._by_age("sel.f", ages) or None,
            "update_from": "selectivity" if self.one("ave_S", default=True) else "f",
            "alpha": self.one("alpha"),
            "catch_timing": self.one("p.pope"),
            "least_catch": self.one("min.caa"),
            "recruits": self._recruits(last_year) or None,
            "indices": self._indices(indices) if self.one("tune") else {},
            "ridge": self._ridge(),
            "start": (self._by_age("p.init", ages) if is_by_age else self.all("p.init")) or None,
            "estimate": not self.one("no.est"),
            "mean_f_years": self._mean_f_years(),
            "year_ahead": "unfished" if self.one("last.catch.zero") else None,
            "index_maturity": self._index_maturity(ages),
        }
