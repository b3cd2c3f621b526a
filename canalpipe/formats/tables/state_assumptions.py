"""What is assumed of those columns of a table of states that hold no gene of the wiring."""

from collections.abc import Collection, Mapping

from canalpipe.formats.tables.layouts import titled
from canalpipe.formats.tables.observations import States, holds_a_gene
from canalpipe.formats.tables.reading import Reading, handle, instead
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.wording import listed

# What such a column might hold, by role.
_OF_STATES = {"knockout": "knock-outs", "overexpression": "overexpressed genes"}
_OF_SERIES = {"time": "times", "series": "the names of series", **_OF_STATES}


def assume_beside_states(states: States, reading: Reading) -> None:
    """For states that stand each for itself."""
    _assume_the_rest(states, (), _OF_STATES, reading)


def assume_beside_series(states: States, used: Collection[int], reading: Reading) -> None:
    """For states that the columns `used` put in series."""
    _assume_the_rest(states, used, _OF_SERIES, reading)


def _assume_the_rest(
    states: States, used: Collection[int], roles: Mapping[str, str], reading: Reading
) -> None:
    sheet, label = states.sheet, states.label_column
    left = [i for i in states.others if i not in used and not titled([sheet.titles[i]], "label")]
    of_genes = [i for i in left if i != label and holds_a_gene(sheet, i)]
    if of_genes:
        names = listed(map(sheet.name, of_genes))
        reading.notes.append(f"ignored, since the wiring has no such gene: {names}.")
    if label in left and not _is_plainly_label(sheet, label, reading):
        title = handle(sheet, label)
        reading.assume(
            f"{sheet.name(label)} is taken for no more than the names of the samples. "
            + instead(roles, [title]),
            {"sample": title},
        )
    reading.ignore(sheet, sorted(set(left).difference(of_genes, [label])), roles)


def _is_plainly_label(sheet: Sheet, place: int, reading: Reading) -> bool:
    title = sheet.titles[place]
    are_heads = sheet.is_turned and place == 0
    is_known = not title or are_heads or titled([title], "series")
    return bool(is_known) or reading.declares("sample") or not reading.unsettled(sheet, [place])
