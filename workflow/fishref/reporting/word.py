"""A report as a Word document, with Word's own headings, captions and tables."""

import io
import re
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph

from fishref.reporting.blocks import Audit, Block, Cell, Heading, Notes, Paragraph, Picture, Table
from fishref.reporting.document import Document

_WIDTH_MM = 174
_TWIPS = round(_WIDTH_MM / 25.4 * 1440)
_CHARACTER, _PADDING = 88, 130
"""In twips: a digit of a table's font, and a cell's two margins."""
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SHADES = {False: (86, 180, 233), True: (230, 159, 0)}
_BOXES = {
    "warning": ("Warning", "FFF4E0", "E69F00"),
    "failure": ("Failed Check", "FDE8E0", "D55E00"),
}
_EPOCH = datetime(2000, 1, 1)
"""In place of the clock, so that the same report has the same bytes."""


def _clean(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def _run(text: str, bold: bool = False) -> str:
    look = "<w:rPr><w:b/></w:rPr>" * bold
    return f'<w:r>{look}<w:t xml:space="preserve">{escape(_clean(text))}</w:t></w:r>'


def _field(code: str, shown: str) -> str:
    return f'<w:fldSimple w:instr=" {code} ">{_run(shown)}</w:fldSimple>'


def _length(text: str) -> float:
    """In digits."""
    return sum(1.9 if c > "\u2e7f" else 1.45 if c.isupper() or c in "%mw" else 1 for c in text)


def _widths(table: Table) -> list[int]:
    """Each column gets what its numbers and longest word need, and text shares what is left."""
    least, wanted = [], []
    for heading, cells in zip(table.header, zip(*table.rows, strict=True), strict=False):
        words = [
            w
            for text in (heading, *(c.text for c in cells))
            for w in re.split(r"[ \u2e80-\uffff]", text)
        ]
        unbroken = [*words, *(cell.text for cell in cells if not cell.is_text), "00"]
        least.append(min(max(map(_length, unbroken)), 24))
        wanted.append(
            max(least[-1], min(_length(heading), 16), *(_length(cell.text) for cell in cells))
        )
    room = (_TWIPS - _PADDING * len(least)) / _CHARACTER
    spare = min(max((room - sum(least)) / max(sum(wanted) - sum(least), 1), 0), 1)
    widths = [
        (a + spare * (b - a)) * _CHARACTER + _PADDING for a, b in zip(least, wanted, strict=True)
    ]
    return [round(width * min(1, _TWIPS / sum(widths))) for width in widths]


def _cell(cell: Cell, width: int, stays_with_next: bool) -> str:
    shade = ""
    if cell.shade is not None:
        colour = "".join(
            f"{round(255 - (255 - part) * 0.75 * cell.shade):02X}" for part in _SHADES[cell.warm]
        )
        shade = f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'
    look = '<w:pStyle w:val="TableText"/>' + "<w:keepNext/>" * stays_with_next
    look += '<w:jc w:val="right"/>' * (not cell.is_text)
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}</w:tcPr>'
        f"<w:p><w:pPr>{look}</w:pPr>{_run(cell.text, cell.mark)}</w:p></w:tc>"
    )


def _table(table: Table) -> str:
    """As XML in one piece: filling python-docx's cells one by one would take a minute."""
    widths = _widths(table) if table.rows else [_TWIPS // len(table.header)] * len(table.header)
    is_text = [cell.is_text for cell in table.rows[0]] if table.rows else [True] * len(widths)
    header = [
        Cell(name, mark=True, is_text=left)
        for name, left in zip(table.header, is_text, strict=True)
    ]
    rows = []
    for index, cells in enumerate([header, *table.rows]):
        stays = index < (len(table.rows) if len(table.rows) <= 30 else 3)
        inner = "".join(
            _cell(cell, width, stays) for cell, width in zip(cells, widths, strict=True)
        )
        rows.append(
            f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (not index)}</w:trPr>{inner}</w:tr>"
        )
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblStyle w:val="Results"/>'
        f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/></w:tblPr>'
        f"<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _own_styles() -> list[str]:
    def style(name: str, layout: str, size: float = 0) -> str:
        return (
            f'<w:style {nsdecls("w")} w:type="paragraph" w:customStyle="1" '
            f'w:styleId="{name.replace(" ", "")}"><w:name w:val="{name}"/>'
            '<w:basedOn w:val="Normal"/>'
            f"<w:qFormat/><w:pPr>{layout}</w:pPr>"
            + f'<w:rPr><w:sz w:val="{2 * size:g}"/></w:rPr>' * bool(size)
            + "</w:style>"
        )

    def line(side: str, size: int, colour: str, space: int = 0) -> str:
        return f'<w:{side} w:val="single" w:sz="{size}" w:space="{space}" w:color="{colour}"/>'

    borders = line("top", 8, "000000") + line("bottom", 8, "000000") + line("insideH", 2, "CCCCCC")
    margins = "".join(
        f'<w:{side} w:w="{_PADDING // 2 - 10}" w:type="dxa"/>' for side in ("left", "right")
    )
    return [
        style(
            "Table Text",
            '<w:spacing w:before="10" w:after="10" w:line="240" w:lineRule="auto"/>',
            7.5,
        ),
        style("Record", '<w:spacing w:after="60" w:line="240" w:lineRule="auto"/>', 7),
        style("toc 1", '<w:spacing w:after="0"/>'),
        *(
            style(
                name,
                f"<w:pBdr>{line('left', 24, edge, 4)}</w:pBdr>"
                f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>',
                9,
            )
            for name, fill, edge in _BOXES.values()
        ),
        f'<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="Results">'
        f'<w:name w:val="Results"/><w:tblPr><w:tblBorders>{borders}</w:tblBorders>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr></w:style>",
    ]


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document, self._, self.file = document, document.translator, docx.Document()
        self._end, self._after_table = self.file.element.body[-1], False
        self._set_styles()
        page = self.file.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(
            (210 - _WIDTH_MM) / 2
        )
        page.footer_distance = Mm(8)
        page.footer.paragraphs[0].alignment = 1
        page.footer.paragraphs[0]._p.extend(
            parse_xml(f"<w:p {nsdecls('w')}>{_field('PAGE', '1')}</w:p>")
        )
        about = self.file.core_properties
        about.title, about.author, about.comments = _clean(document.title)[:255], "", ""
        about.created = about.modified = _EPOCH

    def _set_styles(self) -> None:
        styles = self.file.styles
        for xml in _own_styles():
            styles.element.append(parse_xml(xml))
        for fonts in styles.element.iter(qn("w:rFonts")):
            fonts.attrib.clear()
            for script, name in {
                "ascii": "Arial",
                "hAnsi": "Arial",
                "eastAsia": "Yu Gothic",
            }.items():
                fonts.set(qn(f"w:{script}"), name)
        for language in styles.element.iter(qn("w:lang")):
            language.set(qn("w:val"), "en-GB")  # of Latin text: as Japanese, numbers break in two
            language.set(qn("w:eastAsia"), "ja-JP")
        for name, size, before, after in (
            ("Normal", 9.5, 0, 5), ("Title", 16, 0, 6), ("Heading 1", 13, 12, 4),
            ("Heading 2", 11, 9, 3), ("Caption", 8.5, 5, 4), ("List Bullet", 9, 0, 2),
        ):  # fmt: skip
            font, layout = styles[name].font, styles[name].paragraph_format
            font.size, font.color.rgb = Pt(size), RGBColor(0x1A, 0x1A, 0x1A)
            layout.space_before, layout.space_after, layout.line_spacing = (
                Pt(before),
                Pt(after),
                1.05,
            )
        styles["Caption"].font.bold = False

    def paragraph(self, style: str, runs: str, layout: str = "") -> WordParagraph:
        """`style` is a style's id."""
        layout += '<w:spacing w:before="160"/>' * (
            self._after_table and not style.startswith("Heading")
        )
        element = parse_xml(
            f'<w:p {nsdecls("w")}><w:pPr><w:pStyle w:val="{style}"/>{layout}</w:pPr>{runs}</w:p>'
        )
        self._end.addprevious(element)
        self._after_table = False
        return WordParagraph(element, self.file._body)

    def _caption(self, label: str, series: str, number: str, block: Table | Picture) -> None:
        before, after = label.split("{number}")
        runs = _run(before, True) + _field(f"SEQ {series} \\* ARABIC", number).replace(
            "<w:r>", "<w:r><w:rPr><w:b/></w:rPr>"
        )
        sources = [block.source] if isinstance(block, Table) else []
        text = " ".join([block.caption, *(f"[{name}.csv]" for name in sources)])
        self.paragraph(
            "Caption", runs + _run(f"{after} ", True) + _run(text), "<w:keepNext/>" * bool(sources)
        )

    def _contents(self) -> None:
        """A field that Word can renew. It has no page numbers, which only Word could fill in."""

        def mark(kind: str) -> str:
            return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'

        code = '<w:r><w:instrText xml:space="preserve"> TOC \\o "1-1" \\h \\n </w:instrText></w:r>'
        lines = [
            f'<w:hyperlink w:anchor="section_{number}">'
            + _run(f"{number}. {block.text}")
            + "</w:hyperlink>"
            for number, block in self._document.blocks
            if isinstance(block, Heading) and block.level == 2
        ]
        lines[0], lines[-1] = (
            mark("begin") + code + mark("separate") + lines[0],
            lines[-1] + mark("end"),
        )
        self.paragraph("TOCHeading", _run(self._("Contents")), "<w:pageBreakBefore/>")
        for line in lines:
            self.paragraph("toc1", line)

    def add(self, place: int, number: str, block: Block) -> None:
        _ = self._
        if isinstance(block, Heading) and block.level == 2:
            mark = f'<w:bookmarkStart w:id="{place}" w:name="section_{number}"/>'
            mark += f'<w:bookmarkEnd w:id="{place}"/>'
            self.paragraph(
                "Heading1",
                mark + _run(f"{number}. {block.text}"),
                "<w:pageBreakBefore/>" * (number == "A"),
            )
        elif isinstance(block, Heading):
            self.paragraph("Heading2", _run(block.text))
        elif isinstance(block, Paragraph):
            self.paragraph(
                "Normal",
                _run(f"{block.lead} ", True) * bool(block.lead)
                + _run(" ".join(block.text.split("\n"))),
            )
        elif isinstance(block, Notes):
            for level, text in block.items:
                style = _BOXES[level][0].replace(" ", "") if level in _BOXES else "ListBullet"
                self.paragraph(
                    style, _run(f"{_('Failed check.')} ", True) * (level == "failure") + _run(text)
                )
        elif isinstance(block, Table):
            self._caption(_("Table {number}."), "Table", number, block)
            self._end.addprevious(parse_xml(_table(block)))
            self._after_table = True
        elif isinstance(block, Picture):
            png = io.BytesIO(self._document.drawings[block.name]["png"])
            shape = (
                self.paragraph("Normal", "", "<w:keepNext/>")
                .add_run()
                .add_picture(png, Mm(_WIDTH_MM - 9))
            )
            shape._inline.docPr.set("descr", _clean(block.caption))
            self._caption(_("Figure {number}."), "Figure", number, block)
        elif isinstance(block, Audit):
            lines = "".join(f" {label}: {text}." for label, text in block.lines)
            self.paragraph("Record", _run(block.rule, True) + _run(lines))
        else:
            self._contents()


def word(document: Document) -> bytes:
    """The .docx file."""
    writer, saved, dated = _Writer(document), io.BytesIO(), io.BytesIO()
    writer.paragraph("Title", _run(document.title))
    if document.stamp:
        writer.paragraph("FailedCheck", _run(document.stamp, True))
    for place, (number, block) in enumerate(document.blocks):
        writer.add(place, number, block)
    writer.file.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(dated, "w") as target:
        for name in source.namelist():
            method = zipfile.ZIP_STORED if name.endswith(".png") else zipfile.ZIP_DEFLATED
            target.writestr(
                zipfile.ZipInfo(name, _EPOCH.timetuple()[:6]), source.read(name), method
            )
    return dated.getvalue()
