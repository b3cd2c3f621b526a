"""The header of a .bnet, and the cells under it, as a spreadsheet saves them."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.parsing import COMMA_IN_NAME, PROBABILISTIC
from canalpipe.formats.tables.layouts import titled
from canalpipe.formats.text.comments import SPREADSHEET_ERROR, is_blank, uncommented
from canalpipe.formats.text.limits import MAX_RULE_CHARACTERS, too_long

USUAL = re.compile(r'"?targets"?\s*[,;\t]\s*"?factors[\s,;"]*', re.IGNORECASE)
_QUOTED = '(?:[^"]++|"")*+'


@dataclass(frozen=True)
class Header:
    """The titles of the columns, and which of them hold the targets and the rules."""

    titles: list[str]
    separator: str
    target: int
    rule: int

    @property
    def plain(self) -> bool:
        """Whether there are just the two columns, in order."""
        return len(self.titles) == 2 and self.target == 0

    @property
    def usual(self) -> bool:
        """Whether it starts as the header of a model does, and that of a table does not."""
        titles = [title for title in self.titles if title and not titled([title], "chance")]
        return len(titles) == 2 and titled(titles, "gene", "factors") == {
            "gene": [0],
            "factors": [1],
        }

    @property
    def ignored(self) -> list[str]:
        """The titles of the other columns, but for those that surely hold no rule."""
        others = (each for i, each in enumerate(self.titles) if i not in (self.target, self.rule))
        return [
            each
            for each in others
            if each and not (titled([each], "remarks") or titled([each], "chance"))
        ]

    def repeats(self, line: str) -> bool:
        """Whether a later line is a header again, as in files that were joined."""
        same = self.titles[self.rule] in line and _titles(line)[1] == self.titles
        return same or bool(USUAL.fullmatch(line))

    def rows(self, lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
        """The rows that are not comments. A cell in quotes may go on over several lines."""
        lines = iter(lines)
        for number, line in lines:
            if is_blank(bare := uncommented(line)) or self.repeats(bare):
                continue
            parts, size = [line], 0
            is_open = bool(line.count('"') % 2 and self._unclosed.match(line))
            while is_open:
                if (more := next(lines, None)) is None:
                    raise InputError(f'line {number}: a " is never closed; add the other')
                parts.append(more[1])
                is_open = not more[1].count('"') % 2
                if (size := size + len(more[1])) > MAX_RULE_CHARACTERS:
                    raise too_long(f"the row in line {number}")
            yield number, " ".join(parts)

    def rule_cell(self, row: str) -> str:
        """The rule in a row, or nothing."""
        return "".join(self._cells(row)[self.rule : self.rule + 1])

    def split(self, row: str, plain: Callable[[str], tuple[str, str]]) -> tuple[str, str] | None:
        """A row's target and rule. `plain` reads a row that is not in the header's columns."""
        if self.plain:
            return plain(uncommented(row))
        cells = [cell.rstrip(",;\t ") for cell in self._cells(row)]
        if len(cells) == 1 and (self.target, self.rule) == (0, 1):
            return plain(uncommented(row))
        cells += [""] * (len(self.titles) - len(cells))
        target, rule = uncommented(cells[self.target]), uncommented(cells[self.rule])
        if not target and not rule:
            if error := SPREADSHEET_ERROR.match(cells[self.target] or cells[self.rule]):
                raise InputError(f"it has {error[0]}, an error of a spreadsheet; restore the cell")
            return None
        for index, cell in enumerate(cells):
            title = self.titles[index] if index < len(self.titles) else None
            if not (value := uncommented(cell)):
                continue
            unnamed_number = not title and index > self.rule and re.fullmatch("[0-9.]+", value)
            if unnamed_number or index in self._chances:
                check_certain(target, value)
            elif title is None:
                raise InputError(
                    f"{shorten(value)!r} is under no title; give its column one, or put the "
                    f"cell in double quotes; {COMMA_IN_NAME}"
                )
        return target, rule

    @cached_property
    def _chances(self) -> list[int]:
        return titled(self.titles, "chance").get("chance", [])

    @cached_property
    def _cell(self) -> re.Pattern[str]:
        sign = self.separator
        return re.compile(rf' *(?:"({_QUOTED})" *(?:#.*)?(?={sign}|$)|([^{sign}]*)){sign}?')

    @cached_property
    def _unclosed(self) -> re.Pattern[str]:
        cell = rf' *+(?:"{_QUOTED}" *|(?!")[^{self.separator}#]*+){self.separator}'
        return re.compile(rf'(?:{cell})*+ *"{_QUOTED}$')

    def _cells(self, row: str) -> list[str]:
        cells: list[list[str]] = []
        depth = 0
        for found in self._cell.finditer(row):
            if not found[0]:
                break
            text = found[2] if found[1] is None else found[1]
            if depth > 0:
                cells[-1].append(text)
            else:
                cells.append([text])
            # The commas of maj(A, B, C) need no quotes.
            if len(cells) == self.rule + 1 and found[1] is None:
                depth += text.count("(") - text.count(")")
            if found[1] is None and "#" in text and len(cells) > max(self.target, self.rule):
                break
        return [self.separator.join(parts).strip() for parts in cells]


def header_of(line: str) -> Header | None:
    """The header that a line is, if it has a title for the targets and one for the rules."""
    separator, titles = _titles(line)
    if any(title.count("(") != title.count(")") for title in titles):
        return None  # The arguments of a function.
    if not (found := titled(titles, "gene", "factors") or titled(titles, "node", "rule")):
        return None
    target, rule = (places[0] for places in found.values())
    return Header(titles, separator, target, rule)


def check_certain(target: str, number: str) -> None:
    """Raise InputError unless the number after a rule is the probability 1."""
    if re.fullmatch(r"1([.,]0*)?", number):
        return
    if re.fullmatch("[2-9]|[1-9][0-9]+", number):
        raise InputError(
            f"the rule for {shorten(target)} is followed by {shorten(number)}, which is no "
            f"probability; {COMMA_IN_NAME}, and one more column needs a header"
        )
    raise InputError(
        f"{shorten(target)} has the probability {shorten(number)}, but {PROBABILISTIC}"
    )


def _titles(line: str) -> tuple[str, list[str]]:
    separator = max(",;\t", key=line.count)
    return separator, [title.strip().strip('"').strip() for title in line.split(separator)]
