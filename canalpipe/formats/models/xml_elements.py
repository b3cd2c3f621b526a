"""XML, one element at a time. Nothing outside the file is ever fetched."""

import re
from collections.abc import Container, Iterator
from functools import lru_cache
from itertools import dropwhile
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from canalpipe.errors import InputError
from canalpipe.formats.text.limits import MAX_RULE_CHARACTERS, too_long
from canalpipe.formats.text.source import Source

MAX_TAGS = 3_000_000
MAX_ELEMENT_BYTES = 100_000_000
# Tools keep what they like in these, under any tag.
REMARKS = ("annotation", "notes")
_MAX_DEPTH = 100_000
_ROOT = re.compile(r"(?:<\?.*?\?>|<!--.*?-->|<![^>]*>|[^<]+)*+<([\w:.-]+)", re.DOTALL)
_EXTERNAL_TYPE = re.compile(r"<!DOCTYPE[^<>\[]*>")


@lru_cache(maxsize=512)
def local(name: str) -> str:
    """A tag or an attribute's name, without its prefix."""
    return name.rpartition(":")[2]


def attributes(element: Element) -> dict[str, str]:
    """An element's attributes by their local names. Of two namesakes, the first counts."""
    return {local(key): value.strip() for key, value in reversed(element.attrib.items())}


def root_tag(source: Source) -> str:
    """The local name of the outermost element, or nothing if the text is not markup."""
    found = source.opening.startswith("<") and _ROOT.match(source.opening)
    return local(found[1]) if found else ""


def elements(source: Source, wanted: Container[str]) -> Iterator[Element]:
    """The outermost elements with one of some local names, outside notes and annotations."""
    picker = _Picker(wanted)
    parser, fed = picker.parser, 0
    try:
        for piece in dropwhile(lambda piece: not piece.strip(), source.pieces()):
            if not fed:
                # With a DTD that it has not read, expat drops unknown entities in silence.
                piece = _EXTERNAL_TYPE.sub(lambda m: "\n" * m[0].count("\n"), piece.lstrip(), 1)
            data = piece.encode(errors="replace")
            parser.Parse(data, False)
            fed += len(data)
            if fed - parser.CurrentByteIndex > MAX_RULE_CHARACTERS:
                raise too_long(f"the tag or comment in line {parser.CurrentLineNumber}")
            picker.check_size(data)
            yield from picker.take()
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise InputError(f"it is not well-formed XML: {error}; export the model again") from None
    yield from picker.take()


class _Picker:
    """Builds the wanted elements, and lets all else go by."""

    def __init__(self, wanted: Container[str]) -> None:
        self.wanted = wanted
        self.done: list[Element] = []
        self.depth = self.remarks = self.tags = self.size = 0
        self.building: Element | None = None
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.EntityDeclHandler = self._refuse_entity
        self._pass_by()

    def take(self) -> list[Element]:
        done, self.done = self.done, []
        return done

    def check_size(self, data: bytes) -> None:
        if self.building is not None:
            self.tags += data.count(b"<")
            self.size += len(data)
            if self.tags > MAX_TAGS or self.size > MAX_ELEMENT_BYTES:
                raise InputError(
                    f"line {self.parser.CurrentLineNumber}: a <{self.building.tag}> is past the "
                    f"limit of {MAX_TAGS:,} tags or {MAX_ELEMENT_BYTES // 10**6} MB; "
                    "export the model as .bnet, which is shorter"
                )

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise InputError(f"it declares the XML entity {name[:30]!r}; write its text out instead")

    def _pass_by(self) -> None:
        self.building, self.tags, self.size = None, 0, 0
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = None

    def _start(self, tag: str, values: dict[str, str]) -> None:
        if not self.remarks and local(tag) in self.wanted:
            self._build(tag, values)
            return
        self.depth += 1
        self.remarks += local(tag) in REMARKS
        if self.depth > _MAX_DEPTH:
            raise InputError(f"outside its rules, its tags nest over {_MAX_DEPTH:,} deep")

    def _end(self, tag: str) -> None:
        self.depth -= 1
        self.remarks -= local(tag) in REMARKS

    def _build(self, tag: str, values: dict[str, str]) -> None:
        builder = TreeBuilder()
        self.building = root = builder.start(tag, values)

        def end(tag: str) -> None:
            if builder.end(tag) is root:
                self.done.append(root)
                self._pass_by()

        self.parser.StartElementHandler = builder.start
        self.parser.EndElementHandler = end
        self.parser.CharacterDataHandler = builder.data
