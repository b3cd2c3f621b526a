"""Every table and column, declared once.

The Parquet schemas, the data package, the data card and the loader all derive from this.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

# The layout of a dataset's files. It rises only with a migration in `loading`.
FORMAT = 1

Kind: TypeAlias = Literal[
    "integer", "float", "boolean", "text", "bias", "count", "probability", "decimal"
]
Cell: TypeAlias = int | float | bool | str | None
Row: TypeAlias = tuple[Cell, ...]


@dataclass(frozen=True)
class Column:
    """A column. A bias, count, probability or decimal has more digits than a float, and is text."""

    name: str
    kind: Kind
    description: str

    @property
    def companion(self) -> "Column | None":
        """The float column that stands beside an exact one."""
        if self.kind in ("bias", "decimal"):
            return Column(f"{self.name}_float", "float", f"The float nearest to {self.name}.")
        if self.kind in ("count", "probability"):
            return Column(f"log10_{self.name}", "float", f"log10 of {self.name}; empty for zero.")
        return None


@dataclass(frozen=True)
class Table:
    """A table, sorted by its key."""

    name: str
    description: str
    key: tuple[Column, ...]
    values: tuple[Column, ...]

    @cached_property
    def declared(self) -> tuple[Column, ...]:
        """The columns that a row's maker fills."""
        return self.key + self.values

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The columns in the files: the declared ones, each followed by its companion."""

        def stored() -> Iterator[Column]:
            for column in self.declared:
                yield from filter(None, (column, column.companion))

        return tuple(stored())

    def path(self, extension: str) -> str:
        """Where the table lies within a dataset."""
        return f"tables/{self.name}.{extension}"


_N = Column("n", "integer", "Number of variables.")
_P = Column("p", "bias", "Probability of a 1 in each row of the truth table.")
_K = Column("k", "integer", "Number of canalizing variables; n for the two constants.")
_DEPTH = Column("depth", "integer", "Canalizing depth; 0 for constant and non-canalizing.")
_COUNT = Column("count", "count", "Number of such functions.")
_NONDEGENERATE = Column("nondegenerate", "count", "Those of them that depend on all n variables.")
_WEIGHT = Column("weight", "integer", "Number of ones in the truth table.")
_ENSEMBLE = Column(
    "ensemble", "text", "The class: canalizing, nested, or nondegenerate_canalizing."
)
_MEANS = (
    Column("sensitivity", "decimal", "Mean number of inputs that, flipped alone, flip the output."),
    Column("bias", "decimal", "Mean share of ones in the truth table."),
)

_TABLES = (
    Table(
        "counts",
        "The number of canalizing functions.",
        (_N,),
        (
            Column("count", "count", "Number of canalizing functions, the constants included."),
            Column("upper_bound", "count", "The bound 4n 2^(2^(n-1))."),
            Column("ratio_to_bound", "float", "count / upper_bound."),
        ),
    ),
    Table(
        "counts_by_k",
        "The number c(k) of functions with exactly k canalizing variables, for k from 1 to n.",
        (_N, _K),
        (_COUNT,),
    ),
    Table(
        "counts_by_depth",
        "The number of functions of each canalizing depth, from 0 to n.",
        (_N, _DEPTH),
        (_COUNT, _NONDEGENERATE),
    ),
    Table(
        "counts_by_weight",
        "The number of functions by weight, k (0: not canalizing) and depth. "
        "Empty classes have no row.",
        (_N, _WEIGHT, _K, _DEPTH),
        (_COUNT, _NONDEGENERATE),
    ),
    Table(
        "counts_by_layers",
        "The number of functions by depth and number of layers. Empty classes have no row.",
        (_N, _DEPTH, Column("layers", "integer", "Number of canalizing layers.")),
        (_COUNT, _NONDEGENERATE),
    ),
    Table(
        "counts_unate",
        "The number of unate functions, in which each variable has one sign, by weight, k "
        "(0: not canalizing) and depth. Empty classes have no row.",
        (_N, _WEIGHT, _K, _DEPTH),
        (_COUNT, _NONDEGENERATE),
    ),
    Table(
        "counts_up_to_symmetry",
        "The number of classes of canalizing functions under three groups of symmetries.",
        (_N,),
        (
            Column("permutation", "count", "Up to permutation of the variables."),
            Column("np", "count", "Up to permutation and negation of the variables."),
            Column("npn", "count", "Up to those and negation of the output."),
        ),
    ),
    Table(
        "probability",
        "The probability that a function of bias p is canalizing, and in which direction.",
        (_N, _P),
        (
            Column("canalizing", "probability", "Pr_p(C): the sum of the next three classes."),
            Column("positive_only", "probability", "Some input value forces 1, and none forces 0."),
            Column("negative_only", "probability", "Some input value forces 0, and none forces 1."),
            Column("both_ways", "probability", "Pr_p(BC): a variable or its negation."),
            Column("non_canalizing", "probability", "1 - Pr_p(C)."),
        ),
    ),
    Table(
        "probability_by_k",
        "The probability of exactly k canalizing variables, for k from 1 to n.",
        (_N, _P, _K),
        (
            Column("positive_only", "probability", "Pr_p(PCE_k): forces 1 and not 0."),
            Column("negative_only", "probability", "Pr_p(NCE_k): forces 0 and not 1."),
            Column("total", "probability", "Their sum, plus Pr_p(BC) at k = 1."),
        ),
    ),
    Table(
        "probability_by_depth",
        "The probability of each canalizing depth, from 0 to n.",
        (_N, _P, _DEPTH),
        (Column("probability", "probability", "Probability of this depth."),),
    ),
    Table(
        "means",
        "Means over the functions of bias p, given their class. "
        "A class of probability 0 has no row.",
        (_N, _P, _ENSEMBLE),
        _MEANS,
    ),
    Table(
        "means_by_k",
        "Means over the functions of bias p, given k (0: not canalizing). "
        "A class of probability 0 has no row.",
        (_N, _P, _K),
        _MEANS,
    ),
    Table(
        "critical_bias",
        "The bias at which networks turn from order to chaos. A class with no crossing has no row.",
        (_N, _ENSEMBLE),
        (Column("critical_p", "decimal", "The p up to 1/2 at which the mean sensitivity is 1."),),
    ),
    Table(
        "validation",
        "The checks that the other tables passed before they were published.",
        (Column("check", "text", "Name of the check."), _N),
        (
            Column("compared", "text", "What was read from the tables."),
            Column("against", "text", "What it was compared with."),
            Column("values", "integer", "Number of comparisons."),
            Column("passed", "boolean", "Always true: a failed check stops publication."),
        ),
    ),
)

TABLES = {table.name: table for table in _TABLES}
COMPUTED = tuple(name for name in TABLES if name != "validation")
EXTENSIONS = ("csv", "parquet")
