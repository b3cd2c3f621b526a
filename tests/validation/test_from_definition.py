from collections import Counter

import oracle
import pytest

from canalpipe.validation import monotone
from canalpipe.validation.census import take_census
from canalpipe.validation.literature import A000372, A102449
from canalpipe.validation.walk import walk


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_census_is_the_joint_tally_of_the_definitions(n):
    names = ("direction", "k", "depth", "essential", "weight", "layers")
    found, expected = Counter(), Counter()
    for record in take_census(n):
        key = tuple(record[name] for name in names)
        found.update({(key, "count"): record["count"], (key, "edges"): record["edges"]})
    for fact, count in oracle.tally(n).items():
        key = *fact[:5], len(fact.layer_sizes)
        expected.update({(key, "count"): count, (key, "edges"): count * fact.edges})
    assert found == expected


def test_the_monotone_functions_by_three_routes():
    six = monotone.by_halves(monotone.listed(5))
    assert (monotone.by_intervals(monotone.listed(4), 4), sum(six)) == (six, A000372[6])
    assert [len(monotone.listed(n)) for n in range(6)] == [*A000372[:6]]


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_walk_matches_enumeration(n):
    assert dict(enumerate(walk(n))) == {0: 0} | Counter(fact.k for _, fact in oracle.everything(n))


@pytest.mark.parametrize("n", [5, 6, 7, 8])
def test_the_walk_matches_the_papers_table(n):
    others, *by_k = walk(n)
    assert (sum(by_k), others) == (A102449[n - 1], 2**2**n - A102449[n - 1])
