"""Which encoding a text file is in."""

import codecs
import re
import unicodedata

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western, Central European, Cyrillic, Greek and Japanese. The first wins a tie.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp932")


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes give away."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def likeliest_encoding(content: bytes) -> str:
    """UTF-8 if it fits, or else the Windows code page under which the words look most like words."""
    if _fits(content, "utf-8"):
        return "utf-8"
    lines = [line for line in content[: 2**22].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:500])
    fitting = (page for page in _CODE_PAGES if _fits(content, page))
    return min(
        fitting, key=lambda page: _oddness(sample.decode(page, "replace")), default="latin-1"
    )


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _oddness(text: str) -> int:
    # Polish and Slovak letters become these signs in the Western code page.
    odd = len(re.findall(r"[£¥³¹¿¯¼¾][a-z]|[a-z]{2}[³¹¿¾]|[\uff61-\uff9f]|[‚ƒ„…†‡ˆ‰]\w", text))
    odd += len(re.findall(r"[“”‹›•‘’]{2}|[‹›•][^\s\d]", text))
    for word in re.findall(r"[^\W\d_]+", text):
        if not word.isascii():
            scripts = {unicodedata.name(letter, "?")[:5] for letter in word}
            odd += "LATIN" in scripts and len(scripts) > 1
            odd += "LATIN" in scripts and bool(re.search("[^a-zA-Z]{4}|^[^a-zA-Z]{3}$", word))
            odd += word[0].islower() and not word.islower()
    return odd
