"""Keep a spreadsheet from taking the text of a table's cell for a formula."""

import re

BETWEEN_SENTENCES = " | "  # parts a cell's messages, where each can have several sentences

# The last four signs are the full-width forms of the first four.
_FORMULA = re.compile(r"'*(?: *[\t\r\n]|[\s\ufeff\"]*[=+\-@＝＋－＠])")
_NUMBER = re.compile(r"'*(?:[-+](?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|-inf)")


def escape_formula(text: str) -> str:
    """Return the cell for `text`, with an apostrophe in front if it could start a formula.

    Numbers such as `-1` and `-inf` stay as they are. Text that looks escaped already, such as
    `'=1`, gets one more apostrophe, so that `unescape_formula` is exact for any text.
    """
    return f"'{text}" if _needs_apostrophe(text) else text


def unescape_formula(cell: str) -> str:
    """Return the text from which `escape_formula` made `cell`. Any other cell stays as it is."""
    return cell[1:] if cell.startswith("'") and _needs_apostrophe(cell) else cell


def _needs_apostrophe(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)
