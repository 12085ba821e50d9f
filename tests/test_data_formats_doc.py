"""docs/data-formats.md lists the declared columns. Running this module rewrites that part."""

from pathlib import Path

from analytics.records.readers import limits
from analytics.records.tables import TABLES
from analytics.records.templates import column_guide

PAGE = Path(__file__).parents[1] / "docs" / "data-formats.md"
MARK = "<!-- From here on, written by `python -m tests.test_data_formats_doc`. -->\n"


def _table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def reference():
    megabytes = limits.MEGABYTE
    text = "\n## Limits\n\n" + _table(
        ["What", "At most"],
        [
            [
                "One upload in the browser",
                f"{limits.MAX_UPLOAD_BYTES // megabytes:,} MB in {limits.MAX_UPLOAD_FILES} files",
            ],
            ["One file on the command line", f"{limits.MAX_FILE_BYTES // megabytes:,} MB"],
            ["A workbook, unpacked", f"{limits.MAX_UNPACKED_BYTES // megabytes:,} MB"],
            ["Rows", f"{limits.MAX_ROWS:,}"],
            ["Columns", f"{limits.MAX_COLUMNS:,}"],
            ["Cells of a text file", f"{limits.MAX_TEXT_CELLS:,}"],
            ["Cells of an xlsx sheet, gaps included", f"{limits.MAX_SHEET_CELLS:,}"],
            ["Refusals listed for one table (all are counted)", f"{limits.MAX_LISTED_REFUSALS:,}"],
        ],
    )
    text += (
        "\n## Tables\n\nRequired columns are bold. A date may have a time. "
        "For the other headers that are known, see [Headers](#headers).\n"
    )
    for name, table in TABLES.items():
        guide = column_guide(name).to_numpy().tolist()
        keys = [f"**`{row[0]}`**" for row in guide if row[0] in ("transformer", "date")]
        rows = [
            [f"**`{key}`**" if required else f"`{key}`", ", ".join(filter(None, about)), allowed]
            for key, *about, allowed, required in guide
            if key not in ("transformer", "date")
        ]
        text += f"\n### {table.label}: `{name}`\n\n"
        text += f"{', '.join(keys)}, and:\n\n" * bool(keys)
        text += _table(["Column", "Meaning", "Allowed"], rows)
    return text


def test_the_page_lists_the_declared_columns_and_limits():
    assert PAGE.read_text(encoding="utf-8").partition(MARK)[2] == reference()


if __name__ == "__main__":
    written = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    PAGE.write_text(written + MARK + reference(), encoding="utf-8", newline="\n")
