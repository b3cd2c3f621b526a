"""The list of checks, in groups that each run as one job."""

import json
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from canalpipe.progress import reported
from canalpipe.validation import counts, identities, layout, literature, probabilities, tallies
from canalpipe.validation.sheet import Mismatch, Sheet


class Check(NamedTuple):
    """A check. Its texts go into a CSV cell and a Markdown table unquoted."""

    name: str
    run: Callable[[Sheet], None]
    compared: str
    against: str


_ALL_PROBABILITIES = "every digit of the three probability tables"

GROUPS = {
    "layout": (
        Check("keys", layout.keys, "the keys of every table", "the config"),
        Check("parquet", layout.parquet, "every Parquet cell", "the CSV cell"),
        Check("floats", layout.floats, "every float column", "its exact columns in mpmath"),
    ),
    "counts": (
        Check(
            "formula_counts",
            counts.by_formula,
            "counts and counts_by_k and counts_by_depth",
            "the paper's formulas and a sum over layer sizes (modulo two large primes from n = 12)",
        ),
        Check("count_sums", counts.sums, "counts", "the sums over k and over depth"),
        Check("partial_sums", counts.brackets, "counts", "the paper's alternating partial sums"),
        Check("a102449", literature.canalizing, "counts", "the paper's table and OEIS A102449"),
        Check("a005612", literature.nested, "the counts of depth n", "OEIS A005612"),
        Check("a000371", literature.nondegenerate, "the nondegenerate total", "OEIS A000371"),
    ),
    "weights": (
        Check(
            "formula_weights",
            counts.by_weight_formula,
            "counts_by_weight",
            "the paper's formulas and a sum over layer sizes as polynomials",
        ),
        Check(
            "weight_sums",
            counts.weight_sums,
            "the marginals of counts_by_weight",
            "counts_by_k and counts_by_depth and binomial coefficients",
        ),
        Check(
            "weight_polynomials",
            tallies.weight_probabilities,
            _ALL_PROBABILITIES,
            "counts_by_weight evaluated exactly at each p",
        ),
    ),
    "probabilities": (
        Check(
            "mpmath",
            probabilities.by_direction_and_k,
            "every digit of probability and probability_by_k",
            "the paper's corrected formulas in mpmath",
        ),
    ),
    "depths": (
        Check(
            "mpmath_depth",
            probabilities.by_depth,
            "every digit of probability_by_depth",
            "a sum over layer sizes in mpmath",
        ),
    ),
    "identities": (
        Check("probability_sums", identities.sums, "sums of probabilities", "1 or their class"),
        Check("mirror", identities.mirrors, "each probability at p", "its mirror image at 1 - p"),
    ),
    "census": (
        Check(
            "census_counts",
            tallies.census_counts,
            "the four count tables",
            "every function tested against the definition",
        ),
        Check(
            "census_probabilities",
            tallies.census_probabilities,
            _ALL_PROBABILITIES,
            "exact fractions from the census",
        ),
    ),
    "walk": (
        Check(
            "row_walk",
            tallies.walk_counts,
            "counts and counts_by_k",
            "a row-by-row count from the definition",
        ),
    ),
}


def validate(
    group: str, folder: Path, config: Mapping[str, Any], evidence: Iterable[Path] = ()
) -> list[dict[str, Any]]:
    """Run a group of checks on the dataset in `folder`, and return a record for each check and n.

    `evidence` holds the tallies of the census or the row walk. Raises Mismatch at the first fault.
    """
    tally = [record for path in evidence for record in json.loads(path.read_bytes())]
    sheet = Sheet(folder, config, tally)
    records = []
    for n in reported(range(1, config["n_max"] + 1), config["n_max"], "values of n"):
        sheet.move_to(n)
        for check in GROUPS[group]:
            sheet.check, sheet.comparisons = check.name, 0
            try:
                check.run(sheet)
            except Mismatch as mismatch:
                raise Mismatch(f"validation failed: {mismatch}") from None
            if sheet.comparisons:
                texts = {"check": check.name, "compared": check.compared, "against": check.against}
                records.append({**texts, "n": n, "values": sheet.comparisons, "passed": True})
    return records
