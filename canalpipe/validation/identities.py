"""Identities among the published probabilities."""

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, InvalidOperation, localcontext

from canalpipe.validation.written_tables import Key, WrittenTables

MIRRORED = {"positive_only": "negative_only", "negative_only": "positive_only"}


def sums(written: WrittenTables) -> None:
    """The classes sum to 1, and the parts of a class to the class, up to their rounding."""
    for p in written.grid:
        _SUMS[written.table](written, p)


def _directions_add_up(written: WrittenTables, p: str) -> None:
    classes = ("positive_only", "negative_only", "both_ways", "non_canalizing")
    cells = [written.cell("probability", (p,), column) for column in classes]
    _adds_up(written, (p,), "of each class", cells, "1")


def _ks_add_up(written: WrittenTables, p: str) -> None:
    for column in ("positive_only", "negative_only", "total"):
        by_k = [written.cell("probability_by_k", (p, k + 1), column) for k in range(written.n)]
        whole = written.cell("probability", (p,), column.replace("total", "canalizing"))
        _adds_up(written, (p,), column, by_k, whole)


def _depths_add_up(written: WrittenTables, p: str) -> None:
    depths = range(written.n + 1)
    cells = [written.cell("probability_by_depth", (p, depth), "probability") for depth in depths]
    _adds_up(written, (p,), "probability", cells, "1")


_SUMS = {
    "probability": _directions_add_up,
    "probability_by_k": _ks_add_up,
    "probability_by_depth": _depths_add_up,
}


def _adds_up(
    written: WrittenTables, key: Key, column: str, terms: Iterable[str], whole: str
) -> None:
    table = written.table
    with localcontext(Context(written.digits + 10, Emin=MIN_EMIN, Emax=MAX_EMAX)):
        try:
            total, expected = sum(map(Decimal, terms), Decimal(0)), Decimal(whole)
        except InvalidOperation:
            written.require(False, table, key, column, list(terms), "numbers")
        # Rounding moves each side by at most half of 10^(1 - digits) of itself.
        holds = abs(total - expected) <= max(total, expected).scaleb(1 - written.digits)
    written.require(holds, table, key, f"{column} (summed)", total, whole)


def mirrors(written: WrittenTables) -> None:
    """Negating the output swaps p with 1 - p and positive with negative, digit for digit."""
    texts = {p: text for text, p in written.grid.items()}
    mirror = {text: texts[1 - p] for text, p in written.grid.items() if 1 - p in texts}
    table = written.table
    for (p, *rest), record in written.rows(table).items():
        if p not in mirror:
            continue
        for column in record:
            if f"log10_{column}" in record and (mirror[str(p)] != p or column in MIRRORED):
                other = written.cell(table, (mirror[str(p)], *rest), MIRRORED.get(column, column))
                written.expect(table, (p, *rest), column, other)
