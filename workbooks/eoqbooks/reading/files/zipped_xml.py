"""Zip files of XML, as .xlsx and .ods are, read as a stream and within the limits."""

import re
import zipfile
from collections.abc import Callable, Iterator
from xml.parsers import expat

from eoqbooks import progress
from eoqbooks.reading.files.grid import MAX_BYTES, MAX_ROWS, PastLimit

Attributes = dict[str, str]


class Package:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.name = name
        self._archive = archive
        # zipfile never reads past a part's declared size, so the declared sizes can be trusted.
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise PastLimit.size(name)
        self._parts = {p.filename.lower().replace("\\", "/"): p for p in archive.infolist()}

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._parts

    def mentions(self, part: str, text: bytes) -> bool:
        return part in self and text in next(self._chunks(part), b"")

    def require_few_rows(self, part: str, row_tag: bytes, sheet_tag: bytes) -> None:
        """Counting tags takes a moment, where parsing a million rows takes a minute."""
        rows = 0
        for chunk in self._chunks(part):
            for position, sheet in enumerate(re.split(sheet_tag, chunk)):
                rows = (0 if position else rows) + len(re.findall(row_tag, sheet))
                if rows > MAX_ROWS:
                    raise PastLimit.rows(self.name)

    def parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler = text
        size, done = self._parts[part.lower()].file_size, 0
        for chunk in self._chunks(part):
            parser.Parse(chunk)
            done += len(chunk)
            progress.show(f"Reading {self.name}: {done / size:.0%} of {part.rpartition('/')[2]}")
        parser.Parse(b"", True)

    def elements(self, part: str) -> list[tuple[str, Attributes]]:
        """A small part's elements in order, with the prefixes taken off all names."""
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            found.append((local(tag), {local(name): text for name, text in attributes.items()}))

        if part in self:
            self.parse(part, start)
        return found

    def _chunks(self, part: str) -> Iterator[bytes]:
        with self._archive.open(self._parts[part.lower()]) as stream:
            while chunk := stream.read(2**20):
                yield chunk


def local(name: str) -> str:
    return name.rpartition(":")[2]


def _refuse_doctype(*_: object) -> None:
    """No spreadsheet has one, and its entities could swell a small file without end."""
    raise ValueError("unexpected DOCTYPE")
