"""The rows of each computed table, in the order of its key."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import product

from canalpipe.arguments import bias_text
from canalpipe.config.keys import Config
from canalpipe.dataset.schema import Row
from canalpipe.progress import reported
from canalpipe.theory.counts import DecimalCounter, WeightCounter
from canalpipe.theory.families import DIRECTIONS, family
from canalpipe.theory.probabilities import Certifier, rounding


def _sizes(n_max: int) -> Iterator[int]:
    return reported(range(1, n_max + 1), n_max, "values of n")


def _grid(config: Config) -> Iterator[tuple[int, str, Certifier]]:
    points = [(bias_text(p), Certifier(p, config.digits)) for p in config.p_grid]
    pairs = product(range(1, config.n_max + 1), points)
    for n, (p, certifier) in reported(pairs, config.n_max * len(points), "pairs of n and p"):
        yield n, p, certifier


def counts(config: Config) -> Iterator[Row]:
    counter = DecimalCounter()
    for n in _sizes(config.n_max):
        count, bound = counter.text(family(n)), counter.upper_bound(n)
        yield n, count, bound, float(rounding(40).divide(Decimal(count), Decimal(bound)))


def counts_by_k(config: Config) -> Iterator[Row]:
    counter = DecimalCounter()
    for n in _sizes(config.n_max):
        for k in range(1, n + 1):
            yield n, k, counter.text(family(n, k=k))


def counts_by_depth(config: Config) -> Iterator[Row]:
    counter = DecimalCounter()
    for n in _sizes(config.n_max):
        for depth in range(n + 1):
            parts = family(n, depth=depth)
            yield n, depth, counter.text(parts), counter.text(parts, nondegenerate=True)


def counts_by_weight(config: Config) -> Iterator[Row]:
    counter = WeightCounter()
    for n in _sizes(config.weight_n_max):
        for weight, k, depth in product(range(2**n + 1), range(n + 1), range(n + 1)):
            parts = family(n, k=k, depth=depth)
            if parts and (count := counter.text(parts, weight)) != "0":
                yield n, weight, k, depth, count, counter.text(parts, weight, nondegenerate=True)


def probability(config: Config) -> Iterator[Row]:
    for n, p, certifier in _grid(config):
        yield n, p, *certifier.texts([family(n, direction=way) for way in (None, *DIRECTIONS)])


def probability_by_k(config: Config) -> Iterator[Row]:
    ways = ("positive", "negative", None)
    for n, p, certifier in _grid(config):
        texts = certifier.texts([family(n, k, way) for k in range(1, n + 1) for way in ways])
        for k in range(1, n + 1):
            yield n, p, k, *texts[3 * k - 3 : 3 * k]


def probability_by_depth(config: Config) -> Iterator[Row]:
    for n, p, certifier in _grid(config):
        texts = certifier.texts([family(n, depth=depth) for depth in range(n + 1)])
        for depth, text in enumerate(texts):
            yield n, p, depth, text


MAKERS: dict[str, Callable[[Config], Iterator[Row]]] = {
    maker.__name__: maker
    for maker in (
        counts,
        counts_by_k,
        counts_by_depth,
        counts_by_weight,
        probability,
        probability_by_k,
        probability_by_depth,
    )
}
