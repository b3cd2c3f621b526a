"""Which column of a wiring has the signs, and what they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.tables.layouts import Columns, columns_for, titled, unclear
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.signs import (
    flagged_sign,
    number_in,
    shows_signs,
    sign_of,
    spelled_sign,
)
from canalpipe.formats.tables.values import text_of
from canalpipe.wording import listed

_RACIPE = {1: "+", 2: "-"}


class Signs(NamedTuple):
    """The columns that were read, and each row's sign, which is empty if they say nothing of it."""

    columns: Sequence[int]
    signs: list[str]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class SignReader:
    """The three ways to find the signs in a sheet."""

    sheet: Sheet
    is_racipe: bool

    def chosen(self, free: list[int], columns: Columns) -> Signs:
        """From the column that the user named."""
        if not (places := columns_for("sign", self.sheet.titles, columns)):
            return self._none()
        if places[0] not in free or not any((found := self._read(places[0])).signs):
            raise unclear(f"{self.sheet.name(places[0])} has no signs", self.sheet.titles, "sign")
        return found

    def by_place(self, place: int, is_sif: bool) -> Signs:
        """From the column in which a table with no known titles has them."""
        cells = self.sheet.filled(place)
        numbers = set(map(number_in, cells))
        is_python_list = self.sheet.unit == "row" and not self.sheet.titles[place]
        are_activators = numbers == {1} and (is_sif or is_python_list)
        if None in numbers or shows_signs(cells) or are_activators or self.is_racipe:
            return self._read(place, is_strict=not is_sif)
        return self._none()

    def by_title(self, free: list[int]) -> Signs:
        """From a title such as `sign`, else from two flags, a relation, or any column of signs."""
        titles = [title if place in free else "" for place, title in enumerate(self.sheet.titles)]
        if found := self._only(titled(titles, "sign").get("sign", []), is_strict=True):
            return found
        if flags := titled(titles, "activates", "inhibits"):
            return self._flags(flags["activates"][0], flags["inhibits"][0])
        if found := self._only(titled(titles, "relation").get("relation", [])):
            return found
        return self._only([i for i in free if shows_signs(self.sheet.filled(i))]) or self._none()

    def _none(self) -> Signs:
        return Signs((), [""] * len(self.sheet.cells))

    def _only(self, places: list[int], is_strict: bool = False) -> Signs | None:
        """The signs in some columns, unless those that have any disagree."""
        found = [each for place in places if any((each := self._read(place, is_strict)).signs)]
        if any(each.signs != found[0].signs for each in found):
            names = " and ".join(self.sheet.name(each.columns[0]) for each in found)
            raise unclear(f"{names} could each be the signs", self.sheet.titles, "sign")
        return found[0] if found else None

    def _flags(self, *places: int) -> Signs:
        signs = []
        for row, flags in enumerate(self.sheet.cells[:, places]):
            if (sign := flagged_sign(*flags)) is None:
                names = " and ".join(map(self.sheet.name, places))
                raise InputError(f"{self.sheet.place(row)} must have 0 or 1 under {names}")
            signs.append(sign)
        return Signs(places, signs)

    def _read(self, place: int, is_strict: bool = False) -> Signs:
        """Unless `is_strict`, a word that is not known names an edge whose sign is not known."""
        cells, name = self.sheet.cells[:, place].tolist(), self.sheet.name(place)
        numbers = {number for cell in cells if (number := number_in(cell)) is not None}
        if self.is_racipe and numbers <= _RACIPE.keys():
            cells = [_RACIPE.get(int(number_in(cell) or 0), cell) for cell in cells]
        elif 2 in numbers and all(number >= 0 and number.is_integer() for number in numbers):
            raise InputError(
                f"{name} has codes such as 2, and no negative number. Write + and -, or give "
                "--columns sign=none. In a file named .topo, 1 activates and 2 inhibits"
            )
        signs = [sign_of(cell) for cell in cells]
        if None in signs and is_strict:
            row = signs.index(None)
            raise InputError(
                f"{self.sheet.place(row)} has the sign {shorten(text_of(cells[row]))!r}; write + "
                "or 1 for an activator, - or -1 for an inhibitor, and ? if it is not known"
            )
        if None in signs and not numbers:  # Among other words, A is no abbreviation.
            signs = [spelled_sign(cell) for cell in cells]
        pairs = zip(cells, signs, strict=True)
        unknown = {
            text_of(cell): None for cell, sign in pairs if sign is None or number_in(cell) == 0
        }
        notes = [f"in {name}, these give no sign: {listed(unknown)}."] if unknown else []
        return Signs([place], [sign or "" for sign in signs], notes)
