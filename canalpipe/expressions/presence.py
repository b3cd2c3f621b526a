"""Comparisons of a name with 0 or 1, as in `oxygen > 0`, which are Boolean conditions."""

import operator
import re
from collections.abc import Container

_RELATIONS = {
    **dict.fromkeys(("==", "="), operator.eq),
    **dict.fromkeys(("!=", "~=", "<>", "\N{NOT EQUAL TO}"), operator.ne),
    **dict.fromkeys((">=", "\N{GREATER-THAN OR EQUAL TO}"), operator.ge),
    **dict.fromkeys(("<=", "\N{LESS-THAN OR EQUAL TO}"), operator.le),
    ">": operator.gt,
    "<": operator.lt,
}
_SIGNS = "=<>\N{NOT EQUAL TO}\N{GREATER-THAN OR EQUAL TO}\N{LESS-THAN OR EQUAL TO}"
_LETTER = rf"[^\s()&|!~,\xac\u2227\u2228{_SIGNS}]"
_COMPARISON = re.compile(rf"(?<!{_LETTER})({_LETTER}++)\s*({'|'.join(_RELATIONS)})\s*({_LETTER}++)")
_LEVEL = re.compile(r"([01])(\.0*)?")
# By whether a comparison holds at 0 and at 1. A constant one still names its regulator.
_FORMS = {(0, 0): "({} & 0)", (0, 1): "({})", (1, 0): "(!{})", (1, 1): "({} | 1)"}


def without_comparisons(text: str, names: Container[str]) -> str:
    """A rule with plain logic in place of each comparison. A known name is left whole.

    >>> without_comparisons("o2 > 0 and not glc==0 | a > 2", ())
    '(o2) and not (!glc) | a > 2'
    """

    def plain(found: re.Match[str]) -> str:
        meaning = None if found[0] in names else _meaning(found)
        return _FORMS[meaning[1]].format(meaning[0]) if meaning else found[0]

    return _COMPARISON.sub(plain, text) if _has_sign(text) else text


def has_constant_comparison(text: str) -> bool:
    """Whether a rule has a comparison such as `a > 1`, which hints at more than two levels."""
    meanings = map(_meaning, _COMPARISON.finditer(text)) if _has_sign(text) else ()
    return any(meaning and meaning[1][0] == meaning[1][1] for meaning in meanings)


def _has_sign(text: str) -> bool:
    return any(sign in text for sign in _SIGNS)


def _meaning(found: re.Match[str]) -> tuple[str, tuple[int, int]] | None:
    """The name, and whether the comparison holds at 0 and at 1."""
    left, sign, right = found.groups()
    holds = _RELATIONS[sign]
    if (level := _LEVEL.fullmatch(right)) and not left.endswith("-"):
        return left, (holds(0, int(level[1])), holds(1, int(level[1])))
    if level := _LEVEL.fullmatch(left):
        return right, (holds(int(level[1]), 0), holds(int(level[1]), 1))
    return None
