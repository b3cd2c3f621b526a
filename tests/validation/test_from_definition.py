import ast
from collections import Counter

import oracle
import pytest

from canalpipe.validation.census import take_census
from canalpipe.validation.literature import A102449
from canalpipe.validation.walk import walk


@pytest.mark.parametrize("shards", [1, 3])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_census_is_the_joint_tally_of_the_definitions(n, shards):
    tally = Counter()
    for shard in range(shards):
        for record in take_census(n, shard, shards):
            tally[tuple(record[name] for name in oracle.Facts._fields)] += record["count"]
    assert tally == Counter(fact for _, fact in oracle.everything(n))


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_walk_matches_enumeration(n):
    assert dict(enumerate(walk(n))) == {0: 0} | Counter(fact.k for _, fact in oracle.everything(n))


@pytest.mark.parametrize("n", [5, 6, 7, 8])
def test_the_walk_matches_the_papers_table(n):
    others, *by_k = walk(n)
    assert (sum(by_k), others) == (A102449[n - 1], 2**2**n - A102449[n - 1])


def test_validation_imports_nothing_that_made_the_tables(root):
    imported = set()
    for path in (root / "canalpipe" / "validation").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                imported.add(node.module)
            elif isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
    ours = {".".join(name.split(".")[:2]) for name in imported if name.startswith("canalpipe")}
    assert ours == {"canalpipe.validation", "canalpipe.progress"}
