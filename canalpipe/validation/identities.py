"""Identities among the published probabilities."""

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, InvalidOperation, localcontext

from canalpipe.validation.written_tables import Key, WrittenTables

MIRRORED = {"positive_only": "negative_only", "negative_only": "positive_only"}


def sums(written: WrittenTables) -> None:
    """The classes sum to 1, and the parts of a class to the class, up to their rounding."""
    classes = ("positive_only", "negative_only", "both_ways", "non_canalizing")
    for p in written.grid:
        cells = [written.cell("probability", (p,), column) for column in classes]
        _adds_up(written, "probability", (p,), "of each class", cells, "1")
        for column in ("positive_only", "negative_only", "total"):
            by_k = [written.cell("probability_by_k", (p, k + 1), column) for k in range(written.n)]
            whole = written.cell("probability", (p,), column.replace("total", "canalizing"))
            _adds_up(written, "probability_by_k", (p,), column, by_k, whole)
        table = "probability_by_depth"
        by_depth = [
            written.cell(table, (p, depth), "probability") for depth in range(written.n + 1)
        ]
        _adds_up(written, table, (p,), "probability", by_depth, "1")


def _adds_up(
    written: WrittenTables, table: str, key: Key, column: str, terms: Iterable[str], whole: str
) -> None:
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
    for table in ("probability", "probability_by_k", "probability_by_depth"):
        for (p, *rest), record in written.rows(table).items():
            if p not in mirror:
                continue
            for column in record:
                if f"log10_{column}" in record and (mirror[str(p)] != p or column in MIRRORED):
                    other = written.cell(
                        table, (mirror[str(p)], *rest), MIRRORED.get(column, column)
                    )
                    written.expect(table, (p, *rest), column, other)
