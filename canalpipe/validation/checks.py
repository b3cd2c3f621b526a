"""The list of checks, in groups that each run as one job."""

import json
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from canalpipe.progress_lines import reported
from canalpipe.validation import (
    classes,
    counts,
    identities,
    layout,
    literature,
    means,
    multistate,
    networks,
    probabilities,
    symmetry,
    tallies,
    unate,
)
from canalpipe.validation.written_tables import Mismatch, WrittenTables


class Check(NamedTuple):
    """A check. Its texts go into a CSV cell and a Markdown table unquoted."""

    name: str
    run: Callable[[WrittenTables], None]
    compared: str
    against: str


class Recomputation(Check):
    """A check that finds each value again, to its last digit, from no other published value."""


_ALL_PROBABILITIES = "every digit of the three probability tables"

GROUPS: dict[str, tuple[Check, ...]] = {
    "layout": (
        Check("keys", layout.keys, "the keys of every table", "their order and the grid"),
        Check("parquet", layout.parquet, "every Parquet cell", "the CSV cell"),
        Check("floats", layout.floats, "every float column", "its exact columns in MPFR"),
    ),
    "counts": (
        Recomputation(
            "formula_counts",
            counts.by_formula,
            "counts and counts_by_k and counts_by_depth",
            "the paper's formulas and a sum over layer sizes (modulo two large primes from n = 12)",
        ),
        Recomputation(
            "formula_layers",
            counts.by_layers_formula,
            "counts_by_layers",
            "ordered partitions of the variables (modulo two large primes from n = 12)",
        ),
        Check("count_sums", counts.sums, "counts", "the sums over k and over depth"),
        Check("partial_sums", counts.brackets, "counts", "the paper's alternating partial sums"),
        Check("a102449", literature.canalizing, "counts", "the paper's table and OEIS A102449"),
        Check("a005612", literature.nested, "the counts of depth n", "OEIS A005612"),
        Check("a000371", literature.nondegenerate, "the nondegenerate total", "OEIS A000371"),
    ),
    "weights": (
        Recomputation(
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
        Recomputation(
            "mpmath",
            probabilities.by_direction_and_k,
            "every digit of probability and probability_by_k",
            "the paper's corrected formulas in mpmath",
        ),
    ),
    "depths": (
        Recomputation(
            "mpmath_depth",
            probabilities.by_depth,
            "every digit of probability_by_depth",
            "a sum over layer sizes in mpmath",
        ),
    ),
    "means": (
        Recomputation(
            "formula_means",
            means.by_formula,
            "every digit of means and means_by_k",
            "the paper's inclusion-exclusion and a sum over layer sizes carried to edges",
        ),
        Recomputation(
            "sign_change",
            means.critical_points,
            "every digit of critical_bias",
            "the same means on either side of it",
        ),
        Recomputation(
            "formula_flips",
            means.c_sensitivities,
            "every digit of c_sensitivity",
            "the paper's inclusion-exclusion and a sum over layer sizes carried to pairs of rows",
        ),
    ),
    "unate": (
        Recomputation(
            "formula_unate",
            unate.by_formula,
            "counts_unate",
            "the paper's formulas over monotone functions listed to n = 6 and summed by intervals",
        ),
        Recomputation(
            "listed_unate",
            unate.by_listing,
            "counts_unate",
            "every monotone function tested against the definition",
        ),
        Check("oeis_unate", literature.unate, "the unate totals", "OEIS A245079 and A000372"),
        Recomputation(
            "formula_classes",
            classes.sizes,
            "counts_by_class",
            "the paper's formula (modulo two large primes from n = 12) and a sum over layer sizes "
            "and Stirling numbers and the monotone functions",
        ),
        Recomputation(
            "class_probabilities",
            classes.probabilities,
            "every digit of probability_by_class",
            "the same in decimal floating point with read-once trees by the children of their root",
        ),
        Recomputation(
            "listed_read_once", classes.listed_read_once, "the read-once count", "every formula"
        ),
        Check("a224766", literature.read_once, "the read-once count", "OEIS A224766"),
    ),
    "symmetry": (
        Recomputation(
            "formula_symmetry",
            symmetry.by_formula,
            "counts_up_to_symmetry",
            "inclusion-exclusion over Burnside sums with cycles counted from fixed rows",
        ),
        Recomputation(
            "listed_symmetry", symmetry.by_listing, "counts_up_to_symmetry", "the classes listed"
        ),
        Check(
            "oeis_symmetry",
            literature.symmetry,
            "counts_up_to_symmetry",
            "OEIS A109460 and A109462 and A000616",
        ),
    ),
    "multistate": (
        Recomputation(
            "formula_multistate",
            multistate.by_formula,
            "counts_multistate",
            "sums over the box that the other outputs span and over layer sizes",
        ),
        Recomputation(
            "listed_multistate",
            multistate.by_listing,
            "counts_multistate",
            "every function tested against the definitions where there are up to 20000",
        ),
        Check(
            "two_states",
            multistate.at_two_states,
            "counts_multistate at 2 states",
            "counts and counts_by_depth",
        ),
    ),
    "networks": (
        Recomputation(
            "listed_networks",
            networks.limits,
            "every digit of networks",
            "listed rules and the paper's formulas with roots by Descartes' rule of signs",
        ),
        Recomputation(
            "listed_cycles",
            networks.short_cycles,
            "every digit of network_states",
            "the same rules in hypergeometric sums in MPFR",
        ),
    ),
    "identities": (
        Check("probability_sums", identities.sums, "sums of probabilities", "1 or their class"),
        Check("mirror", identities.mirrors, "each probability at p", "its mirror image at 1 - p"),
    ),
    "census": (
        Recomputation(
            "census_counts",
            tallies.census_counts,
            "counts and the counts by k and depth and weight and layers",
            "every function tested against the definition",
        ),
        Recomputation(
            "census_probabilities",
            tallies.census_probabilities,
            _ALL_PROBABILITIES,
            "exact fractions from the census",
        ),
        Recomputation(
            "census_means",
            tallies.census_means,
            "every digit of means and means_by_k",
            "exact fractions from the census of ones and edges",
        ),
    ),
    "walk": (
        Recomputation(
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

    A record's `covers` lists the columns that were read, each with its table, and `recomputed` adds
    to such a pair the number of rows that were found again. `evidence` holds the tallies of the
    census, the walk or the monotone functions. Raises Mismatch at a fault.
    """
    tally = [record for path in evidence for record in json.loads(path.read_bytes())]
    written = WrittenTables(folder, config, tally)
    records = []
    for n in reported(range(1, config["n_max"] + 1), config["n_max"], "values of n"):
        written.move_to(n)
        for check in GROUPS[group]:
            written.start(check.name)
            try:
                check.run(written)
            except Mismatch as mismatch:
                raise Mismatch(f"validation failed: {mismatch}") from None
            if written.comparisons:
                records.append(_record(check, written))
    return records


def _record(check: Check, written: WrittenTables) -> dict[str, Any]:
    cells = written.compared if isinstance(check, Recomputation) else {}
    return {
        "check": check.name,
        "n": written.n,
        "compared": check.compared,
        "against": check.against,
        "values": written.comparisons,
        "passed": True,
        "covers": sorted(written.covered),
        "recomputed": sorted([*column, len(keys)] for column, keys in cells.items()),
    }
