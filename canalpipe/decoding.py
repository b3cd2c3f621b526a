"""Decoding of the text files that users save, in whatever encoding their editor chose."""

import codecs
import unicodedata
from collections.abc import Iterable, Iterator
from io import IncrementalNewlineDecoder

from canalpipe.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def check_encoding(encoding: str | None) -> None:
    """Raise InputError if a user names an encoding that does not exist."""
    try:
        codecs.lookup(encoding or "utf-8")
    except LookupError:
        raise InputError(f"encoding is {encoding!r}, which is unknown; try cp1252.") from None


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes give away, if any."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero byte of each ASCII character.
    even, odd = start[0:200:2].count(0), start[1:200:2].count(0)
    if 4 * max(even, odd) > min(len(start), 200):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes) -> str:
    """The text of a file, with every line ended by a plain newline.

    Raises UnicodeDecodeError unless it is in the encoding that it marks, or else in UTF-8.

    >>> decode("n_max: 8\\r\\n".encode("utf-16"))
    'n_max: 8\\n'
    """
    text = data.decode(marked_encoding(data) or "utf-8")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def decode_stream(blocks: Iterable[bytes], encoding: str, errors: str = "strict") -> Iterator[str]:
    """The text of a file in pieces, with plain newlines and one spelling of each letter.

    >>> "".join(decode_stream([b"e", b"\\xcc", b"\\x81\\r", b"\\n"], "utf-8")) == "\\xe9\\n"
    True
    """
    decoder = IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    held = ""
    for block in blocks:
        text = held + decoder.decode(block)
        # The last letter waits, since its accents may come with the next block.
        cut = max(len(text) - 1, 0)
        while cut > max(len(text) - 32, 0) and not text[cut].isascii():
            cut -= 1
        held = text[cut:]
        yield _plain(text[:cut])
    yield _plain(held + decoder.decode(b"", True)).removesuffix("\x1a")


def _plain(text: str) -> str:
    if text.isascii():
        return text
    # A letter with an accent has two spellings in Unicode, and pasted text has invisible spaces.
    return unicodedata.normalize("NFC", text).replace("\u200b", "").replace("\ufeff", "")
