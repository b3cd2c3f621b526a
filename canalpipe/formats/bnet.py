"""`A, B & !C`, as BoolNet and pyboolnet write it, and as a spreadsheet saves it."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.parsing import Rule
from canalpipe.formats import bnet_header
from canalpipe.formats.limits import listed
from canalpipe.formats.rule_lines import LOGIC, WORD, Entry, is_prose, parsed, split_lines
from canalpipe.formats.source import Fit, Source

SUFFIXES: tuple[str, ...] = (".bnet", ".bn")
_SEPARATOR_LINE = re.compile(r'"?sep=(.?)"?[,;\t]*', re.IGNORECASE)
# The first alternative is for a target such as CYCD3;1.
_RULE = re.compile(r'([^,;\t]*+;[0-9]+"?(?= *[,\t])|"[^",\t]*"|[^,;\t]*+) *(\t\s*[,;]|[,;\t])(.*)')
_LAST_NUMBER = re.compile(r'\s*"?([0-9.]+(e-?[0-9]+)?)')
_CALL = re.compile(r"\b(all|any|maj|sum(gt|lt|is))\(", re.IGNORECASE)
_TITLE_LINES, _SAMPLE = 20, 200


def fit(source: Source) -> Fit:
    """Any text may be meant as .bnet. A clear fit needs the usual header, or logic."""
    if source.opening.startswith("<"):
        return Fit.NO
    start, header = _header(source)
    lines = source.head.lines[start:][:_SAMPLE]
    if header and header.usual:
        return Fit.CLEAR
    if header:
        texts = [header.rule_cell(line) for line in lines[1:]]
    elif all(re.match(r"[,;\t]*\S+\s*[,;\t]", line) for line in lines):
        texts = [parts[3] for line in lines if (parts := _RULE.match(line.lstrip(",;")))]
    else:
        return Fit.POSSIBLE
    formulas = [text for text in texts if not is_prose(text)]
    logic = any(LOGIC.search(text) or _CALL.search(text) for text in formulas)
    return Fit.CLEAR if logic and 2 * len(formulas) >= len(texts) else Fit.POSSIBLE


def read_rules(source: Source) -> Iterator[Rule]:
    """A rule for each line but titles and headers."""
    start, header = _header(source)
    above = list(islice(source.lines(), start + bool(header)))
    # Files that were joined have rules above a header, and repeat it.
    kept = [(number, line) for number, line in above[:start] if _has_logic(line)]
    if titles := [
        f"line {n}" for n, line in above[:start] if (n, line) not in kept and _pair(line)
    ]:
        source.notes.append(f"skipped as a title above the header: {listed(titles)}.")
    after = above[-1][0] if above else 0
    if header and header.separator == "\t":
        # A tab at either end of the line is an empty cell.
        raw = next(line for number, line in source.raw_lines() if number == after)
        header = bnet_header.header_of(raw.partition("#")[0]) or header

    def entries() -> Iterator[Entry]:
        yield from split_lines(kept, _split)
        if header and (not header.plain or '"' in source.opening):
            rows = header.rows(entry for entry in source.raw_lines() if entry[0] > after)
            yield from split_lines(rows, lambda row: header.split(row, _split))
        else:
            repeats = header.repeats if header else bnet_header.USUAL.fullmatch
            rules = ((n, line) for n, line in source.lines() if n > after and not repeats(line))
            yield from split_lines(rules, _split)

    yield from parsed(source, entries)
    if not header:
        source.notes += (
            f"{shorten(line)!r} is read as a rule. If it is a header, write `targets, factors`."
            for line in _possible_headers(source.head.lines[start:])
        )


def _header(source: Source) -> tuple[int, bnet_header.Header | None]:
    """How many lines stand above the header, or above the rules if there is none."""
    lines = source.head.lines
    start = 1 if lines and _SEPARATOR_LINE.fullmatch(lines[0]) else 0
    for index, line in enumerate(lines[start:_TITLE_LINES], start):
        if not (header := bnet_header.header_of(line)):
            continue
        # A node may be called Target or Gene, and be regulated by one called Factor.
        if header.target == 0 and _pair(line) and not bnet_header.USUAL.fullmatch(line):
            below = [other for other in lines[index + 1 :] if other != line]
            if index > start and all(map(_pair, lines[start:index])):
                continue
            if not header.usual and (not below or _are_named(header.titles[:2], below)):
                continue
        return index, header
    return start, None


def _possible_headers(lines: list[str]) -> Iterator[str]:
    """Lines near the top that are two long words, neither of which is in any other rule."""
    for index, line in enumerate(lines[: min(_TITLE_LINES, len(lines) - 1)]):
        if (index == 0 or bnet_header.header_of(line)) and (words := _pair(line)):
            are_long = all(word.isalpha() and len(word) > 3 for word in words)
            if are_long and not _are_named(words, lines[:index] + lines[index + 1 :]):
                yield line


def _are_named(names: Iterable[str], lines: list[str]) -> bool:
    return not set(names).isdisjoint(re.split(r'[\s()&|!~,;"]+', " ".join(lines)))


def _pair(line: str) -> tuple[str, str] | None:
    """A line's target and expression, if it has the look of a rule."""
    try:
        target, expression = _split(line)
    except InputError:
        return None
    is_table = re.search(r"[,\t]|;\D", expression) and not _CALL.search(expression)
    is_rule = WORD.fullmatch(target) and expression and not is_prose(expression) and not is_table
    return (target, expression) if is_rule else None


def _has_logic(line: str) -> bool:
    return bool((parts := _pair(line)) and re.search(r"[&|!(]", parts[1]))


def _split(line: str) -> tuple[str, str]:
    if not (parts := _RULE.fullmatch(line.lstrip(",;\t "))):
        raise InputError(f"expected `target, rule`, but found {shorten(line)!r}")
    target, separator = parts[1].strip().strip('"'), parts[2][-1]
    expression = parts[3].strip(",;\t ").strip()
    # With commas between the cells, a semicolon belongs to a name.
    signs = ",;\t" if separator == ";" else ",\t"
    cut = max(map(expression.rfind, signs))
    if cut > 0 and (number := _LAST_NUMBER.fullmatch(expression[cut + 1 :].rstrip('"'))):
        rest = expression[:cut]
        if rest.count("(") == rest.count(")"):
            bnet_header.check_certain(target, number[1])
            expression = rest.rstrip(",;\t ")
    return target, expression.strip('"')
