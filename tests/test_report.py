"""The pages, figures and workbook of a finished project."""

import base64
import html
import io
import re
from urllib.parse import unquote

import docx
import openpyxl
import pandas as pd
import pytest
from fontTools.ttLib import TTFont

from fishref import read_assessment
from fishref.reporting import formats, workbook
from fishref.reporting.titles import CHECKS
from tests.browser import opened
from tests.helpers import FORMULA, MARKUP, SIMULATED, TITLE

pytestmark = pytest.mark.xdist_group("finished")
PAGES = [
    "index.html",
    *(f"{name}/report.html" for name in ("plain", "マイワシ", "series", "studies/mine")),
]


def source(project, page):
    return (project / "results" / page).read_text(encoding="utf-8")


def words(project, page):
    return html.unescape(re.sub(r"(?s)<style>.*?</style>|<.*?>", "", source(project, page)))


def test_the_advice_comes_first_and_quotes_the_tables(finished):
    page = source(finished, "plain/report.html")
    assert [html.unescape(title) for title in re.findall(r"<h2.*?>(.*)</h2>", page)] == [
        "1. Summary", "2. Warnings", "3. Stock and recruitment", "4. Reference points",
        "5. The harvest control rule and its projections", "6. Robustness to a wrong model",
        "7. Risk by period", "8. Other scenarios", "A. What was read, detected and checked",
        "B. Per-recruit points", "C. The other scenarios in full", "D. Robustness in full",
        "E. Diagnostics", "F. Audit trail",
    ]  # fmt: skip
    abc = pd.read_csv(finished / "results/plain/tables/abc.csv").query("beta == 0.8").iloc[0]
    first, text = page.partition("<nav")[0], words(finished, "plain/report.html")
    assert f"(ABC) for 2027 is {abc.abc:,.0f} input units" in first
    assert f"between {abc.abc_q05:,.0f} and {abc.abc_q95:,.0f}" in first
    assert first.count("<img ") == 1
    assert "Baranov's catch equation was detected" in text
    assert "It does not stand out" in text


@pytest.mark.parametrize("name", ["plain", "マイワシ"])
def test_each_warning_appears_once_and_no_raw_name_does(finished, name):
    page = source(finished, f"{name}/report.html")
    shown = re.findall(r'<li class="warning">(.*?)</li>', page)
    notes = pd.concat(map(pd.read_csv, finished.glob(f"results/{name}/tables/*_notes.csv")))
    stored = notes[(notes.level == "warning") & ~notes.topic.isin(CHECKS)].text.nunique()
    assert len(set(shown)) == len(shown) >= stored > 0
    body = html.unescape(
        re.sub(
            r'(?s)<style>.*?</style>|<span class="links">.*?</span>|<p class="record".*|<.*?>',
            "",
            page,
        )
    )
    assert re.findall(r"[A-Za-z]+_[A-Za-z]+", re.sub("“.*?”", "", body)) == []


def test_the_index_has_every_stock_with_advice_on_its_kobe_plot(finished):
    page = source(finished, "index.html")
    places = re.findall(r'<g transform="translate\(([\d.]+) ([\d.]+)\)">', page)
    one_x, one_y = map(float, re.search(r'<rect x="([\d.]+)" y="([\d.]+)"', page).groups())
    for (x, y), name in zip(places, ("plain", "マイワシ"), strict=True):
        lead = pd.read_csv(finished / f"results/{name}/tables/advice.csv").iloc[0]
        drawn = float(x) / one_x, (300 - float(y)) / (300 - one_y)
        assert drawn == pytest.approx((lead.ssb_ratio, lead.f_ratio), abs=0.002)


@pytest.mark.parametrize("page", PAGES[1:])
def test_the_word_file_has_the_pages_headings_captions_tables_and_figures(finished, page):
    def texts(pattern, within):
        return [html.unescape(re.sub("<.*?>", "", each)) for each in re.findall(pattern, within)]

    text, file = (
        source(finished, page),
        docx.Document(finished / "results" / page.replace("html", "docx")),
    )
    headings = [p.text for p in file.paragraphs if p.style.name in ("Heading 1", "Heading 2")]
    assert headings == texts(r"<h[23].*?>(.*)</h[23]>", text)
    tables = [
        ["".join(cell.itertext(f"{{{cell.nsmap['w']}}}t")) for cell in t._tbl.iter_tcs()]
        for t in file.tables
    ]
    assert tables == [
        texts(r"<t[hd](?: [^>]*)?>(.*?)</t[hd]>", t)
        for t in re.findall(r"(?s)<table>.*?</table>", text)
    ]
    captions = [p for p in file.paragraphs if p.style.name == "Caption"]
    assert len(file.inline_shapes) == text.count("<img ") == len(captions) - len(tables)
    assert min(map(len, (headings, tables, file.inline_shapes))) > 0
    assert all("SEQ " in p._p.xml for p in captions)
    assert (file.paragraphs[0].text == MARKUP) == page.startswith("plain")


def test_a_table_too_long_for_excel_is_said_to_be_so(run, monkeypatch):
    monkeypatch.setattr(workbook, "EXCEL_ROWS", 50)
    series = pd.DataFrame(vars(read_assessment(SIMULATED).history))[["years", "ssb", "recruits"]]
    done = run(assessment="series.csv", diagnostics={"bootstraps": 0})
    series.to_csv("series.csv", index=False)
    book = openpyxl.load_workbook(done.file("workbook"))
    said = "This table has 60 rows, more than an Excel sheet holds. "
    said += "All of it is in tables/history.csv."
    assert list(book["history"].values) == [(said,)]
    assert said in [row[2] for row in book["contents"].values]
    assert book["sr_models"].max_row == 16


def test_page_one_owns_to_a_catch_band_and_puts_the_limit_before_the_target(run, no_drawing):
    rule = {"control_rule": {"sb_target": 1000, "sb_limit": 1e7, "sb_ban": 0}}
    few = {
        "projection": {"catch_change": 0.1},
        "mse": {"pairs": []},
        "diagnostics": {"bootstraps": 0},
    }
    done = run(scenarios={"s": rule}, **few)
    first = done.file("page").read_text("utf-8").partition("<nav")[0]
    f_ratio = done["abc"].query("beta == 0.8").f_ratio_mean.item()
    assert f"catch band, and it takes an F of {f_ratio:.2f} times the target" in first
    assert "within the catch band" in done["advice"].headline.item()
    assert "below the limit, where the rule cuts F" in first


def test_a_series_report_says_why_it_stops(finished):
    text = words(finished, "series/report.html")
    assert "only SSB and recruits, so this report stops" in text
    _, rest = text.split("need numbers, F, M, weight and maturity at age.", 1)
    assert "projections" not in rest


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere_and_no_cell_is_nan(finished, page):
    text = source(finished, page)
    links = {html.unescape(link) for link in re.findall(r'href="(?!data:)(.*?)"', text)}
    assert links
    for link in links:
        target = (finished / "results" / page).parent / unquote(link)
        assert f'id="{link[1:]}"' in text if link.startswith("#") else target.is_file(), link
    assert not re.search(
        r"\b(nan|inf|None(?! of the))\b",
        re.sub(r'(?s)<style>.*?</style>|<p class="record".*|<.*?>', "", text),
    )


def test_every_figure_comes_as_svg_and_png_and_is_in_the_page(finished):
    for folder in finished.glob("results/**/figures"):
        svg, png = ({path.stem for path in folder.glob(f"*.{kind}")} for kind in ("svg", "png"))
        assert svg == png
        assert (folder.parent / "report.html").read_text(encoding="utf-8").count("<img ") == len(
            svg
        )
    kinds = ("stock_recruit", "yield_curve", "kobe", "rule", "projection", "mse")
    assert all((finished / f"results/plain/figures/{kind}_best.png").exists() for kind in kinds)


def test_users_text_stays_text(finished):
    for page in ("index.html", "plain/report.html"):
        assert "<script" not in source(finished, page)
        assert MARKUP in words(finished, page)
    assert f"{MARKUP} & so on" in words(finished, "plain/report.html")
    assert TITLE in words(finished, "plain/report.html")
    assert FORMULA in words(finished, "plain/report.html")
    assert set(pd.read_csv(finished / "results/plain/tables/abc.csv").scenario) == {
        "best",
        f"'{FORMULA}",
    }
    assert "=1+1 &lt;b&gt;$x_$" in (finished / "results/plain/figures/trade_off.svg").read_text(
        encoding="utf-8"
    )
    book = openpyxl.load_workbook(finished / "results/plain/tables.xlsx")
    assert {(cell.value, cell.data_type) for cell in book["abc"]["A"][1:]} == {
        ("best", "s"),
        (FORMULA, "s"),
    }


def test_the_workbook_holds_every_table_that_has_rows(finished):
    folder = finished / "results/マイワシ"
    sheets = pd.read_excel(folder / "tables.xlsx", sheet_name=None)
    tables = {
        path.stem: table for path in folder.glob("tables/*.csv") if len(table := pd.read_csv(path))
    }
    assert set(sheets) == {"contents", *tables}
    pd.testing.assert_frame_equal(sheets["projection"], tables["projection"], check_dtype=False)


def test_the_japanese_report_carries_its_own_glyphs_and_its_label(finished):
    page, text = source(finished, "マイワシ/report.html"), words(finished, "マイワシ/report.html")
    font = TTFont(io.BytesIO(base64.b64decode(re.search(r"font/woff;base64,(.*?)\)", page)[1])))
    assert {ord(c) for c in text if ord(c) > 0x2E7F} <= set(font.getBestCmap())
    assert "管理基準値案" in text
    assert not re.search(r"\b(the|with|of)\b", text[: text.rindex("計算の記録")])
    assert "Simulated data" in words(finished, "index.html")
    figures = list(finished.glob("results/マイワシ/figures/*.svg"))
    assert figures
    for path in figures:
        drawn = path.read_text(encoding="utf-8")
        assert "シミュレーションデータ" in drawn
        assert "IPAexGothic-" in drawn  # outlines, which need no font to show
        assert "<text" not in drawn


@pytest.mark.parametrize("page", PAGES)
def test_the_page_opens_alone_in_a_browser_and_prints(finished, chromium, tmp_path, page):
    with opened(chromium, finished / "results" / page, tmp_path) as tab:
        assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert tab.evaluate("[...document.fonts].every(font => font.status == 'loaded')")
        tab.emulate_media(media="print")
        tab.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins
        assert tab.evaluate("document.documentElement.scrollWidth") <= 688
        if page in PAGES[1:4]:  # the stocks' reports
            summary = "document.querySelector('nav').previousElementSibling"
            assert 0 < tab.evaluate(f"{summary}.getBoundingClientRect().bottom") <= 1000
        assert tab.pdf().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("shown", "text"),
    [
        (formats.number(1_234_567.8), "1,234,568"), (formats.number(0.09996), "0.100"),
        (formats.number(float("nan")), "–"), (formats.fixed(-0.001), "0.00"),
        (formats.probability(0.999), ">99"), (formats.probability(1.0), "100"),
        (formats.Scale(1000, "").with_error(466, 0.082), "0.466 ± 0.00008"),
    ],
)  # fmt: skip
def test_rounding(shown, text):
    assert shown == text
