"""Which genes regulate which: from an edge list, a SIF file, a DataFrame, or a model's rules."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.models import aeon, bnet
from canalpipe.formats.models.model_files import classified, stream_rules
from canalpipe.formats.models.model_formats import SUFFIXES, identify
from canalpipe.formats.models.unread import UnreadFormat
from canalpipe.formats.tables.delimited import Row, binary, rows_of, title_words
from canalpipe.formats.text.opening import opened
from canalpipe.formats.text.source import Match, Source
from canalpipe.wording import listed

# What a sign may be written as. The last kind of word names an edge, but says nothing of its sign.
_SIGNS = {
    "+": r"\+|a|act|pos|up|-+>\??|=>|→"
    "|(activat|stimulat|positiv|promot|induc|up-?reg).*",
    "-": r"-|i|inh|r|neg|down|-+\|\??|⊣|(inhibit|repress|negativ|suppress|down-?reg).*",
    "?": r"\?|u|unknown|unk|-\?\??|\+/?-|±|both|dual|either|ambiguous",
    "": r"|na|nan|n/a|<na>|none|p[pd]|(interact|regulat|bind|control).*",
}
_NODE = "( (node|gene|name|id|symbol|genesymbol))?s?"
_TITLES = {
    "source": f"(source|src|regulator|from|fro|tf|parent|upstream|input|factor"
    f"|(node|gene) ?[1a]){_NODE}",
    "target": f"(target|tgt|to|regulated|child|downstream|output|(node|gene) ?[2b]){_NODE}",
    "sign": "((interaction|edge|regulation|regulatory) )?(sign|effect|mode|mor|polarity|type)s?"
    "|interaction|relation|relationship|regulation|direction",
}
_ARROW = re.compile(r"(.+?)\s*(-+[>|?]\??|→|⊣)\s*(.+)")


class Edge(NamedTuple):
    """`sign` is +, - or ?, or empty if the file says nothing of it."""

    source: str
    target: str
    sign: str


@dataclass
class Wiring:
    """For each target, the sign of each of its regulators, in the order of the file."""

    regulators: dict[str, dict[str, str]] = field(default_factory=dict)
    has_signs: bool = False
    notes: list[str] = field(default_factory=list)

    def add(self, edges: Iterable[Edge]) -> None:
        """An edge that is repeated counts once."""
        both = []
        for source, target, sign in edges:
            signs = self.regulators.setdefault(target, {})
            if {signs.get(source), sign} == {"+", "-"} or f"{source} on {target}" in both:
                both.append(f"{source} on {target}")
                signs[source] = "?"
            elif signs.get(source, "?") == "?":
                signs[source] = sign or "?"
            self.has_signs |= bool(sign)
        if both:
            self.notes.append(
                f"the sign is taken as unknown, since it is both + and -: {listed(both)}."
            )


def read_wiring(path: Path, encoding: str | None) -> Wiring:
    """The wiring in a file. Raises InputError or OSError."""
    with opened(path, encoding) as source:
        if not _is_model(source):
            wiring = from_rows(rows_of(source.raw_lines()), is_sif=source.suffix == ".sif")
            wiring.notes[:0] = source.notes
            return wiring
        arrows = aeon.regulations(source) if source.suffix == ".aeon" or aeon.match(source) else ()
        declared = [Edge(a, b, _sign(arrow) or "?") for a, arrow, b in arrows]
    wiring, notes = Wiring(), list[str]()
    if declared:
        wiring.add(declared)
        return wiring
    for rule in stream_rules(path, encoding, notes):
        if not (structure := classified(rule)).copies(rule.target):
            # A regulator that does both comes as two edges.
            signs = {1: "+", -1: "-", 0: "+-"}
            wiring.add(
                Edge(name, rule.target, each)
                for name, sign in structure.signs
                for each in signs[sign]
            )
    wiring.notes[:0] = [note.removeprefix(f"{path}: ") for note in notes]
    return wiring


def _is_model(source: Source) -> bool:
    if source.suffix in SUFFIXES or source.opening.startswith("<"):
        return True
    try:
        likeliest, fit = identify(source)
    except UnreadFormat:
        return False
    # Any text with two columns may be a .bnet.
    if likeliest is not bnet or fit is not Match.CLEAR:
        return likeliest is not bnet
    # An arrow, or the "not" of a remark, can pass for the logic of a rule.
    try:
        return not from_rows(rows_of(source.raw_lines())).has_signs
    except InputError:
        return True


def from_rows(table: Iterable[Row], *, is_sif: bool = False) -> Wiring:
    """The wiring in a table with a row for each edge."""
    wiring, rows = Wiring(), [_arrow_apart(row) for row in table]
    header = next((row for row in rows[:20] if len(_columns_titled(row)) > 1), None)
    rows = [row for row in rows if not row.is_comment]
    if header and header.is_comment and rows and rows[0].line < header.line:
        header = None
    if header and _is_edge(header, rows):
        header = None
    if header:
        titles = [row for row in rows if row.line < header.line]
        rows = [row for row in rows if row.line > header.line and row.cells != header.cells]
        columns = _under_header(header, rows, wiring.notes)
    else:
        titles, rows = _without_titles(rows)
        columns = _columns_by_content(rows, is_sif, wiring.notes)
    if titles:
        lines = listed([f"line {row.line}" for row in titles])
        wiring.notes.append(f"skipped as a title or header: {lines}.")
    is_sif = not header and columns.get("sign") == columns["source"] + 1
    wiring.add(edge for row in rows for edge in _edges(row, columns, is_sif))
    return wiring


def _sign(cell: str) -> str | None:
    text = re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", cell.lower().lstrip("'"))
    if text[-1:].isdigit() and binary(text.removeprefix("-")) == 1:
        return "-" if text[0] == "-" else "+"
    return next((sign for sign, words in _SIGNS.items() if re.fullmatch(words, text)), None)


def _arrow_apart(row: Row) -> Row:
    parts = _ARROW.fullmatch(row.filled[0]) if len(row.filled) == 1 else None
    return row._replace(cells=list(parts.groups())) if parts else row


def _columns_titled(row: Row) -> dict[str, int]:
    words = [title_words(cell) for cell in row.cells]
    found = {
        role: next((i for i, word in enumerate(words) if re.fullmatch(pattern, word)), None)
        for role, pattern in _TITLES.items()
    }
    columns = {role: place for role, place in found.items() if place is not None}
    # "gene" is whichever of the two the other title is not.
    for role in {"source", "target"} - columns.keys() if "gene" in words else ():
        columns[role] = words.index("gene")
    return columns if len({columns.get("source"), columns.get("target")} - {None}) == 2 else {}


def _is_edge(header: Row, rows: list[Row]) -> bool:
    """Genes may be called GeneA and GeneB."""
    columns = _columns_titled(header)
    names = {header.cells[columns[role]] for role in ("source", "target")}
    has_sign = "sign" not in columns and any(map(_sign, header.filled))
    return has_sign or any(names & set(row.cells) for row in rows if row.cells != header.cells)


def _under_header(header: Row, rows: list[Row], notes: list[str]) -> dict[str, int]:
    titles = header.cells
    # R's write.table gives the column of row names no title.
    if rows and all(len(row.cells) == len(titles) + 1 and row.cells[0].isdigit() for row in rows):
        titles = ["", *titles]
    columns = _columns_titled(header._replace(cells=titles))
    others = [i for i in _filled_columns(rows) if i not in columns.values()]
    if "sign" not in columns:
        words = {i: [_sign(_cell(row, i)) for row in rows] for i in others}
        if signed := [i for i in others if any(words[i]) and None not in words[i]]:
            columns["sign"] = signed[0]
    named = [titles[i] if i < len(titles) else "" for i in range(max(others, default=0) + 1)]
    ignored = [
        named[i] or f"column {i + 1}"
        for i in others
        if i != columns.get("sign") and (i or named[i])
    ]
    if ignored:
        notes.append(f"these columns are ignored: {listed(ignored)}.")
    return columns


def _without_titles(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Above edges with signs, a line without one is no edge. Nor is a line of one cell."""
    signed = [
        len(row.filled) > 2 and any(_sign(c) is not None for c in row.filled[1:3]) for row in rows
    ]
    if 2 * sum(signed) >= len(rows) > 0:
        start = signed.index(True)
        names = {cell for row in rows[start:] for cell in row.filled}
        start = next((i for i, row in enumerate(rows[:start]) if names & set(row.filled)), start)
    else:
        start = next((i for i, row in enumerate(rows) if len(row.filled) > 1), len(rows))
    return rows[:start], rows[start:]


def _columns_by_content(rows: list[Row], is_sif: bool, notes: list[str]) -> dict[str, int]:
    places = _filled_columns(rows)
    if len(places) < 2:
        raise InputError("it has no edges; give a source, a target and perhaps a sign on each line")
    if len(places) == 2:
        words = rows[0].filled
        if len(rows) > 1 and not any(set(words) & set(row.cells) for row in rows[1:]):
            notes.append(
                f"line {rows[0].line} is read as an edge. If it is a header, write `source,target`."
            )
        return {"source": places[0], "target": places[1]}
    middle, last = (sum(bool(_sign(_cell(row, i))) for row in rows) for i in places[1:3])
    if is_sif or middle > last or all(_sign(_cell(row, places[1])) == "" for row in rows):
        return dict(zip(("source", "sign", "target"), places, strict=False))
    if places[3:]:
        notes.append(
            f"these columns are ignored: {listed([f'column {i + 1}' for i in places[3:]])}."
        )
    return dict(zip(("source", "target", "sign"), places, strict=False))


def _filled_columns(rows: list[Row]) -> list[int]:
    return sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})


def _cell(row: Row, place: int | None) -> str:
    return row.cells[place] if place is not None and place < len(row.cells) else ""


def _edges(row: Row, columns: dict[str, int], is_sif: bool) -> Iterator[Edge]:
    """A line of SIF has any number of targets. One with none only names a node."""
    source, target, word = (_cell(row, columns.get(role)) for role in ("source", "target", "sign"))
    if is_sif and len(row.filled) == 1:
        return
    for role, name in (("source", source), ("target", target)):
        if not any(map(str.isalnum, name)):
            raise InputError(f"line {row.line} has no {role}")
    if (sign := _sign(word)) is None:
        raise InputError(
            f"line {row.line} has the sign {shorten(word)!r}; write + or 1 for an activator, - or "
            "-1 for an inhibitor, and ? if it is not known"
        )
    for each in filter(None, row.cells[columns["target"] :] if is_sif else [target]):
        yield Edge(source, each, sign)
