"""Which column of a wiring has the signs, and what they are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.tables.edge_columns import EdgeColumns
from canalpipe.formats.tables.layouts import titled, unclear
from canalpipe.formats.tables.reading import Reading, handle
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.signs import (
    flagged_sign,
    is_sign_word,
    number_in,
    points_back,
    shows_signs,
    sign_of,
    spelled_sign,
)
from canalpipe.formats.tables.values import is_missing, text_of
from canalpipe.wording import listed

# sRACIPE's codes: through transcription, degradation and signalling.
_RACIPE = {1: "+", 2: "-", 3: "+", 4: "-", 5: "+", 6: "-"}
_SIGN_ROLES = (("sign",), ("activates", "inhibits"), ("relation",), ("weight",))


class Signs(NamedTuple):
    """The columns that were read, and each row's sign, which is empty if they say nothing of it."""

    columns: Sequence[int]
    signs: list[str]
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class SignReader:
    """Finds the signs in the columns of a sheet that are `free`: neither source nor target."""

    sheet: Sheet
    free: list[int]
    is_racipe: bool
    reading: Reading

    def read(self, ends: EdgeColumns) -> Signs:
        """From the column that the user named, from its place, from its title, or by content."""
        if "sign" in self.reading.columns:
            return self._chosen(ends)
        if ends.sign is not None:
            return self._by_place(ends.sign, ends.is_sif)
        return self._by_title() or self._by_content() or self._none()

    @property
    def _free_titles(self) -> list[str]:
        return [title if i in self.free else "" for i, title in enumerate(self.sheet.titles)]

    def _titled(self, *roles: str) -> list[int]:
        return [place for places in titled(self._free_titles, *roles).values() for place in places]

    def _chosen(self, ends: EdgeColumns) -> Signs:
        if not (places := self.reading.columns_for("sign", self.sheet.titles)):
            # Whatever could have held the signs is set aside at the user's word.
            aside = [i for roles in _SIGN_ROLES for i in self._titled(*roles)]
            aside += (i for i in self.free if i == ends.sign or len(self.free) == 1)
            return self._none()._replace(columns=aside)
        if places[0] not in self.free or not any((found := self._read(places[0])).signs):
            raise unclear(f"{self.sheet.name(places[0])} has no signs", self.sheet.titles, "sign")
        return found

    def _by_place(self, place: int, is_sif: bool) -> Signs:
        """From the column in which a table with no known titles has them."""
        cells = self.sheet.filled(place)
        numbers = set(map(number_in, cells))
        is_python_list = self.sheet.unit == "row" and not self.sheet.titles[place]
        are_activators = numbers == {1} and (is_sif or is_python_list)
        if None in numbers or shows_signs(cells) or are_activators or self.is_racipe:
            return self._read(place, is_strict=not is_sif)
        return self._none()

    def _by_title(self) -> Signs | None:
        """From a title such as `sign`, else from two flags, a relation, or signed weights."""
        if found := self._only(self._titled("sign"), is_strict=True):
            return found
        if flags := titled(self._free_titles, "activates", "inhibits"):
            return self._flags(flags["activates"][0], flags["inhibits"][0])
        weights = [i for i in self._titled("weight") if self._has_signed_numbers(i)]
        return self._only(self._titled("relation")) or self._only(weights)

    def _has_signed_numbers(self, place: int) -> bool:
        cells = self.sheet.filled(place)
        return "-" not in cells and shows_signs(cells)

    def _by_content(self) -> Signs | None:
        """Under an unknown title. Beside other columns only words count, and no bare +, - or 1."""
        places = [i for i in self.free if shows_signs(self.sheet.filled(i))]
        if len(self.free) > 1:
            places = [i for i in places if any(map(is_sign_word, self.sheet.filled(i)))]
        if found := self._only(places):
            place = found.columns[0]
            self.reading.assume(
                f"{self.sheet.name(place)} is taken for the signs. If it is not, give "
                "--columns sign=none.",
                {"sign": handle(self.sheet, place)},
            )
        return found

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
        _refuse_back_arrows(self.sheet, cells)
        numbers = {number for cell in cells if (number := number_in(cell)) is not None}
        if self.is_racipe and numbers <= _RACIPE.keys():
            cells = [_RACIPE.get(int(number_in(cell) or 0), cell) for cell in cells]
        elif _are_codes(numbers, self.reading.declares("sign")):
            raise InputError(
                f"{name} has codes such as {max(numbers):g}, and no negative number. Write + and "
                "-, or give --columns sign=none. In a file named .topo, 1, 3 and 5 activate, and "
                "2, 4 and 6 inhibit"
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
        if not is_strict and _dash_is_empty(cells):
            signs = [None if cell == "-" else sign for cell, sign in zip(cells, signs, strict=True)]
        pairs = zip(cells, signs, strict=True)
        unknown = {
            text_of(cell): None for cell, sign in pairs if sign is None or number_in(cell) == 0
        }
        notes = [f"in {name}, these give no sign: {listed(unknown)}."] if unknown else []
        return Signs([place], [sign or "" for sign in signs], notes)


def _refuse_back_arrows(sheet: Sheet, cells: Sequence[object]) -> None:
    for row, cell in enumerate(cells):
        if points_back(cell):
            raise InputError(
                f"{sheet.place(row)} has the arrow {text_of(cell)}, but an edge points from its "
                "source to its target. Swap the two in such a row, and write -> or -|. An arrow "
                "with two heads needs two rows"
            )


def _dash_is_empty(cells: Sequence[object]) -> bool:
    """Among words or arrows, a dash is an export's empty cell. Beside + or 1, it is a sign."""
    others = [cell for cell in cells if not is_missing(cell) or cell == "?"]
    return bool(others) and not any(sign_of(cell) and not is_sign_word(cell) for cell in others)


def _are_codes(numbers: set[float], is_chosen: bool) -> bool:
    """A column that the user chose may hold counts, which are all activators unless one is 2."""
    if not all(number >= 0 and number.is_integer() for number in numbers):
        return False
    return 2 in numbers or (not is_chosen and max(numbers, default=0) > 1)
