"""frasyr's names for a VPA's settings, turned into the stock file's."""

from collections.abc import Mapping, Sequence
from typing import Any

from fishref.errors import InputError
from fishref.vpa.problem import WEIGHT_SCALE

_UNSPECIFIED = (
    "est.constraint", "fixed.index.var", "add.p.est", "p.fix", "tf.mat", "madara", "eq.tf.mean",
    "sel.rank", "remove.abund", "last.year", "ssb.lag", "Lower", "Upper",
)  # fmt: skip
_UNSPECIFIED_VALUES = {"abund": ("F", "Bo"), "link": ("log",), "est.method": ("ls_nolog",)}
_WORDS = {
    "average": ("stat.tf", {"mean": "mean", "median": "median"}),
    "selectivity_scale": ("sel.def", {"max": "max", "maxage": "oldest", "mean": "sum"}),
    "rising_plus_group": ("use.equ", {"new": "split", "old": "follow"}),
    "objective": ("est.method", {"ls": "least_squares", "ml": "likelihood"}),
}
_PENALTIES = {"p": "parameters", "f": "f_change", "s": "selectivity_change"}


class Stored:
    """Settings as R holds them: any may be one value or several, and ages count rows from 0."""

    def __init__(self, settings: Mapping[str, Any], source: str, first_age: int) -> None:
        self._settings = settings
        self._source = source
        self._first_age = first_age

    def all(self, name: str) -> list[Any]:
        """A setting's values; none if it is not set."""
        value = self._settings.get(name)
        return [] if value is None else value if isinstance(value, list) else [value]

    def one(self, name: str, place: int = 0, default: Any = None) -> Any:
        """Its value at a place. One given once holds for all."""
        values = self.all(name)
        value = values[place] if place < len(values) else values[0] if len(values) == 1 else None
        return default if value is None else value

    def _ages(self, name: str) -> list[int]:
        return [self._first_age + int(row) for row in self.all(name)]

    def _refuse(self, what: str) -> InputError:
        remedy = "Remove `assessment.vpa` to use the stored numbers, or refit without that setting."
        return InputError(self._source, f"fishref's VPA does not have frasyr's {what}.", remedy)

    def _word(self, name: str, words: Mapping[str, str]) -> str | None:
        given = set(self.all(name))
        if len(given) > 1 or given - set(words):
            raise self._refuse(f"`{name}` of {', '.join(map(str, self.all(name)))}")
        return words[given.pop()] if given else None

    def _index(self, name: str, place: int, row: int, used: int) -> dict[str, Any]:
        def of_index(setting: str, default: Any = None) -> Any:
            """A setting lists either the indices in use or all of them."""
            return self.one(setting, place if len(self.all(setting)) == used else row, default)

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
        return {
            "kind": kind,
            "ages": [self._first_age + int(of_index(end, 0)) for end in ("min.age", "max.age")],
            "timing": of_index("p.m"),
            "fishing": of_index("af"),
            "weight": of_index("index.w"),
            "power": power,
            "q": q,
            "sd_group": of_index("sigma.constraint"),
        }

    def _indices(self, names: Sequence[str]) -> dict[str, dict[str, Any]]:
        """An R file's reader has kept only the indices in use, and says which rows those were."""
        picked = [
            int(number) - 1 for number in self.all("use.index") if not isinstance(number, str)
        ]
        if rows := self.all("result.rows"):
            used = dict(zip(names, map(int, rows), strict=True))
        elif set(picked) <= set(range(len(names))):
            used = {names[row]: row for row in picked or range(len(names))}
        else:
            raise self._refuse("indices that `use.index` names")
        return {name: {"use": False} for name in names} | {
            name: self._index(name, place, row, len(used))
            for place, (name, row) in enumerate(used.items())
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
            if any(self.all(name)):
                raise self._refuse(f"`{name}`")
        for name, values in _UNSPECIFIED_VALUES.items():
            for value in set(self.all(name)) & set(values):
                raise self._refuse(f"`{name}` of {value}")

    def _last_f(self) -> str:
        if not self.one("tune"):
            return "untuned"
        if self.one("term.F") == "all":
            return "all_ages"
        return "selectivity_update" if self.one("sel.update") else "selectivity"

    def _recruits(self, last_year: int) -> dict[int, Any]:
        recruits = dict(zip(map(int, self.all("rec.year")), self.all("rec"), strict=False))
        if self.one("rec.new") and self.one("last.catch.zero"):
            recruits[last_year + 1] = self.one("rec.new")
        return recruits

    def options(self, indices: Sequence[str], last_year: int) -> dict[str, Any]:
        """As `assessment.vpa` would give them, with `None` for those not set."""
        self._refuse_unspecified()
        recruits = self._recruits(last_year)
        return {
            **{key: self._word(*names) for key, names in _WORDS.items()},
            "last_f": self._last_f(),
            "selectivity": self.all("sel.f") or None,
            "update_from": "selectivity" if self.one("ave_S", default=True) else "f",
            "alpha": self.one("alpha"),
            "catch_timing": self.one("p.pope"),
            "least_catch": self.one("min.caa"),
            "recruits": recruits or None,
            "indices": self._indices(indices) if self.one("tune") else {},
            "ridge": self._ridge(),
            "start": self.all("p.init") or None,
            "estimate": not self.one("no.est"),
        }
