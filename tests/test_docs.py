"""The documented commands run, and the docs' links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from analytics.fleet.verdict.assessment import RECORD_KEYS
from components.report.browser import find_browser

ROOT = Path(__file__).parents[1]
INPUTS = ROOT / "tests" / "fixtures" / "inputs"
DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def commands_of(name):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / name).read_text(encoding="utf-8"), re.S)
    return [shlex.split(line)[1:] for block in blocks for line in block.splitlines()]


@pytest.mark.parametrize("name", ["README.md", "docs/commands.md"])
def test_documented_commands_run_in_order(name, run, cases, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for documented, source in {
        "lab.xlsx": INPUTS / "dates-across.xlsx",
        "surveys.csv": cases / "vibration-hu.csv",
        "health-by-age.csv": cases / "health-by-age-yahaya.csv",
        "rbts.json": cases / "rbts.json",
    }.items():
        shutil.copy(source, documented)
    Path("monitor.csv").write_text("Timestamp,H2ppm\n03/04/2025 10:00,12\n")
    Path("register.csv").write_text("transformer,year,kv,mva\nN1,1980,132,40\n")
    Path("lifetimes.csv").write_text("time,event\n31,1\n45,1\n52,1\n58,1\n60,0\n")
    commands = commands_of(name)
    assert commands
    for words in commands:
        result = run(*words)
        target = words[words.index("-o") + 1] if "-o" in words else ""
        if target.endswith((".pdf", ".docx", ".svg")) and find_browser() is None:
            assert "needs Chrome" in result.stderr
            continue
        assert result.exit_code == 0, (words, result.stderr)
        assert Path(target).stat().st_size if target else result.stdout, words


def test_every_key_of_assess_is_documented():
    text = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    assert [key for key in RECORD_KEYS if f"`{key}`" not in text] == []


@pytest.mark.parametrize("page", DOCS, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files_and_headings(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs, link
