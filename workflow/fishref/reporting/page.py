"""Blocks as one self-contained HTML page."""

import base64
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from fishref.reporting.blocks import Block, Heading
from fishref.reporting.fonts import japanese_font
from fishref.reporting.gallery import drawn
from fishref.reporting.language import Translator
from fishref.reporting.results import Results
from fishref.runtime.provenance import Record, flatten

_FONT_SLOT = "/*japanese-font*/"
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.tests["is_csv"] = lambda path: path.endswith(".csv")


def _data_url(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def _font_face(html: str) -> str:
    """The page's own Japanese glyphs, so that it reads the same on a machine with no CJK font."""
    wide = "".join(sorted(set(re.findall(r"[\u2e80-\U0002ffff]", html))))
    if not wide:
        return ""
    from fontTools import subset
    from fontTools.ttLib import TTFont

    font = TTFont(japanese_font(), recalcTimestamp=False)
    subsetter = subset.Subsetter(subset.Options(hinting=False, name_IDs=["*"]))
    subsetter.populate(text=wide)
    subsetter.subset(font)
    font.flavor, stream = "woff", io.BytesIO()
    font.save(stream)
    url = _data_url("font/woff", stream.getvalue())
    return f'@font-face{{font-family:"Embedded Japanese";src:url({url})}}'


def render(template: str, translator: Translator, **values: Any) -> str:
    """Fill a template, and embed the font that its text needs."""
    html = _TEMPLATES.get_template(template).render(_=translator, **values)
    return html.replace(_FONT_SLOT, _font_face(html), 1)


def _numbered(blocks: Iterable[Block]) -> list[tuple[str, Block]]:
    """Each block with its number: sections 1, 2 and appendices A, B; tables and figures 1, 2."""
    counts = {"section": 0, "appendix": 0, "table": 0, "picture": 0}
    found = []
    for block in blocks:
        series = block.kind
        if isinstance(block, Heading) and block.level == 2:
            series = "appendix" if block.appendix else "section"
        if series in counts:
            counts[series] += 1
        count = counts.get(series, 0)
        found.append((chr(ord("A") + count - 1) if series == "appendix" else str(count), block))
    return found


def report(r: Results, blocks: Iterable[Block], records: Sequence[Record], simulated: bool) -> str:
    """The page, with an appendix of the records that its tables and figures link to."""
    numbered, svg = _numbered(blocks), {row["name"]: row["svg"] for row in drawn(r.job)}
    made_by = {Path(path).stem: record["rule"] for record in records for path in record["outputs"]}
    appendices = sum(isinstance(b, Heading) and b.appendix for _, b in numbered)
    return render(
        "report.html",
        r._,
        title=r.title,
        simulated=simulated,
        blocks=numbered,
        audit_number=chr(ord("A") + appendices),
        records=records,
        made_by=made_by,
        flatten=flatten,
        file_name=lambda path: Path(path).name,
        image=lambda name: _data_url("image/svg+xml", svg[name]),
    )
