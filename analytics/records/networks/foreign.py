"""Networks in other programs' formats, which are refused by name."""

import io
import re
import zipfile
import zlib

from analytics.errors import UserError

_HEAD = 200_000
_MOST_MEMBERS = 20
_WORKBOOK = "Fill in the network workbook"
_EXPORT = f"{_WORKBOOK}, or export a MATPOWER case"
# Each mark is tied to its format's syntax: a remark in a lab file may name any of these programs.
_FORMATS = (
    (
        "a pandapower",
        rb'"_class"\s*:\s*"pandapowerNet"|\A\x80.{0,40}pandapower',
        f"{_EXPORT}",
    ),
    (
        "a PSS/E",
        rb"^ *0 */ *(?i:end of (?:bus|system-wide) data)|\A *[01] *,[\d., ]+/ *PSS"
        rb'|"caseid"\s*:\s*\{\s*"fields"|\A@! *IC *, *SBASE',
        f"{_EXPORT} (MATPOWER's psse2mpc converts a RAW file)",
    ),
    ("a CGMES", rb"xmlns:\w+\s*=\s*[\"']https?://(?:iec\.ch/TC57|cim\.ucaiug\.io)", _EXPORT),
    ("a PowSyBl", rb"xmlns:\w+\s*=\s*[\"']http://www\.\w+\.\w+/schema/iidm", _EXPORT),
    ("a PowerFactory DGS", rb"^\$\$Elm(?:Term|Lne|Net|Tr2);", _WORKBOOK),
    ("a UCTE-DEF", rb"^##N\s*^##Z", _EXPORT),
    ("an IEEE Common Data Format", rb"^BUS DATA FOLLOWS", f"{_EXPORT} (cdf2mpc converts it)"),
    ("an OpenDSS", rb"(?i:^ *new +(?:object *= *)?\"?circuit\.)", _WORKBOOK),
    ("a PYPOWER", rb"^\s*ppc\[[\"']bus[\"']\] *=", f"{_EXPORT} (savecase, as .mat)"),
    (
        "a power-grid-model",
        rb'\A\s*\{(?=.{0,200}"is_batch"\s*:)(?=.{0,200}"type"\s*:\s*"input")',
        _WORKBOOK,
    ),
    (
        "a MATPOWER version 1",
        rb"^function *\[ *baseMVA *, *bus\b",
        f"{_EXPORT} (loadcase, then savecase)",
    ),
)
_PANDAPOWER_SHEETS = {b"parameters", b"bus", b"dtypes"}


def refuse_foreign_network(data: bytes) -> None:
    """Raises UserError, with a way on, for a network that is not read, zipped or not."""
    for head in _zipped_heads(data) if data.startswith(b"PK\x03\x04") else [data[:_HEAD]]:
        text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")  # UTF-16 too
        for name, mark, way_on in _FORMATS:
            if re.search(mark, text, re.MULTILINE | re.DOTALL):
                raise UserError(f"This is {name} network, which is not read. {way_on}.")
        if _PANDAPOWER_SHEETS.issubset(re.findall(rb'<sheet name="(\w+)"', text)):
            raise UserError(f"This is a pandapower network, which is not read. {_EXPORT}.")


def _zipped_heads(data: bytes, *, nested: bool = False) -> list[bytes]:
    """The start of each file in an archive. CGMES often zips each profile, and then the set."""
    heads = []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if "xl/workbook.xml" in names or "mimetype" in names:
                names = [name for name in names if name == "xl/workbook.xml"]
            for name in names[:_MOST_MEMBERS]:
                zipped = name.lower().endswith(".zip") and not nested
                with archive.open(name) as member:
                    head = member.read(50 * _HEAD if zipped else _HEAD)
                heads += _zipped_heads(head, nested=True) if zipped else [head]
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        pass  # The table readers say what is wrong with an archive.
    return heads
