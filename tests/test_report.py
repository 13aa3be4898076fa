"""The pages, figures and workbook of a finished project."""

import base64
import html
import io
import re
import shutil
from urllib.parse import unquote

import openpyxl
import pandas as pd
import pytest
from fontTools.ttLib import TTFont

from fishref.reporting import formats
from tests.helpers import FORMULA, MARKUP

pytestmark = pytest.mark.xdist_group("finished")
PAGES = [
    "index.html",
    *(f"{name}/report.html" for name in ("plain", "マイワシ", "series", "studies/mine")),
]


def source(project, page):
    return (project / "results" / page).read_text(encoding="utf-8")


def words(project, page):
    return html.unescape(re.sub(r"(?s)<style>.*?</style>|<.*?>", "", source(project, page)))


def test_the_summary_comes_first_and_quotes_the_tables(finished):
    page = source(finished, "plain/report.html")
    assert re.findall(r"<h2.*?>(.*)</h2>", page) == [
        "1. Summary", "2. The assessment", "3. Stock and recruitment", "4. Reference points",
        "5. Projections", "6. Robustness", "7. Risk", "A. Diagnostics",
        "B. The MSE by β and year", "C. Audit trail",
    ]  # fmt: skip
    abc = pd.read_csv(finished / "results/plain/tables/abc.csv").query("beta == 0.8").abc.iloc[0]
    text = words(finished, "plain/report.html")
    assert f"(ABC) for 2027 is {formats.number(abc / 1000)} thousand input units" in text
    assert "Baranov's catch equation was detected" in text
    assert "A plus group was detected" in text
    assert "Near ties" in text


def test_a_series_report_says_why_it_stops(finished):
    text = words(finished, "series/report.html")
    assert "only SSB and recruits, so this report stops" in text
    assert "Projections" not in text


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere_and_no_cell_is_nan(finished, page):
    text = source(finished, page)
    links = {html.unescape(link) for link in re.findall(r'href="(?!data:)(.*?)"', text)}
    assert links
    for link in links:
        target = (finished / "results" / page).parent / unquote(link)
        assert f'id="{link[1:]}"' in text if link.startswith("#") else target.is_file(), link
    assert not re.search(
        r"\b(nan|inf|None)\b",
        words(finished, page).split("Audit trail")[1 if "Audit" in text else 0],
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
    assert not re.search(r"\b(the|with|of)\b", text.split("B. 計算の記録")[1])
    assert "Simulated data" in words(finished, "index.html")
    for path in finished.glob("results/マイワシ/figures/*.svg"):
        drawn = path.read_text(encoding="utf-8")
        assert "シミュレーションデータ" in drawn
        assert "IPAexGothic-" in drawn  # outlines, which need no font to show
        assert "<text" not in drawn


@pytest.mark.parametrize("page", PAGES)
def test_the_page_opens_alone_in_a_browser_and_prints(finished, tmp_path, page):
    browser = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    if browser is None:
        pytest.skip("no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    alone, faults, requests = tmp_path / "page.html", [], []
    shutil.copy(finished / "results" / page, alone)
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=browser) as chromium,
    ):
        tab = chromium.new_page()
        for event in ("requestfailed", "pageerror", "console", "dialog"):
            tab.on(event, lambda fault: faults.append(fault))
        tab.on("request", lambda request: requests.append(request.url))
        tab.goto(alone.as_uri(), wait_until="networkidle")
        assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert tab.evaluate("[...document.fonts].every(font => font.status == 'loaded')")
        tab.emulate_media(media="print")
        tab.set_viewport_size({"width": 688, "height": 1000})  # A4 within its margins
        assert tab.evaluate("document.documentElement.scrollWidth") <= 688
        assert tab.pdf().startswith(b"%PDF")
    assert faults == []
    assert [url for url in requests if not url.startswith("data:")] == [alone.as_uri()]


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
