"""Years, ages and the names of tables, as people write them."""

import re
import unicodedata
from typing import NamedTuple

_YEAR = re.compile(r"(?:x|y|fy|year)?[ _.]?([12]\d{3})(?:[.,]0+)?(?: ?(?:年度|年|漁期))?", re.ASCII)
_AGE = re.compile(
    r"(?:x|a|age|年齢)?[ _.-]?(\d{1,3})(?:[.,]0+)? ?(?:歳魚|歳|才|years?|yrs?)? ?"
    r"(?P<plus>\+|plus|p|以上|and (?:over|older|above)|\.)?(?:歳|才)?",
    re.ASCII,
)
_EXPONENT = re.compile(r"\d([.,]\d+)?e\+?0*[0-3]", re.ASCII)
_TOTAL = re.compile(
    r"total|sum|mean|average|fbar|ssb|ssn|sop|all$|%spr|.*(?:計|平均)|f[ _.(]*\d+ ?[-–_.:~] ?\d+"
)
_WEIGHT = r"(?:mean ?)?(?:weights?|wts?|wgts?|waa)\b"
_CAUGHT = r"(?:catch|caught|commercial|fishery\b)"
_IN_STOCK = rf"\b(?:stock|population) ?{_WEIGHT}|\b{_WEIGHT} (?:at age )?(?:in (?:the )?)?stock\b"
_BEFORE = r" ?(prop )?(before$|(before |prior to |pre ?)?spa?wn)"

# For each quantity: its usual names, squeezed as `squeeze` does, and then words that give it
# away in a longer title.
_NAMES = {
    "releases": ("releasedat releasealivedat releasealive 放流由来加入尾数", r"\brelease alive$"),
    "released": ("releasealldat releaseall 放流尾数", r"\brelease all$"),
    "release_survival": ("releasealiveratedat releaseratealive 添加効率", r"\brelease alive rate$"),
    "landings": ("lanum landingsn latage landingsatage ln", r"\b(lanum|landings n)\b"),
    "discards": ("disnum dinum discardsn datage discardsatage dn", r"\b(disnum|discards n)\b"),
    "landed_weight": (
        "weland wela landingswt wlandings lw landmeanweight landingsweight landingsweights",
        rf"\bweland\b|\blandings? ?{_WEIGHT}|\b{_WEIGHT} (at age )?(in (the )?)?landings\b",
    ),
    "discard_weight": (
        "wedis wedi discardswt wdiscards dw dismeanweight discardweight discardweights",
        rf"\bwedis\b|\bdiscards? ?{_WEIGHT}|\b{_WEIGHT} (at age )?(in (the )?)?discards\b",
    ),
    "landed_share": ("lf landfrac lafrac", r"\blandfrac\b"),
    "spawning_weight": (
        "wssb waassb ssbwaa ssbwt spawningweight spawningweightatage",
        rf"\bwaa ssb\b|\bssb ?{_WEIGHT}",
    ),
    "f_before_spawning": (
        "fprop pf propf harvestspwn fspwn fspawn fbeforespawning",
        rf"\b(p?f|fishing mortality|harvest){_BEFORE}|\b(f ?prop|prop ?f)\b",
    ),
    "m_before_spawning": (
        "mprop pm propm mspwn mspawn mbeforespawning",
        rf"\b(p?m|natural mortality){_BEFORE}|\b(m ?prop|prop ?m)\b",
    ),
    "catch_weight": (
        "waacatch wcatch weca cw cwt cwaa waac catchwaa catchwt catchweight catchweights "
        "catchmeanweight catchweightatage weightatageforcatchcalculation "
        "漁獲物体重 年齢別漁獲物体重 漁獲物平均体重",
        r"\b(waa catch|weca|wcatch|catch weights? at age|weights? (at age )?in (the )?catch)\b"
        rf"|^(?!.*(?:{_IN_STOCK}))(?=.*\b{_CAUGHT}).*(\b|catch){_WEIGHT}|漁獲物.*(体重|重量)",
    ),
    "weight": (
        "waa w wt wstock west sw swt swaa waas stockwaa stockwt weight weights stockweight "
        "stockweights stockmeanweight weightatage weightatageforbiomasscalculation "
        "体重 平均体重 年齢別体重 年齢別平均体重 平均重量",
        rf"\b(waa|west|wstock|{_WEIGHT} at age)\b|{_IN_STOCK}|体重",
    ),
    "maturity": (
        "maa mat mo matprop maturity maturityatage matatage propmat 成熟率 成熟割合 年齢別成熟率",
        r"\b(maa|matprop|prop ?mat|maturity|mature|mat at age|mat ogive)\b|成熟",
    ),
    "m": (
        "m nm natmor natmort matage naturalmortality 自然死亡係数 年齢別自然死亡係数",
        r"\b(nat ?mort?|natural mortality|m at age)\b|自然死亡",
    ),
    "f": (
        "f faa fatage faytable harvest fishingmortality fishingmortalityatage "
        "漁獲係数 年齢別漁獲係数",
        r"\b(faa|fatage|faytable|fishing mortality|f at age)\b|漁獲(死亡)?係数",
    ),
    "catch": (
        "caa c cn canum catage caytable catchn catch catchatage catchnumbers "
        "漁獲尾数 年齢別漁獲尾数",
        r"\b(caa|canum|catage|catch (in )?numbers|catch at age)\b|漁獲尾数",
    ),
    "numbers": (
        "naa n natage ntable stockn numbers numbersatage stocknumbers abundance "
        "資源尾数 年齢別資源尾数",
        r"\b(naa|natage|ntable|(stock|population) numbers|numbers at age)\b|資源尾数",
    ),
}
_SOMETHING_ELSE = re.compile(
    r"\b(future|project\w*|forecast|survey|tuning|tune|index|cv|sd|se|residuals?|upper|lower|"
    r"lo|hi|lwr|upr|landings?|discards?|partial|current|old|copy|backup)\b|将来|予測|コピー"
)
_YIELD = re.compile(r"\bcatch(es)? (at age )?(in|by) weight|\btotal (catch )?weight")
_SPARE = re.compile(
    r"(?<![a-z])(old|prev|previous|last ?(year|yr)s?|retros?|retrospectives?|peels?|backups?|bak|"
    r"copy|archived?|superseded|obsolete)(?![a-z])|旧|昨年|前年|コピー|バックアップ"
)
_COLUMNS = {
    "year": "year years yr y tsyear année annee año jahr 年 年度 漁期 漁期年 西暦",
    "age": "age ages 年齢",
    "ssb": "ssb s sb spawners spawningbiomass spawningstockbiomass stocksize 親魚量 親魚重量",
    "recruits": "recruits recruit recruitment r rec 加入量 加入尾数",
    "biomass": "biomass totalbiomass tsb tb 資源量",
    "catch": "catch catches yield catchbiomass totalcatch 漁獲量",
    "quantity": "slot quantity variable name qname table stat 項目",
    "value": "data value 値",
}

TITLES = {
    "numbers": "numbers at age",
    "f": "F at age",
    "m": "M at age",
    "weight": "weight at age",
    "maturity": "maturity at age",
    "catch": "catch at age",
    "catch_weight": "catch weight at age",
    "f_before_spawning": "F before spawning",
    "m_before_spawning": "M before spawning",
    "spawning_weight": "weight at spawning",
    "landings": "landings at age",
    "discards": "discards at age",
    "landed_weight": "weight in the landings",
    "discard_weight": "weight in the discards",
    "landed_share": "the landed share of the catch",
    "releases": "hatchery recruits",
    "released": "hatchery fish released",
    "release_survival": "the survival of hatchery fish",
}
USUAL_NAMES = {name: key for key, (usual, _) in _NAMES.items() for name in usual.split()}
SPAWNING_TIME = ("f_before_spawning", "m_before_spawning")
LANDINGS = ("landings", "discards", "landed_weight", "discard_weight", "landed_share")
BIOLOGY = ("m", "maturity", "weight", "catch_weight", "spawning_weight", *SPAWNING_TIME)
"""The quantities that may be the same in every year."""
RELEASES = ("releases", "released", "release_survival")


class Age(NamedTuple):
    """An age, and whether it was marked as a plus group."""

    years: int
    plus: bool = False


class Named(NamedTuple):
    """The quantity that a name stands for, and whether it is one of that quantity's usual names."""

    quantity: str
    is_usual: bool


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()


def _label(text: str) -> str:
    """`_plain`, with a whole number that a spreadsheet wrote as 1.990E+03 written out."""
    plain = _plain(text)
    if _EXPONENT.fullmatch(plain) and (value := float(plain.replace(",", "."))).is_integer():
        return str(int(value))
    return plain


def words(text: str) -> str:
    """Lower-case words, without a table number or anything in brackets."""
    text = re.sub(r"[(\[].*?[)\]]", " ", _plain(text))
    text = re.sub(r"^\W*(table|表|補足表)\s*[\d.\-]+", "", text)
    return " ".join(re.findall(r"[^\W_]+", text))


def squeeze(text: str) -> str:
    """`words` without the spaces."""
    return words(text).replace(" ", "")


def year(text: str) -> int | None:
    """Read 1990, X1990 or 1990年."""
    match = _YEAR.fullmatch(_label(text))
    return int(match[1]) if match else None


def age(text: str) -> Age | None:
    """Read 4, 4+, age4, X4 or 4歳以上. R saves the heading 4+ as `X4.`."""
    match = _AGE.fullmatch(plain := _label(text))
    if not match:
        return None
    return Age(int(match[1]), bool(match["plus"]) and (match["plus"] != "." or plain[0] == "x"))


def is_plus_group(text: str) -> bool:
    """Whether this names the plus group without giving its age, as ICES's `+gp` does."""
    return _plain(text) in ("+gp", "+", "plus", "plusgroup", "plus group")


def is_total(text: str) -> bool:
    """Whether this heads a total or a mean at the edge of a table."""
    return bool(_TOTAL.match(_plain(text)))


def span(text: str) -> tuple[int, int] | None:
    """Read a range of ages such as 3-6."""
    match = re.fullmatch(r"(?:ages? ?)?(\d+) ?[-–~] ?(\d+)", _plain(text))
    return (int(match[1]), int(match[2])) if match else None


def is_something_else(title: str) -> bool:
    """Whether a title marks a forecast, a survey, an error or a spare copy."""
    return bool(_SOMETHING_ELSE.search(words(title)))


def _apart(name: str) -> str:
    """The words of `lastYear` apart."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)


def is_spare(name: str) -> bool:
    """Whether a file's, folder's or object's name marks an earlier, peeled or spare assessment."""
    return bool(_SPARE.search(re.sub(r"[\W_]+", " ", _plain(_apart(name)))))


def is_stock_weight(title: str) -> bool:
    """Whether a title says that its weights are those in the stock."""
    return bool(re.search(rf"{_IN_STOCK}|\b(west|wstock)\b", words(title)))


def quantity(title: str) -> Named | None:
    """The at-age quantity that a title names."""
    if name := USUAL_NAMES.get(squeeze(title)):
        return Named(name, is_usual=True)
    return _resembled(words(title)) or _resembled(words(_apart(title)))


def _resembled(spaced: str) -> Named | None:
    if _YIELD.search(spaced):
        return None
    for name, (_, telling) in _NAMES.items():
        rest = re.sub(r"landings?|discards?", "", spaced) if name in LANDINGS else spaced
        if re.search(telling, spaced) and not is_something_else(rest):
            return Named(name, is_usual=False)
    return None


def column(heading: str) -> str | None:
    """What a heading of a series or a long table stands for. A unit or an age may follow it."""
    name = re.sub(r" (at )?age ?\d+$| (t|kt|tonnes|tons|thousands?|millions?)$", "", words(heading))
    name = name.replace(" ", "")
    return next((key for key, usual in _COLUMNS.items() if name in usual.split()), None)
