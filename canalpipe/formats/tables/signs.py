"""The words, symbols and numbers that an edge's sign is written as."""

import re
from collections.abc import Sequence

from canalpipe.formats.tables.values import binary, is_missing, number_of, text_of

# The last kind names an edge, but says nothing of its sign.
_WORDS = {
    "+": r"\+1?|-+>\??|=>|→|(activat|stimulat|positiv|promot(?!er)|induc|up[- ]?reg).*",
    "-": r"-|-+\|\??|⊣|(inhibit|repress|negativ|suppress|(in|de)activat|down[- ]?reg).*",
    "?": r"\?|unknown|-\?\??|\+/?-|±|both|dual|either|ambiguous",
    "": r"|na|nan|n/a|<na>|none|p[pd]|(interact|regulat|bind|control).*",
}
# These could as well be grades or genes.
_ABBREVIATIONS = dict.fromkeys(("a", "act", "pos", "up"), "+") | {"u": "?", "unk": "?"}
_ABBREVIATIONS |= dict.fromkeys(("i", "inh", "r", "neg", "down"), "-")
# As in "activation/inhibition".
_ALTERNATIVES = re.compile(r"(?<=\w)\s*(?:[/;,|]|\s(?:or|and)\s)\s*(?=\w)")


def spelled_sign(cell: object) -> str | None:
    """+, - or ?; empty if a cell says nothing of the sign; None unless it is a known word.

    >>> [spelled_sign(cell) for cell in ("-|", "Activation/Repression", "binds", "A", 1)]
    ['-', '?', '', None, None]
    """
    parts = [_plain(cell)] if is_missing(cell) else _ALTERNATIVES.split(_plain(cell))
    found = {sign for part in parts for sign, word in _WORDS.items() if re.fullmatch(word, part)}
    if found >= {"+", "-"}:
        return "?"
    return next((sign for sign in _WORDS if sign in found), None)


def sign_of(cell: object) -> str | None:
    """The same, where a cell is known to be a sign, and so may be abbreviated or a number."""
    if (number := number_in(cell)) is None:
        return _ABBREVIATIONS.get(_plain(cell)) or spelled_sign(cell)
    if number == 0:
        return "?"
    return "+" if number > 0 else "-"


def is_sign_word(cell: object) -> bool:
    """Whether a cell spells a sign out, as `inhibits` and `->` do, and a bare - does not."""
    return spelled_sign(cell) in ("+", "-") and number_in(cell) is None and len(_plain(cell)) > 1


def points_back(cell: object) -> bool:
    """Whether a cell is an arrow with a head at its start, as <- and |-> are."""
    return bool(re.fullmatch(r"[<|][-=]+[>|]?|[←↔⊢]", _plain(cell)))


def is_optional_arrow(cell: object) -> bool:
    """Whether a cell is one of aeon's arrows for an edge that a rule may ignore."""
    return bool(re.fullmatch(r"-+[>|?]\?", _plain(cell)))


def number_in(cell: object) -> float | None:
    """A cell's number, whatever dash it has for a minus."""
    return number_of(_plain(cell) if isinstance(cell, str) else cell)


def shows_signs(cells: Sequence[object]) -> bool:
    """Whether a column holds signs, by its content alone. Scores and grades are never negative."""
    signs = [*map(sign_of, cells)]
    return None not in signs and ("-" in signs or "+" in map(spelled_sign, cells))


def clarity(cells: Sequence[object]) -> int:
    """How surely a column is of signs or relations, and not of genes: from 0, not at all, to 3."""
    unsigned = [cell for cell in cells if spelled_sign(cell) is None]
    if all(number_in(cell) in (1, -1) or points_back(cell) for cell in unsigned):
        return 3
    if None in map(sign_of, cells):
        return 0
    return 1 if any(map(number_in, cells)) else 2


def flagged_sign(activates: object, inhibits: object) -> str | None:
    """The sign that two flags give. Both or neither is ?."""
    flags = [0 if is_missing(cell) else binary(cell) for cell in (activates, inhibits)]
    if None in flags:
        return None
    if flags[0] == flags[1]:
        return "?"
    return "+" if flags[0] else "-"


def _plain(cell: object) -> str:
    return re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", text_of(cell).lower().lstrip("'"))
