import io
import re
import shutil
import zipfile
from xml.etree import ElementTree

import docx
import numpy as np
import pytest
from PIL import Image

from analytics.errors import UserError
from analytics.fleet import work
from components.report.browser import find_browser
from components.report.word import word_file
from tests.support import HOSTILE_NAMES, add_every_kind

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
MARKUP = '</w:t><w:fldSimple w:instr="DATE"/> { PAGE } &amp; <b>bold</b> </head><body>'
needs_browser = pytest.mark.skipif(find_browser() is None, reason="no Chromium on PATH")


def converted(blocks, **options):
    page = f"<html><head></head><body><main><h1>Title</h1>{blocks}</main></body></html>"
    return docx.Document(io.BytesIO(word_file(page, **options)))


def part(file, name):
    return ElementTree.fromstring(zipfile.ZipFile(file).read(f"word/{name}.xml"))


def fields(root):
    return [code.text.strip() for code in root.iter(f"{W}instrText")]


def test_white_space_folds_as_in_a_browser_but_a_note_keeps_its_lines():
    document = converted(
        "<p>\n  one  <b>two </b> <span>three</span>.<br>\n four </p>"
        '<p class="user-note">first\n\n  third</p>'
    )
    assert [p.text for p in document.paragraphs[1:]] == ["one two three.\nfour", "first\n\n  third"]
    assert [run.text for run in document.paragraphs[1].runs if run.bold] == ["two"]


def test_no_character_spoils_the_file():
    every = "".join(map(chr, [*range(0x250), 0xD800, 0xFFFE, 0xFFFF, 0x1F50C]))
    escaped = every.replace("&", "&amp;").replace("<", "&lt;")
    text = converted(f"<p>{escaped}</p>").paragraphs[1].text
    assert "".join(map(chr, range(0x21, 0x7F))) in text
    assert text.endswith("\U0001f50c")
    assert all(c.isprintable() or c in "\xa0\xad" for c in text)


@pytest.mark.parametrize(("letter", "mm"), [(False, (210, 297)), (True, (216, 279))])
def test_a_table_fills_the_papers_width_and_gives_its_room_to_long_text(letter, mm):
    row = f"<tr><td>1</td><td>{'word ' * 80}</td></tr>"
    document = converted(f"<table><tr><th>#</th><th>Why</th></tr>{row}</table>", letter=letter)
    paper = document.sections[0]
    assert (round(paper.page_width.mm), round(paper.page_height.mm)) == mm
    narrow, wide = (column.width.mm for column in document.tables[0].columns)
    assert narrow + wide == pytest.approx(mm[0] - 36, abs=0.3)
    assert 5 < narrow < 15


def test_a_figure_that_was_not_drawn_is_never_left_out_silently():
    with pytest.raises(UserError, match="could not draw “Gas trends”"):
        converted("<figure><figcaption><b>Gas trends</b></figcaption>No WebGL</figure>")


@pytest.mark.browser
@needs_browser
def test_a_units_report_has_headings_tables_figures_and_page_numbers(
    run, demo_store_file, tmp_path
):
    store, file = shutil.copy(demo_store_file, tmp_path / "demo.db"), tmp_path / "r.docx"
    result = run("--db", store, "report", "--transformer", "Quarry T2", "-o", file)
    assert result.exit_code == 0, result.stderr
    document = docx.Document(file)

    def styled(name):
        return [p.text for p in document.paragraphs if p.style.name == name]

    assert styled("Title") == ["Condition report: Quarry T2"]
    assert {"Nameplate", "Latest results", "Signatures"} <= set(styled("Heading 1"))
    assert "Methods" in styled("Heading 2")

    pictures = list(document.inline_shapes)
    numbers = re.findall(r"^Figure (\d+)\. \w", "\n".join(styled("Caption")), re.M)
    assert numbers == [str(n + 1) for n in range(len(pictures))]
    assert fields(part(file, "document")).count("SEQ Figure \\* ARABIC") == len(pictures) > 5
    for picture in pictures:
        assert "Simulated data" in picture._inline.docPr.get("descr")
        assert 80 < picture.width.mm <= 174
        image = document.part.related_parts[picture._inline.xpath(".//a:blip/@r:embed")[0]]
        assert (np.asarray(Image.open(io.BytesIO(image.blob)).convert("L")) < 200).mean() > 0.003

    tables = [table for table in document.tables if table.style.name == "Results"]
    assert all(table.rows[0]._tr.find(f".//{W}tblHeader") is not None for table in tables)
    lines = [[cell.text for cell in row.cells] for table in tables for row in table.rows]
    assert next(line for line in lines if line[0] == "C₂H₂")[2] == "↑↑ 14"
    assert lines[-1] == ["Approved by", "", "", ""]
    assert document.sections[0].footer.paragraphs[0].text.startswith("Simulated data")
    assert fields(part(file, "footer1")) == ["PAGE", "NUMPAGES"]


@pytest.mark.browser
@needs_browser
def test_users_text_stays_text_in_a_fleets_report(workspace, run, tmp_path):
    names, file = [*HOSTILE_NAMES[:3], "Bell\x07 \x13T\x1b9\x15"], tmp_path / "r.docx"
    add_every_kind(workspace, names)
    work.add_action(workspace.view(), names[0], owner="<i>Team</i>", who="test", task=MARKUP)
    result = run("report", "-o", file, "--note", f"{MARKUP}\x01\udcff")
    assert result.exit_code == 0, result.stderr
    document = docx.Document(file)
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    assert {MARKUP, "<i>Team</i>", names[0]} <= set(cells)
    assert any(cell.startswith("Bell T9") for cell in cells)
    assert any(p.text.startswith(MARKUP) for p in document.paragraphs)
    root = part(file, "document")
    assert {code.split()[0] for code in fields(root)} == {"SEQ"}
    assert root.find(f".//{W}fldSimple") is None
    assert not any(link.is_external for link in document.part.rels.values())
