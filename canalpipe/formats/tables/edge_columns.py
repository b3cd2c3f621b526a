"""Which columns of a wiring are the source and the target."""

import re
from typing import NamedTuple

from canalpipe.formats.tables.layouts import titled, unclear
from canalpipe.formats.tables.reader import only_number
from canalpipe.formats.tables.reading import Reading, handle
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.signs import clarity, shows_signs, sign_of

ENDS = ("source", "target")
_NUMBERED_END = re.compile(r"\W*(node|gene)[\W_]?[1a]", re.IGNORECASE)


class EdgeColumns(NamedTuple):
    """Only SIF has several `targets`. `sign` is set if its place alone makes a column the sign."""

    source: int
    targets: list[int]
    sign: int | None = None
    is_sif: bool = False


def edge_columns(sheet: Sheet, used: list[int], is_sif: bool, reading: Reading) -> EdgeColumns:
    """By the user's word or by known titles, and else by their order."""
    if found := _by_title(sheet, reading):
        is_declared = _titles_tell_direction(sheet, found, len(used))
    else:
        found = _by_place(sheet, used, is_sif)
        has_titles = any(titles := [sheet.titles[i] for i in used]) and not only_number(titles)
        is_declared = is_sif or (len(used) <= 3 and not has_titles)
    if found.is_sif and len(found.targets) > 1 and not is_sif:
        reading.assume(
            "it is read as SIF, with a source, a relation and then targets in each row. If it is "
            "SIF, end its name in .sif. Else put the header source,sign,target above it."
        )
    elif not is_declared and not any(map(reading.declares, ENDS)):
        source, target = found.source, found.targets[0]
        places = {"source": source, "target": target}
        if found.sign is not None and shows_signs(sheet.filled(found.sign)):
            places["sign"] = found.sign
        reading.assume(
            f"each edge is taken to point from {sheet.name(source)} to {sheet.name(target)}. If "
            "the edges have no direction, give each in both directions.",
            {role: handle(sheet, place) for role, place in places.items()},
        )
    return found


def _by_title(sheet: Sheet, reading: Reading) -> EdgeColumns | None:
    found = titled(sheet.titles, *ENDS)
    if not reading.columns.keys().isdisjoint(ENDS):
        for role in ENDS:
            if role in reading.columns or role not in found:
                found[role] = reading.columns_for(role, sheet.titles)
    if not found:
        return None
    sources, targets = found["source"], found["target"]
    if not sources or not targets or sources[0] == targets[0]:
        raise unclear("the source and the target need a column each", sheet.titles, *ENDS)
    # After the two, as in `TF, Target, Source`, such a title is that of a reference.
    if any(place < max(sources[0], targets[0]) for place in sources[1:] + targets[1:]):
        raise unclear("two columns could be the source, or the target", sheet.titles, *ENDS)
    return EdgeColumns(sources[0], targets[:1])


def _titles_tell_direction(sheet: Sheet, found: EdgeColumns, width: int) -> bool:
    """Titles such as node1 and node2 are also those of networks that have none."""
    title = sheet.titles[found.source]
    if not _NUMBERED_END.match(title):
        return True
    return title.lower().startswith("gene") and width <= 3


def _by_place(sheet: Sheet, used: list[int], is_sif: bool) -> EdgeColumns:
    """A source and a target, with perhaps a sign after them or between them."""
    titles = [sheet.titles[place] for place in used]
    is_untitled = not any(titles) or only_number(titles)
    if (is_untitled or len(used) == 3) and (found := _by_order(sheet, used, is_sif)):
        says_target = titled([sheet.titles[found.source]], "target")
        says_source = titled([sheet.titles[found.targets[0]]], "source")
        if not says_target and not says_source:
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
