"""Which columns of a wiring are the source and the target."""

from typing import NamedTuple

from canalpipe.formats.tables.layouts import Columns, columns_for, titled, unclear
from canalpipe.formats.tables.reader import only_number
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.signs import clarity, sign_of

ENDS = ("source", "target")


class EdgeColumns(NamedTuple):
    """Only SIF has several `targets`. `sign` is set if its place alone makes a column the sign."""

    source: int
    targets: list[int]
    sign: int | None = None
    is_sif: bool = False


def by_title(sheet: Sheet, columns: Columns) -> EdgeColumns | None:
    """The columns that the user named, or that have known titles."""
    found = titled(sheet.titles, *ENDS)
    if not columns.keys().isdisjoint(ENDS):
        for role in ENDS:
            if role in columns or role not in found:
                found[role] = columns_for(role, sheet.titles, columns)
    if not found:
        return None
    sources, targets = found["source"], found["target"]
    if not sources or not targets or sources[0] == targets[0]:
        raise unclear("the source and the target need a column each", sheet.titles, *ENDS)
    # After the two, as in `TF, Target, Source`, such a title is that of a reference.
    if any(place < max(sources[0], targets[0]) for place in sources[1:] + targets[1:]):
        raise unclear("two columns could be the source, or the target", sheet.titles, *ENDS)
    return EdgeColumns(sources[0], targets[:1])


def by_content(sheet: Sheet, used: list[int], is_sif: bool, notes: list[str]) -> EdgeColumns:
    """A source and a target, with perhaps a sign after them or between them."""
    titles = [sheet.titles[place] for place in used]
    if not any(titles) or only_number(titles):
        if found := _by_order(sheet, used, is_sif):
            return found
    elif len(used) == 3 and (found := _by_order(sheet, used, is_sif)):
        source, (target,) = found.source, found.targets
        says_target = titled([sheet.titles[source]], "target")
        says_source = titled([sheet.titles[target]], "source")
        if not says_target and not says_source:
            notes.append(
                f"{sheet.name(source)} is read as the source, and {sheet.name(target)} as the "
                "target. If they are not, give --columns."
            )
            return found
    shown = sheet.titles if any(titles) else [str(cell) for cell in sheet.cells[0]]
    raise unclear("it is not clear which columns hold its edges", shown, *ENDS, "sign")


def _by_order(sheet: Sheet, used: list[int], is_sif: bool) -> EdgeColumns | None:
    if len(used) < 3:
        return EdgeColumns(used[0], used[1:]) if len(used) == 2 else None
    source, second, third = used[:3]
    as_sif = EdgeColumns(source, used[2:], second, is_sif=True)
    if is_sif:
        return as_sif
    if clarity(sheet.filled(second)) > clarity(sheet.filled(third)):
        # A fourth column that is always filled could be more targets, or anything else.
        return None if len(used) > 3 and all(sheet.texts(used[3])) else as_sif
    cells = sheet.filled(third)
    signs = [cell for cell in cells if sign_of(cell) is not None]
    return EdgeColumns(source, [second], third) if 2 * len(signs) >= len(cells) else None
