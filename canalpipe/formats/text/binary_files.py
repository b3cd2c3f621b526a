"""Files that are not text, each with its name and a way to convert it."""

from canalpipe.errors import InputError


class UnreadFormat(InputError):
    """A file is in a known format that is not read."""

    def __init__(self, what: str, way_out: str) -> None:
        super().__init__(f"it is {what}, which is not read; {way_out}")


_SPREADSHEET = "a spreadsheet or an office document", "save it as CSV"
_UNPACK = "unpack it, and give the files or their folder"
_PACKED = "a compressed file or an archive", _UNPACK
_BY_MARK = {
    b"\x1f\x8b": _PACKED,
    b"BZh91AY": _PACKED,
    b"\xfd7zXZ": _PACKED,
    b"7z\xbc\xaf": _PACKED,
    b"\xd0\xcf\x11\xe0": _SPREADSHEET,
    b"PAR1": ("a Parquet table", "only the wiring and the data of `fit` may be one"),
    b"%PDF-": ("a PDF document", "copy its content into a text file"),
    b"{\\rtf": ("a rich text document", "save it as plain text"),
}


def refuse_binary(start: bytes) -> None:
    """Raise UnreadFormat if a file's first bytes show what it is."""
    for mark, kind in _BY_MARK.items():
        if start.startswith(mark):
            raise UnreadFormat(*kind)
    if start.startswith((b"ustar\0", b"ustar  \0"), 257):
        raise UnreadFormat(*_PACKED)


def archive(names: list[str]) -> UnreadFormat:
    """What a zip with these entries is, if not one GINsim model."""
    office = "[Content_Types].xml" in names or "content.xml" in names
    return UnreadFormat(*_SPREADSHEET) if office else UnreadFormat("a zip archive", _UNPACK)
