"""From a path to a Source: the limit on size, GINsim's zip, and the encoding."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO

from canalpipe.decoding import decode_stream, marked_encoding
from canalpipe.errors import InputError
from canalpipe.formats.models import unread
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


@contextmanager
def opened(path: Path, encoding: str | None) -> Iterator[Source]:
    """The whole text of a file. Raises InputError or OSError."""
    with ExitStack() as stack:
        stream: IO[bytes] = stack.enter_context(path.open("rb"))
        if not path.is_file():
            stream = stack.enter_context(_copied(stream))
        _check_size("it has", stream.seek(0, 2))
        if next(blocks(stream), b"").startswith(_ZIP):
            stream = stack.enter_context(_unzipped(stream))
        source = _decoded(stream, path.suffix.lower(), encoding)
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
    unread.refuse_binary(start)
    encoding = marked_encoding(start) or "utf-8"
    partial = len(start) == _GLANCE_BYTES
    return Source(BytesIO(start), path.suffix.lower(), encoding, "replace", partial)


def _check_size(verb: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{verb} {size:,} bytes, but the limit for a model is {MAX_BYTES // 10**6} MB; "
            "if it is one, split its rules over several files"
        )


@contextmanager
def _copied(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """What a pipe or an archive gives, in a form that can be read again."""
    with SpooledTemporaryFile(64 * BLOCK_BYTES) as copy:
        while block := stream.read(BLOCK_BYTES):
            copy.write(block)
            _check_size("it has at least", copy.tell())
        yield copy


@contextmanager
def _unzipped(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    with ExitStack() as stack:
        with _member(stream) as (archive, entry):
            _check_size("it unpacks to", sum(each.file_size for each in archive.infolist()))
            copy = stack.enter_context(_copied(stack.enter_context(archive.open(entry))))
        yield copy


@contextmanager
def _member(stream: IO[bytes]) -> Iterator[tuple[zipfile.ZipFile, zipfile.ZipInfo]]:
    """A zip, and the GINsim model in it."""
    try:
        with zipfile.ZipFile(stream) as archive:
            names = archive.namelist()
            found = [name for name in names if re.search(r"(^|/)regulatoryGraph\.ginml$", name)]
            found = found or [name for name in names if re.search(r"(^|[/.])ginml$", name)]
            if len(found) != 1:
                raise unread.archive(names)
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
    unread.refuse_binary(start)
    marked, declared = marked_encoding(start), _DECLARED.match(start)
    named = encoding or (declared[1].decode() if declared else None)
    for candidate in [marked] if marked else ["utf-8", named or DEFAULT_CODE_PAGE]:
        try:
            b"a".decode(candidate, "ignore")  # Refuses codecs that are not for text, such as hex.
            if any("\0" in piece for piece in decode_stream(blocks(stream), candidate)):
                raise InputError("it is not a text file; export the model as .bnet or SBML-qual")
        except (UnicodeError, LookupError) as error:
            reason = getattr(error, "reason", error)
            continue
        source = Source(stream, suffix, candidate)
        if candidate == DEFAULT_CODE_PAGE and not named:
            source.notes.append(_GUESSED)
        return source
    if marked or b"\0" in start:
        raise InputError(f"it is damaged, or not a text file ({reason}); save the model again")
    raise InputError(f"it cannot be read as text in {candidate} ({reason}); give its encoding")
