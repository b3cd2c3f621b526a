"""From a path, a text or an open file to a Source: its size, its zip and its encoding."""

import os
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from typing import IO, NamedTuple

from canalpipe.decoding import decode_stream, marked_encoding
from canalpipe.errors import InputError
from canalpipe.formats.text import binary_files
from canalpipe.formats.text.source import BLOCK_BYTES, Source, blocks

MAX_BYTES = 250_000_000
DEFAULT_CODE_PAGE = "cp1252"
_GUESSED = (
    f"not UTF-8, so read as {DEFAULT_CODE_PAGE}. If its names look wrong, "
    "give its encoding, such as cp1253 for Greek."
)
_GLANCE_BYTES = 4 * BLOCK_BYTES
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", re.IGNORECASE)


class Origin(NamedTuple):
    """A file, or else its bytes. Messages call it by its `name`."""

    name: str
    path: Path | None
    data: bytes = b""

    def open(self) -> IO[bytes]:
        """Its bytes, from the start."""
        return self.path.open("rb") if self.path else BytesIO(self.data)


def origin_of(given: object, name: str = "the text") -> Origin | None:
    """From a path, an open file, or a str with a line break. None for anything else."""
    if isinstance(given, str) and ("\n" in given or "\r" in given):
        return Origin(name, None, given.encode(errors="backslashreplace"))
    if isinstance(given, str | os.PathLike):
        path = Path(given)
        if path.is_fifo() or path.is_char_device():  # It can be read only once.
            with path.open("rb") as pipe:
                return origin_of(pipe)
        return Origin(str(path), path)
    if not hasattr(given, "read") or not hasattr(given, "readline"):
        return None
    own_name = getattr(given, "name", None)
    name = own_name if isinstance(own_name, str) else name
    try:
        data = given.read(MAX_BYTES + 1)
    except UnicodeDecodeError as error:
        raise InputError(f'{name}: it is not {error.encoding}; open it with "rb".') from None
    return Origin(name, None, data if isinstance(data, bytes) else data.encode(errors="replace"))


@contextmanager
def opened(origin: Origin, encoding: str | None) -> Iterator[Source]:
    """The whole text. Raises InputError or OSError."""
    with ExitStack() as stack:
        stream = stack.enter_context(origin.open())
        _check_size("it has" if origin.path else "it has at least", stream.seek(0, 2))
        if next(blocks(stream), b"").startswith(_ZIP):
            stream = _unzipped(stream)
        source = _decoded(stream, Path(origin.name).suffix.lower(), encoding)
        try:
            yield source
        except InputError as error:
            if _GUESSED in source.notes:
                raise InputError(f"{error}. The file is {_GUESSED.removesuffix('.')}") from None
            raise


def glance(path: Path) -> Source:
    """The start of a file, decoded as well as it can be, to judge the file by."""
    with path.open("rb") as stream:
        if (start := stream.read(_GLANCE_BYTES)).startswith(_ZIP):
            with _member(stream) as (archive, entry), archive.open(entry) as member:
                start = member.read(_GLANCE_BYTES)
    binary_files.refuse_binary(start)
    encoding = marked_encoding(start) or "utf-8"
    partial = len(start) == _GLANCE_BYTES
    return Source(BytesIO(start), path.suffix.lower(), encoding, "replace", partial)


def _check_size(verb: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{verb} {size:,} bytes, but the limit for a file is {MAX_BYTES // 10**6} MB; "
            "split it into several files"
        )


def _unzipped(stream: IO[bytes]) -> IO[bytes]:
    with _member(stream) as (archive, entry):
        _check_size("it unpacks to", sum(each.file_size for each in archive.infolist()))
        with archive.open(entry) as member:
            return BytesIO(member.read(entry.file_size))


@contextmanager
def _member(stream: IO[bytes]) -> Iterator[tuple[zipfile.ZipFile, zipfile.ZipInfo]]:
    """A zip, and the GINsim model in it."""
    try:
        with zipfile.ZipFile(stream) as archive:
            names = archive.namelist()
            found = [name for name in names if re.search(r"(^|/)regulatoryGraph\.ginml$", name)]
            found = found or [name for name in names if re.search(r"(^|[/.])ginml$", name)]
            if len(found) != 1:
                raise binary_files.archive(names)
            entry = archive.getinfo(found[0])
            # Other methods unpack a block whole, whatever size the archive states.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError
            yield archive, entry
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError, OverflowError):
        raise InputError(
            "it is a zip archive that is damaged, locked or packed in an unusual way; "
            "unpack it, or save the model again"
        ) from None


def _decoded(stream: IO[bytes], suffix: str, encoding: str | None) -> Source:
    start = next(blocks(stream), b"")
    binary_files.refuse_binary(start)
    marked, declared = marked_encoding(start), _DECLARED.match(start)
    named = encoding or (declared[1].decode() if declared else None)
    for candidate in [marked] if marked else ["utf-8", named or DEFAULT_CODE_PAGE]:
        try:
            b"a".decode(candidate, "ignore")  # Refuses codecs that are not for text, such as hex.
            if any("\0" in piece for piece in decode_stream(blocks(stream), candidate)):
                raise InputError("it is not a text file; save a model as .bnet, and a table as CSV")
        except (UnicodeError, LookupError) as error:
            reason = getattr(error, "reason", error)
            continue
        source = Source(stream, suffix, candidate)
        if candidate == DEFAULT_CODE_PAGE and not named:
            source.notes.append(_GUESSED)
        return source
    if marked or b"\0" in start:
        raise InputError(f"it is damaged, or not a text file ({reason}); save it again")
    raise InputError(f"it cannot be read as text in {candidate} ({reason}); give its encoding")


def refusal(name: str, error: Exception) -> str:
    """The line that says why a file was not read."""
    reason = getattr(error, "strerror", None) or str(error)
    if isinstance(error, MemoryError):
        reason = "it does not fit in memory; split it into several files"
    if isinstance(error, OSError) and re.search("[&|]|, ", name):
        reason += ". A model's text is told from a path by its line break"
    return f"{name}: {' '.join(reason.splitlines())}."


@contextmanager
def refusing(name: str) -> Iterator[None]:
    """Turn whatever keeps a file from being read into an InputError with its name."""
    try:
        yield
    except (InputError, OSError, MemoryError) as error:
        raise InputError(refusal(name, error)) from None
