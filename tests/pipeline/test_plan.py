"""Which jobs a change of the config or of the code repeats, and what they may take."""

from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from canalpipe.config.keys import Config
from canalpipe.dataset import shards
from canalpipe.dataset.schema import TABLES
from canalpipe.files import PACKAGE
from canalpipe.pipeline.job_code import SCRIPTS, code_of
from canalpipe.pipeline.plan import Plan
from canalpipe.theory import counts, probabilities, unate


def plan(**values):
    return Plan(Config.parse(values), Path())


def repeated(before, after):
    return {(job.rule, job.name) for key, job in after.jobs.items() if key not in before.jobs}


@pytest.mark.parametrize(
    ("change", "tables"),
    [
        ({"version": "2", "outdir": "elsewhere"}, ""),
        ({"census_n_max": 4, "definition_n_max": 9}, ""),
        ({"weight_n_max": 7}, "counts_by_weight means_by_k"),
        ({"means_n_max": 7}, "means critical_bias"),
        ({"read_once_n_max": 7}, "probability_by_class"),
        (
            {"p_grid": "0.5"},
            "probability probability_by_k probability_by_depth probability_by_class means "
            "means_by_k c_sensitivity networks",
        ),
    ],
)
def test_a_key_repeats_just_the_tables_that_read_it(change, tables):
    jobs = repeated(plan(), plan(**change))
    assert {name for rule, name in jobs if rule == "table"} == set(tables.split())


def test_a_further_table_brings_itself_and_the_checks_that_read_it():
    before = plan(tables="probability", plots=False)
    assert repeated(before, plan(tables="probability, counts_by_weight", plots=False)) == {
        ("table", "counts_by_weight"),
        ("check", "counts_by_weight"),
        ("check", "probability+counts_by_weight"),
    }


def test_other_evidence_repeats_the_checks_that_read_it():
    assert repeated(plan(), plan(definition_n_max=9)) == {
        ("evidence", "walk"),
        ("check", "counts"),
        ("check", "counts_by_k"),
    }


def folders_in(script):
    inside = (path for path in code_of(script).files if path.is_relative_to(PACKAGE))
    return {path.relative_to(PACKAGE).parts[0] for path in inside}


def test_no_job_has_the_tools_for_modellers_in_its_digest():
    for script in SCRIPTS.glob("*.py"):
        assert folders_in(script.stem).isdisjoint({"fitting", "formats", "cli", "analyses"})
    assert ("theory" in folders_in("table"), "theory" in folders_in("check")) == (True, False)


def test_memory_goes_by_the_chosen_tables():
    def most(**values):
        return max(job.memory_mb for job in plan(**values).jobs.values())

    assert most(tables="probability", n_max=50) < 1000 < most(tables="counts", n_max=30)


def test_the_declared_limits_are_the_librarys():
    assert TABLES["counts"].needs.largest_n == counts.MAX_N
    assert TABLES["probability"].needs.largest_n == probabilities.MAX_N
    assert TABLES["counts_unate"].needs.stops_at == unate.MAX_CORE


@settings(max_examples=15)
@given(st.integers(1, 9000), st.integers(1, 9000))
def test_shards_part_the_grid_and_keep_mirror_images_together(steps, points):
    grid = [Fraction(i, steps) for i in range(min(points, steps + 1))]
    parts = shards.cut(grid)
    assert sorted(p for part in parts for p in part) == grid
    assert 1 <= len(parts) <= shards.MOST_SHARDS
    lesser = [{min(p, 1 - p) for p in part} for part in parts]
    assert sum(map(len, lesser)) == len(set().union(*lesser))
    assert max(map(len, lesser)) - min(map(len, lesser)) <= 1
