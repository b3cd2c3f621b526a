"""How one table is read: what the user declared of it, and what had to be assumed.

A reading is declared if a known title, a known format or the option `columns` settles it. Any other
choice is an assumption. It is made where the choice is, and says how to declare or correct it.
"""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from canalpipe.errors import InputError
from canalpipe.formats.tables.layouts import Columns, places_of, titled, unclear
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.wording import listed


@dataclass
class Reading:
    """`heeded` has the items of `columns` that this table has a column for.

    If `columns` is also for other tables, this one may lack a column that it names.
    """

    columns: Columns
    may_lack: bool = False
    notes: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    heeded: set[tuple[str, str]] = field(default_factory=set)

    def assume(self, sentences: str, declared_by: Mapping[str, str] | None = None) -> None:
        """Say what was taken, what to do if that is wrong, and any option that confirms it."""
        confirming = f" To confirm this reading, give {option(declared_by)}." if declared_by else ""
        self.assumptions.append(sentences + confirming)

    def declares(self, role: str) -> bool:
        """Whether the user named this table's column for a role, or said that it has none."""
        wanted = self.columns.get(role, "")
        return wanted is None or (role, str(wanted)) in self.heeded

    def columns_for(self, role: str, titles: Sequence[str], taken: Iterable[int] = ()) -> list[int]:
        """The column that the user gave a role, or else those whose titles have that role.

        The columns that are `taken` hold genes, whatever their titles.
        """
        taken = set(taken)
        free = ["" if place in taken else title for place, title in enumerate(titles)]
        if role not in self.columns:
            return titled(free, role).get(role, [])
        if (wanted := self.columns[role]) is None:
            return []
        places = [place for place in places_of(wanted, titles) if place not in taken]
        if self.may_lack and not places:
            return titled(free, role).get(role, [])
        if len(places) != 1:
            problem = f"it has {'several columns' if places else 'no column'} {wanted!r}"
            raise unclear(f"{problem} that could be the {role}", titles, role)
        self.heeded.add((role, str(wanted)))
        return places

    def without_ignored(self, sheet: Sheet) -> Sheet:
        """With those columns emptied whose titles the user gave under `ignore`."""
        names = {name.casefold(): name for name in ignored_names(self.columns)}
        places = [i for i, title in enumerate(sheet.titles) if title.casefold() in names]
        if not places:
            return sheet
        self.heeded.update(("ignore", names[sheet.titles[place].casefold()]) for place in places)
        cells = sheet.cells.copy()
        cells[:, places] = ""
        titles = ["" if place in places else title for place, title in enumerate(sheet.titles)]
        return replace(sheet, titles=titles, cells=cells)

    def unsettled(self, sheet: Sheet, unused: Iterable[int]) -> list[int]:
        """Those of some unused columns of which neither their titles nor the user say so."""
        denied = [role for role, wanted in self.columns.items() if wanted is None]
        numbers = set(ignored_names(self.columns))
        left = []
        for place in unused:
            if str(place + 1) in numbers:
                self.heeded.add(("ignore", str(place + 1)))
            elif not any(titled([sheet.titles[place]], role) for role in ("remarks", *denied)):
                left.append(place)
        return left

    def ignore(
        self, sheet: Sheet, unused: Iterable[int], roles: Mapping[str, str], outcome: str = ""
    ) -> None:
        """Assume that some columns do not matter. `roles` are what they might hold instead."""
        if places := self.unsettled(sheet, unused):
            names = listed(map(sheet.name, places), most=40)
            handles = [handle(sheet, place) for place in places]
            ignored = f"{names} {'is' if len(places) == 1 else 'are'} ignored."
            sentences = " ".join(filter(None, [ignored, outcome, instead(roles, handles)]))
            self.assume(sentences, {"ignore": ",".join(handles)})


def instead(roles: Mapping[str, str], handles: Sequence[str]) -> str:
    """The sentence that says how to give one of some columns a role, from what each role means."""
    subject, title = ("it", handles[0]) if len(handles) == 1 else ("one", "COLUMN")
    ways = [f"{what}, give {option({role: title})}" for role, what in roles.items()]
    return f"If {subject} holds {'; if '.join(ways)}." if ways else ""


def handle(sheet: Sheet, place: int) -> str:
    """What `--columns` can call a column: its title, or else its number."""
    title = sheet.titles[place]
    is_plain = re.fullmatch(r"[^,;=]+", title) and not title.isdigit() and title.lower() != "none"
    return title if is_plain and sheet.titles.count(title) == 1 else str(place + 1)


def option(columns: Mapping[str, str]) -> str:
    """As it can be pasted into a shell.

    >>> option({"source": "Gene A", "sign": "none"})
    "--columns 'source=Gene A,sign=none'"
    """
    items = ",".join(f"{role}={title}" for role, title in columns.items())
    return f"--columns {shlex.quote(items)}"


def ignored_names(columns: Columns) -> list[str]:
    """The titles and numbers under `ignore`: a list, or one text with commas between them."""
    given = columns.get("ignore")
    items = given if isinstance(given, list | tuple) else str(given or "").split(",")
    return [name for item in items if (name := str(item).strip())]


def check_heeded(columns: Columns, roles: Iterable[str], readings: Iterable[Reading]) -> None:
    """Raise InputError if no table has a column that is named for one of these roles."""
    heeded = {item for reading in readings for item in reading.heeded}
    asked = [(role, str(columns[role])) for role in roles if columns.get(role) is not None]
    asked += (("ignore", name) for name in ignored_names(columns))
    for role, name in asked:
        if (role, name) not in heeded:
            unused = " that is unused" if role == "ignore" and name.isdigit() else ""
            raise InputError(f"columns has {role}={name}, but no table has such a column{unused}.")


def refuse_assumptions(assumptions: Sequence[str]) -> None:
    """What `strict` does."""
    if assumptions:
        raise InputError("\n".join(["with strict, nothing may be assumed, but:", *assumptions]))
