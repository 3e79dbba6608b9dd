"""The text of a table that a user saved, in whichever encoding. Planning uses this: no MNE here."""

import codecs
import re
import unicodedata

DELIMITERS = "\t,;|"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # It begins like UTF-16's, so it comes first.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_PADDING = re.compile(r"^[\s\u200b\ufeff\x1a]+|(?<![\s\u200b\ufeff\x1a])[\s\u200b\ufeff\x1a]+$")


class NotTextError(ValueError):
    """The bytes are in no one encoding. The message goes on from the file's name."""


def decode(content: bytes) -> tuple[str, bool]:
    """Return the text, and whether its encoding is a guess."""
    encodings = [name for mark, name in _MARKS.items() if content.startswith(mark)][:1]
    if not encodings and 4 * content.count(0) > len(content):
        encodings = ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and not content.decode(errors="ignore").isascii():
                line = content.count(b"\n", 0, error.start) + 1
                cause = f", line {line}: This is not UTF-8, though other parts are."
                raise NotTextError(cause) from None
            continue
        if "\0" not in text:
            return text, encoding == "cp1252"
    raise NotTextError(" is not text in UTF-8, UTF-16 or Windows-1252.")


def tidy(cell: str) -> str:
    """Return a cell without its padding, and with accents in one form."""
    return unicodedata.normalize("NFC", _PADDING.sub("", cell))
