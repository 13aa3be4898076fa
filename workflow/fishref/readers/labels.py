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
_TOTAL = re.compile(r"total|sum|mean|average|fbar|ssb|ssn|sop|all$|%spr|.*(?:計|平均)")

# For each quantity: its usual names, squeezed as `squeeze` does, and then words that give it
# away in a longer title.
_NAMES = {
    "releases": ("releasedat releasealivedat releasealive 放流由来加入尾数", r"\brelease alive$"),
    "released": ("releasealldat releaseall 放流尾数", r"\brelease all$"),
    "release_survival": ("releasealiveratedat releaseratealive 添加効率", r"\brelease alive rate$"),
    "landings": ("lanum landingsn latage landingsatage ln", r"\b(lanum|landings n)\b"),
    "discards": ("disnum dinum discardsn datage discardsatage dn", r"\b(disnum|discards n)\b"),
    "landed_weight": ("weland wela landingswt wlandings lw", r"\b(weland|landings wt)\b"),
    "discard_weight": ("wedis wedi discardswt wdiscards dw", r"\b(wedis|discards wt)\b"),
    "landed_share": ("lf landfrac lafrac", r"\blandfrac\b"),
    "spawning_weight": ("wssb waassb ssbwt spawningweight spawningweightatage", r"\bwaa ssb\b"),
    "f_before_spawning": (
        "fprop pf propf harvestspwn fspwn fbeforespawning",
        r"\b(f|fishing mortality) before spawn|\b(fprop|propf|harvest spwn)\b",
    ),
    "m_before_spawning": (
        "mprop pm propm mspwn mbeforespawning",
        r"\b(m|natural mortality) before spawn|\b(mprop|propm|m spwn)\b",
    ),
    "catch_weight": (
        "waacatch wcatch weca cw cwaa catchwt catchweight catchweights catchweightatage "
        "weightatageforcatchcalculation 漁獲物体重 年齢別漁獲物体重 漁獲物平均体重",
        r"\b(waa catch|weca|wcatch|catch weights? at age|weights? (at age )?in (the )?catch)\b"
        r"|漁獲物.*(体重|重量)",
    ),
    "weight": (
        "waa w wt wstock west sw stockwt weight weights stockweight stockweights weightatage "
        "weightatageforbiomasscalculation 体重 平均体重 年齢別体重 年齢別平均体重 平均重量",
        r"\b(waa|west|wstock|stock weights?|weights? at age|weights? in (the )?stock)\b|体重",
    ),
    "maturity": (
        "maa mat mo matprop maturity maturityatage propmat 成熟率 成熟割合 年齢別成熟率",
        r"\b(maa|matprop|maturity|mature)\b|成熟",
    ),
    "m": (
        "m nm natmor natmort matage naturalmortality 自然死亡係数 年齢別自然死亡係数",
        r"\b(natmort?|natural mortality|m at age)\b|自然死亡",
    ),
    "f": (
        "f faa fatage harvest fishingmortality fishingmortalityatage 漁獲係数 年齢別漁獲係数",
        r"\b(faa|fatage|fishing mortality|f at age)\b|漁獲(死亡)?係数",
    ),
    "catch": (
        "caa c cn canum catage catchn catch catchatage catchnumbers 漁獲尾数 年齢別漁獲尾数",
        r"\b(caa|canum|catage|catch (in )?numbers|catch at age)\b|漁獲尾数",
    ),
    "numbers": (
        "naa n natage stockn numbers numbersatage stocknumbers abundance 資源尾数 年齢別資源尾数",
        r"\b(naa|natage|(stock|population) numbers|numbers at age)\b|資源尾数",
    ),
}
_SOMETHING_ELSE = re.compile(
    r"\b(future|project\w*|forecast|survey|tuning|tune|index|cv|sd|se|residuals?|upper|lower|"
    r"landings?|discards?|partial|current|old|copy|backup)\b|将来|予測|コピー"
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
LANDINGS = ("landings", "discards", "landed_weight", "discard_weight", "landed_share")
RELEASES = ("releases", "released", "release_survival")


class Age(NamedTuple):
    """An age, and whether it was marked as a plus group."""

    years: int
    plus: bool = False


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


def is_something_else(title: str) -> bool:
    """Whether a title marks a forecast, a survey, an error or a spare copy."""
    return bool(_SOMETHING_ELSE.search(words(title)))


def quantity(title: str) -> tuple[str, bool] | None:
    """The at-age quantity that a title names, and whether it is one of its usual names."""
    if name := USUAL_NAMES.get(squeeze(title)):
        return name, True
    spaced = words(title)
    for name, (_, telling) in _NAMES.items():
        rest = re.sub(r"landings?|discards?", "", spaced) if name in LANDINGS else spaced
        if re.search(telling, spaced) and not is_something_else(rest):
            return name, False
    return None


def column(heading: str) -> str | None:
    """What a heading of a series or a long table stands for. A unit or an age may follow it."""
    name = re.sub(r" (at )?age ?\d+$| (t|kt|tonnes|tons|thousands?|millions?)$", "", words(heading))
    name = name.replace(" ", "")
    return next((key for key, usual in _COLUMNS.items() if name in usual.split()), None)
