from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import canalpipe as cp
from canalpipe.arguments import bias, bias_text


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        "0.1",
        ".1",
        " 1e-1 ",
        "1/10",
        "2 / 20",
        Decimal("0.10"),
        np.float32(0.1),
        np.float64(0.1),
    ],
)
def test_every_spelling_of_a_tenth_is_exact(tenth):
    assert bias(tenth) == Fraction(1, 10)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (1.2, "between 0 and 1"),
        (-1, "between 0 and 1"),
        ("0,5", "decimal comma"),
        ("1/0", "denominator"),
        (float("nan"), "written like"),
        ("", "empty"),
        ("1e-999999999", "800 decimal places"),
        ("1e999999999", "between 0 and 1"),
        ("1e-99999999999999999999999", "800 decimal places"),
        pytest.param(Fraction(1, 10**5000), "800 decimal places", id="long fraction"),
    ],
)
def test_a_bad_bias_names_the_argument_and_the_cause(value, cause):
    with pytest.raises(ValueError, match=f"^p is .*{cause}"):
        bias(value)


@pytest.mark.parametrize("value", [None, True, [0.5], 0.5j])
def test_a_bad_type_is_a_type_error(value):
    with pytest.raises(TypeError, match=r"^p must be"):
        bias(value)


@given(st.fractions(0, 1, max_denominator=10**6))
def test_the_text_of_a_bias_is_exact(p):
    assert Fraction(bias_text(p)) == p


@pytest.mark.parametrize(
    "p", [Fraction(1, 2**2657), 1 - Fraction(1, 2**2657), Fraction(1, 10**800)]
)
def test_the_text_of_a_bias_at_the_limit_reads_back(p):
    assert bias(bias_text(p)) == p


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: cp.sample(3, seed=1), "rng=1"),
        (lambda: cp.network(5, 2, seed=1), "rng=1"),
        (lambda: cp.randomize(cp.EXAMPLES / "fate.bnet", seed=1), "rng=1"),
        (lambda: cp.Fit.sample(None, seed=1), "rng=1"),
        (lambda: cp.sample(3, bias=0.3), "p=0.3"),
        (lambda: cp.probability(3, bias=0.3), "p=0.3"),
        (lambda: cp.mean_sensitivity(3, bias=0.3), "p=0.3"),
    ],
)
def test_the_command_lines_words_lead_to_pythons(call, advice):
    with pytest.raises(TypeError, match=advice):
        call()
