"""The blank document: paper, styles and footer. All of the look is in styles, to be changed."""

from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import OxmlElement, parse_xml
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Emu, Length, Mm
from docx.text.paragraph import Paragraph

# The light theme's colours, as in theme.css. A tone has its edge, its ink and its wash.
_INK, _MUTED, _FAINT, _LINE, _WASH = "22282F", "5B6571", "A4ADB7", "DDE1E6", "F1F3F5"
TONES = {
    "is-no-data": (_FAINT, _MUTED, _WASH),
    "is-normal": (_FAINT, _MUTED, _WASH),
    "is-watch": ("B88A00", "6E5300", "FDF4D3"),
    "is-investigate": ("D55E00", "933F00", "FDE8D7"),
    "is-act-now": ("B3122F", "9C0F28", "FBE2E6"),
}
_A4, _LETTER = (Mm(210), Mm(297)), (Mm(215.9), Mm(279.4))
_SIDE, _END = Mm(18), Mm(17)
_LONGEST_PROPERTY = 255


def blank(title: str, mark: str, *, letter: bool) -> Document:
    """`mark`, such as "Simulated data", stands at the foot of every page."""
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = _LETTER if letter else _A4
    section.left_margin = section.right_margin = _SIDE
    section.top_margin = section.bottom_margin = _END
    section.footer_distance = Mm(9)
    _restyle(document)

    footer = section.footer.paragraphs[0]
    footer.paragraph_format.tab_stops.add_tab_stop(text_width(document), WD_TAB_ALIGNMENT.RIGHT)
    if mark:
        footer.add_run(f"{mark} · ").bold = True
    footer.add_run(f"{title[:90]}{'…' * (len(title) > 90)}\tPage ")
    add_field(footer, "PAGE", "1")
    footer.add_run(" of ")
    add_field(footer, "NUMPAGES", "1")

    about = document.core_properties
    about.title, about.subject, about.comments = title[:_LONGEST_PROPERTY], mark, ""
    about.author = about.last_modified_by = "Trafoscope"
    about.created = about.modified = datetime.now(UTC)
    # Without this Word opens the file in compatibility mode.
    for setting in document.settings.element.iter(qn("w:compatSetting")):
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    return document


def text_width(document: Document) -> Length:
    return Emu((document.sections[0].page_width or 0) - 2 * _SIDE)


def add_field(paragraph: Paragraph, code: str, shown: str) -> None:
    """A number that Word keeps up to date. `code` is never a user's text."""
    instruction = OxmlElement("w:instrText", {qn("xml:space"): "preserve"})
    instruction.text = f" {code} "
    begin, separate, end = (
        OxmlElement("w:fldChar", {qn("w:fldCharType"): kind})
        for kind in ("begin", "separate", "end")
    )
    for part in (begin, instruction, separate):
        paragraph.add_run().element.append(part)
    paragraph.add_run(shown)
    paragraph.add_run().element.append(end)


def fragment(tag: str, inside: str = "", attributes: str = "") -> BaseOxmlElement:
    """WordprocessingML that python-docx has no call for. It must hold no user's text."""
    return parse_xml(f"<w:{tag} {nsdecls('w')} {attributes}>{inside}</w:{tag}>")


def _restyle(document: Document) -> None:
    under = f"<w:pBdr>{_edge('bottom', _LINE, 6, 1)}</w:pBdr>"
    keep = "<w:keepNext/><w:keepLines/>"
    looks = {
        ("Normal", "Normal"): (_space(0, 4), _type(9.5)),
        ("Title", "Title"): (_space(0, 2), _type(18, bold=True)),
        ("Subtitle", "Subtitle"): (_space(0, 6), _type(9, _MUTED)),
        ("Heading1", "heading 1"): (
            f'{keep}{under}{_space(14, 5)}<w:outlineLvl w:val="0"/>',
            _type(12.5, bold=True),
        ),
        ("Heading2", "heading 2"): (
            f'{keep}{_space(10, 3)}<w:outlineLvl w:val="1"/>',
            _type(10.5, bold=True),
        ),
        ("Caption", "caption"): (keep + _space(8, 2), _type(9.5, bold=True)),
        ("Footer", "footer"): (_space(0, 0), _type(8, _MUTED)),
        ("Picture", "Picture"): (_space(0, 6) + '<w:jc w:val="center"/>', ""),
        ("Remark", "Remark"): (_space(0, 3), _type(8, _MUTED)),
        ("Caution", "Caution"): (shade(_WASH) + _space(4, 4), ""),
        ("TableText", "Table Text"): (_space(0, 0), _type(8.5)),
        ("TableLabel", "Table Label"): (_space(0, 0), _type(8, _MUTED)),
        ("TableHeading", "Table Heading"): (_space(0, 0), _type(8, _MUTED, bold=True)),
        ("AfterTable", "After Table"): (_space(0, 0), _type(4)),
    }
    for (key, name), (block, letters) in looks.items():
        based = '<w:basedOn w:val="Normal"/><w:next w:val="Normal"/>' * (key != "Normal")
        inside = f"{based}<w:qFormat/><w:pPr>{block}</w:pPr><w:rPr>{letters}</w:rPr>"
        _put(document, "paragraph", key, name, inside)
    _put(document, "character", "Aside", "Aside", f"<w:rPr>{_type(8, _MUTED)}</w:rPr>")
    for tone, (edge, ink, wash) in TONES.items():
        label = tone.removeprefix("is-").replace("-", " ")
        letters = f'<w:b/><w:color w:val="{ink}"/>{shade(wash)}'
        _put(document, "character", tone, f"Verdict {label}", f"<w:rPr>{letters}</w:rPr>")
        bar = f'<w:pBdr>{_edge("left", edge, 36, 6)}</w:pBdr>{_space(6, 6)}<w:ind w:left="200"/>'
        inside = f'<w:basedOn w:val="Normal"/><w:pPr>{bar}</w:pPr><w:rPr>{_type(11.5, bold=True)}'
        _put(document, "paragraph", f"lead-{tone}", f"Finding {label}", f"{inside}</w:rPr>")

    pads = {"top": 45, "left": 70, "bottom": 45, "right": 70}
    room = "".join(f'<w:{side} w:w="{pad}" w:type="dxa"/>' for side, pad in pads.items())
    rules = f"<w:tblBorders>{_edge('bottom', _LINE)}{_edge('insideH', _LINE)}</w:tblBorders>"
    head = f'<w:tblStylePr w:type="firstRow"><w:tcPr>{shade(_WASH)}</w:tcPr></w:tblStylePr>'
    for name, lines, first in (("Results", rules, head), ("Facts", "", "")):
        inside = f"<w:tblPr>{lines}<w:tblCellMar>{room}</w:tblCellMar></w:tblPr>{first}"
        _put(document, "table", name, name, inside)

    for fonts in document.styles.element.xpath("w:docDefaults//w:rFonts"):
        fonts.attrib.clear()
        fonts.attrib.update({qn(f"w:{script}"): "Arial" for script in ("ascii", "hAnsi", "cs")})
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), "en-GB")


def _put(document: Document, kind: str, key: str, name: str, inside: str) -> None:
    styles = document.styles.element
    for old in styles.xpath(f"w:style[@w:styleId='{key}' or w:link/@w:val='{key}']"):
        styles.remove(old)
    attributes = f'w:type="{kind}" w:styleId="{key}"' + ' w:default="1"' * (key == "Normal")
    styles.append(fragment("style", f'<w:name w:val="{name}"/>{inside}', attributes))


def shade(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour}"/>'


def _type(points: float, colour: str = _INK, *, bold: bool = False) -> str:
    return f'{"<w:b/>" * bold}<w:color w:val="{colour}"/><w:sz w:val="{2 * points:.0f}"/>'


def _space(before: int, after: int) -> str:
    """In points."""
    single = 'w:line="240" w:lineRule="auto"'
    return f'<w:spacing w:before="{20 * before}" w:after="{20 * after}" {single}/>'


def _edge(side: str, colour: str, eighths: int = 4, gap: int = 0) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="{gap}" w:color="{colour}"/>'
