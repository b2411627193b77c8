"""From one file to its grids. A file's kind is judged by its contents, since names often lie."""

import zipfile
from pathlib import Path

from eoqbooks.problems import Problems, Refusal
from eoqbooks.reading.files.grid import MAX_BYTES, Grid, PastLimit
from eoqbooks.reading.files.ods import read_ods
from eoqbooks.reading.files.text import read_text
from eoqbooks.reading.files.xls import read_xls
from eoqbooks.reading.files.xlsx import read_xlsx
from eoqbooks.reading.files.zipped_xml import Package

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt")
# The keyword on workbooks that we write for reading only. A folder's report is no input to the next.
NOT_INPUT = "eoqcore output"
_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"


def read_grids(path: Path, name: str, encoding: str | None, problems: Problems) -> list[Grid]:
    try:
        return _grids(path, name, encoding, problems)
    except Refusal:
        raise
    except UnicodeError:
        cause = f"is not in the encoding {encoding}" if encoding else "is damaged"
        raise Refusal(f"{name} {cause}, so save it again as .xlsx or CSV UTF-8.") from None
    except OSError as error:
        if error.errno is None or not error.filename:
            raise _damaged(name) from None
        raise Refusal(f"{name} cannot be opened: {error.strerror}.") from None
    except Exception as error:  # Damage can surface anywhere in zipfile, expat or xlrd.
        raise (_locked if "encrypted" in str(error) else _damaged)(name) from None


def _grids(path: Path, name: str, encoding: str | None, problems: Problems) -> list[Grid]:
    if path.stat().st_size > MAX_BYTES:
        raise PastLimit.size(name)
    with path.open("rb") as file:
        start = file.read(8)
    if not start:
        raise Refusal(f"{name} is empty.")
    if start.startswith(_COMPOUND):
        if "EncryptedPackage".encode("utf-16-le") in path.read_bytes():
            raise _locked(name)
        return list(read_xls(path, name))
    if start.startswith(_ZIP + b"\x03\x04") or path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        with zipfile.ZipFile(path) as archive:
            return _packaged(Package(archive, name))
    return [read_text(path, name, encoding, problems)]


def _packaged(package: Package) -> list[Grid]:
    if package.mentions("META-INF/manifest.xml", b"encryption-data"):
        raise _locked(package.name)
    if "content.xml" in package:
        return read_ods(package)
    if "xl/workbook.bin" in package:
        raise Refusal(f"{package.name} is a binary workbook, so save it as .xlsx.")
    if package.mentions("docProps/core.xml", NOT_INPUT.encode()):
        return []
    return list(read_xlsx(package))


def _damaged(name: str) -> Refusal:
    return Refusal(f"{name} is damaged or is no spreadsheet, so save it again as .xlsx or CSV.")


def _locked(name: str) -> Refusal:
    return Refusal(f"{name} is password-protected, so save a copy without the password.")
