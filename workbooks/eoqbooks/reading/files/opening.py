"""From one file to its grids. A file's kind is judged by its contents, since names often lie."""

import errno
import itertools
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.parsers import expat

from eoqbooks.problems import Place, Problems, Refusal
from eoqbooks.reading.files import web
from eoqbooks.reading.files.calamine import read_values
from eoqbooks.reading.files.encodings import Text, marked_encoding, text_of
from eoqbooks.reading.files.grid import MAX_BYTES, Grid, NoTable, PastLimit
from eoqbooks.reading.files.markup import require_few_rows
from eoqbooks.reading.files.ods import read_ods
from eoqbooks.reading.files.package import Package
from eoqbooks.reading.files.spreadsheetml import read_spreadsheetml
from eoqbooks.reading.files.text import read_text, require_few_lines
from eoqbooks.reading.files.xls import read_xls
from eoqbooks.reading.files.xlsb import read_xlsb
from eoqbooks.reading.files.xlsx import read_xlsx

# The keyword on workbooks that we write for reading only. A folder's report is no input to the next.
NOT_INPUT = "eoqcore output"
ZIPPED = (".xlsx", ".xlsm", ".xlsb", ".xltx", ".xltm", ".ods", ".ots")
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# Excel 2 to 4, and programs that still write their format, use no container.
_BARE_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")
_MIME = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?MIME-Version:", re.IGNORECASE)
_HTML = re.compile(r"<(?:!doctype html|html|head|meta|body|table|style|div)\b", re.IGNORECASE)
_TABLE = re.compile(r"<t[dh][\s>]", re.IGNORECASE)
_PAGES = (".xls", ".htm", ".html")
_XML_OUT_OF_MEMORY = expat.errors.codes[expat.errors.XML_ERROR_NO_MEMORY]


def read_grids(path: Path, name: str, encoding: str | None, problems: Problems) -> list[Grid]:
    """No grids at all for a workbook of ours that nobody has saved since."""
    try:
        return _grids(path, name, encoding, problems)
    except (Refusal, MemoryError, ImportError):
        raise
    except UnicodeError:
        cause = f"is not in the encoding {encoding}" if encoding else "is damaged"
        raise Refusal(f"{name} {cause}, so save it again as .xlsx or CSV UTF-8.") from None
    except OSError as error:
        if error.errno == errno.ENOMEM:
            raise MemoryError from None
        if error.errno in (None, errno.EINVAL):
            raise _damaged(name) from None
        raise Refusal(f"{name} cannot be opened: {error.strerror}.") from None
    except Exception as error:  # Damage can surface anywhere in zipfile, expat or xlrd.
        if isinstance(error, expat.ExpatError) and error.code == _XML_OUT_OF_MEMORY:
            raise MemoryError from None
        raise (_locked if "encrypted" in str(error) else _damaged)(name) from None


def _grids(path: Path, name: str, encoding: str | None, problems: Problems) -> list[Grid]:
    if path.stat().st_size > MAX_BYTES:
        raise PastLimit.size(name)
    with path.open("rb") as file:
        start = file.read(2**16)
    if not start:
        raise NoTable(f"{name} is empty.")
    if start.startswith(_COMPOUND) or _BARE_XLS.match(start):
        return _old_workbook(path, name, problems)
    if start.startswith(_ZIP):
        with zipfile.ZipFile(path) as archive:
            return _packaged(path, Package(archive, name))
    if start.startswith(b"%PDF"):
        raise NoTable(f"{name} is a PDF, so ask for it as .xlsx or CSV.")
    # Enough to tell its kind and to count its rows, before its encoding is known.
    draft = Text(path, marked_encoding(start[:200]) or "latin-1", "replace")
    return _textual(draft, path, name, encoding, problems)


def _old_workbook(path: Path, name: str, problems: Problems) -> list[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in path.read_bytes():
        raise _locked(name)
    try:
        return read_xls(path, name)
    except (Refusal, MemoryError):
        raise
    except Exception as error:
        if "encrypted" in str(error) or not (grids := read_values(path, name)):
            raise
    problems.warn(
        Place(name),
        "This file is irregular, so only its plain values were read. Percent signs and units in "
        "formats, errors, and struck or hidden rows were not seen.",
        "Open it in Excel or Calc, and save it as .xlsx.",
    )
    return grids


def _packaged(path: Path, package: Package) -> list[Grid]:
    if b"encryption-data" in package.start_of("META-INF/manifest.xml"):
        raise _locked(package.name)
    properties = package.start_of("docProps/core.xml") + package.start_of("meta.xml")
    is_output = NOT_INPUT.encode() in properties
    times = re.findall(rb"<dcterms:(?:created|modified)\b[^>]*>([^<]*)", properties)
    if is_output and len(times) == 2 and times[0] == times[1]:
        return []
    if "content.xml" in package:
        styles = package.chunks("styles.xml") if "styles.xml" in package else ()
        grids = read_ods(package.name, lambda: package.chunks("content.xml"), styles)
    elif package.main_part().endswith(".bin"):
        grids = list(read_xlsb(path, package))
    else:
        grids = list(read_xlsx(package))
    if not grids:
        raise NoTable(f"{package.name} has no sheet of cells in it.")
    for grid in grids:
        grid.is_output = is_output
    return grids


def _textual(
    draft: Text, path: Path, name: str, encoding: str | None, problems: Problems
) -> list[Grid]:
    start = next(draft.chunks(), "")[: 2**16].lstrip("\ufeff \t\r\n")
    is_markup = start.startswith("<")
    # A script may print a title or a warning of its own before its page.
    is_page = (
        _HTML.search(start) if is_markup else path.suffix.lower() in _PAGES and _TABLE.search(start)
    )
    if is_markup and "<office:document" in start:
        return read_ods(name, lambda: _as_bytes(draft))
    if is_markup and re.search(r"<(?:\w+:)?Workbook\b[^>]*:spreadsheet", start):
        require_few_rows(name, _as_bytes(draft), rb"</(?:\w+:)?Row>", rb"<(?:\w+:)?Worksheet ")
        chunks = text_of(path, name, encoding, problems).chunks()
        # Scripts often print a blank line first, which XML forbids.
        return read_spreadsheetml(name, itertools.chain([next(chunks).lstrip()], chunks))
    if (is_archive := _MIME.match(start[:5000])) or is_page:
        require_few_rows(name, _as_bytes(draft), web.ROW_TAG, web.TABLE_TAG)
        if not is_archive:
            return web.read_html(text_of(path, name, encoding, problems), name, problems)
        return web.read_mhtml(path, name, encoding, problems)
    if start.startswith("<?xml") or (is_markup and path.suffix.lower() == ".xml"):
        raise NoTable(f"{name} is XML but no spreadsheet, so export it as .xlsx or CSV.")
    is_binary = start.rstrip("\0").count("\0") > 2 + len(start) / 500
    if is_binary or path.suffix.lower() in ZIPPED:
        raise _damaged(name)
    require_few_lines(draft, name)
    return [read_text(text_of(path, name, encoding, problems), name, problems)]


def _as_bytes(draft: Text) -> Iterator[bytes]:
    return (
        chunk.encode("latin-1" if draft.encoding == "latin-1" else "utf-8")
        for chunk in draft.chunks()
    )


def _damaged(name: str) -> Refusal:
    return Refusal(f"{name} is damaged or is no spreadsheet, so save it again as .xlsx or CSV.")


def _locked(name: str) -> Refusal:
    return Refusal(f"{name} is password-protected, so save a copy without the password.")
