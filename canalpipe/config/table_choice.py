"""The tables to compute, from the key `tables` of a config."""

import difflib
import re

from canalpipe.arguments import shorten
from canalpipe.dataset.schema import COMPUTED, TABLES
from canalpipe.errors import InputError

_CHOICES = f"Give all, or a list such as [counts, probability], from: {', '.join(COMPUTED)}."


def resolve(given: object) -> tuple[str, ...]:
    """The computed tables that `all`, some names or a list of them means, in the dataset's order.

    >>> resolve(["probability", "counts", "validation"]), resolve("means, counts")
    (('counts', 'probability'), ('counts', 'means'))
    """
    items = given if isinstance(given, list | tuple) else [given]
    names = [name for item in items for name in re.findall(r"[^,\s]+", str(item))]
    for name in names:
        if name != "all" and name not in TABLES:
            nearest = difflib.get_close_matches(name.lower(), COMPUTED, n=1)
            hint = f" Did you mean {nearest[0]}?" if nearest else ""
            raise InputError(
                f"tables has {shorten(name)}, but there is no such table.{hint} {_CHOICES}"
            )
    chosen = tuple(name for name in COMPUTED if name in names or "all" in names)
    if not chosen:
        what = "only validation, which lists the checks of the others" if names else "no table"
        raise InputError(f"tables has {what}. {_CHOICES}")
    return chosen
