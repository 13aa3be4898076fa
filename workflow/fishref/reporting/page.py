"""Blocks as one self-contained HTML page."""

import base64
import io
import re
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from fishref.reporting.document import Document
from fishref.reporting.fonts import japanese_font
from fishref.reporting.language import Translator

_FONT_SLOT = "/*japanese-font*/"
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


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


def render(template: str, translator: Translator, /, **values: Any) -> str:
    """Fill a template, and embed the font that its text needs."""
    html = _TEMPLATES.get_template(template).render(_=translator, **values)
    return html.replace(_FONT_SLOT, _font_face(html), 1)


def report(document: Document) -> str:
    """The page, whose tables and figures link to their files and records."""
    return render(
        "report.html",
        document.translator,
        **vars(document),
        image=lambda name: _data_url("image/svg+xml", document.drawings[name]["svg"]),
    )
