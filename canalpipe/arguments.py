"""Checks on the numbers that users pass in, shared by the library, the config and the CLI."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from decimal import Context, Decimal, DecimalException, Inexact, InvalidOperation
from fractions import Fraction
from functools import lru_cache, wraps
from numbers import Integral, Rational, Real
from typing import Any, SupportsFloat, TypeAlias, TypeVar, cast

from canalpipe.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])
Bias: TypeAlias = str | Fraction | Decimal | int | float | SupportsFloat

# With this many places, p^(2^50) still lies within the exponent range of a Decimal.
MAX_PLACES = 800
MAX_DIGITS = 1000

_MAX_DENOMINATOR = 10**MAX_PLACES
_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+) */ *(\d+)", re.ASCII)
# Holds every p within the limit exactly, and traps the rest before they are expanded.
_READER = Context(
    prec=3 * MAX_PLACES, Emin=-MAX_PLACES, Emax=MAX_PLACES, traps=[Inexact, InvalidOperation]
)


def shorten(text: str) -> str:
    """Cut the middle out of a text that is too long for a message."""
    return text if len(text) <= 80 else f"{text[:30]}...{text[-30:]}"


def integer(name: str, value: object, low: int, high: int | None = None) -> int:
    """Return `value` as an int, or raise an error that names the argument and its range."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}.")
    number = int(value)
    if number < low or (high is not None and number > high):
        allowed = f"be at least {low}" if high is None else f"lie between {low} and {high:,}"
        raise InputError(f"{name} is {shorten(str(Decimal(number)))}, but it must {allowed}.")
    return number


def real(name: str, value: object) -> float:
    """Return `value` as a float, or raise an error that names the argument."""
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}.")
    return float(value)


def flag(name: str, value: object) -> bool:
    """Return `value` as a bool, or raise an error that names the argument."""
    # By name, so that NumPy's bool passes without NumPy being imported.
    if type(value).__name__ != "bool":
        raise TypeError(f"{name} must be a bool, not {type(value).__name__}.")
    return bool(value)


def one_of(name: str, value: object, choices: tuple[str, ...]) -> str:
    """Return `value` if it is among the choices, or raise an error that lists them."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}.")
    if value not in choices:
        raise InputError(f"{name} is {shorten(value)!r}, but it must be one of {choices}.")
    return value


def at_each_bias(p: Any, compute: Callable[[Fraction], Decimal]) -> Any:
    """The value at one bias, or for an array of biases an array of the same shape."""
    if isinstance(p, str | bytes | Set | Mapping) or not isinstance(p, Iterable):
        return compute(bias(p))
    import numpy as np  # Slow to import, and a single value does without.

    given = np.asarray(p) if hasattr(p, "__array__") else np.array(list(p), object)
    exact = [bias(given[at], f"p{list(at)}") for at in np.ndindex(given.shape)]
    values = {each: compute(each) for each in dict.fromkeys(exact)}
    return np.array([values[each] for each in exact], object).reshape(given.shape)


def bias(value: object, name: str = "p") -> Fraction:
    """Read a probability exactly. A float stands for the decimal that it prints as.

    >>> bias(0.1), bias("1/3"), bias("1e-3")
    (Fraction(1, 10), Fraction(1, 3), Fraction(1, 1000))
    """
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise TypeError(
            f"{name} must be a str, Fraction, Decimal, int or float, not {type(value).__name__}."
        )
    if isinstance(value, Rational):
        text = f"{Decimal(int(value.numerator))}/{Decimal(int(value.denominator))}"
        text = text.removesuffix("/1")
    else:
        text = str(value).strip()
    try:
        return _rational(text)
    except InputError as error:
        raise InputError(f"{name} is {shorten(text) or 'empty'}, but {error}.") from None


@lru_cache(maxsize=64)
def _rational(text: str) -> Fraction:
    too_fine = (
        f"a probability lies between 0 and 1 and has at most {MAX_PLACES} decimal places "
        f"(a denominator up to 1e{MAX_PLACES})"
    )
    try:
        p = _written_number(text)
    except ZeroDivisionError:
        raise InputError("a denominator cannot be 0") from None
    except DecimalException:
        raise InputError(too_fine) from None
    if p is None and "," in text:
        raise InputError("a probability takes a decimal point, as in 0.5, not a decimal comma")
    if p is None:
        raise InputError("a probability is written like 0.1, 1e-3 or 1/3")
    if not 0 <= p <= 1:
        raise InputError("a probability lies between 0 and 1")
    if p.denominator > _MAX_DENOMINATOR:
        raise InputError(too_fine)
    return p


def _written_number(text: str) -> Fraction | None:
    """None if it is no decimal or fraction. Raises ZeroDivisionError or DecimalException."""
    if parts := _FRACTION.fullmatch(text):
        above, below = parts.groups()
    elif _DECIMAL.fullmatch(text):
        above, below = text, "1"
    else:
        return None
    return Fraction(_READER.create_decimal(above)) / Fraction(_READER.create_decimal(below))


def exact_number(name: str, value: object) -> Fraction:
    """Read a number exactly, as `bias` does, whatever its range.

    >>> exact_number("x", "-2.5"), exact_number("x", 0.1), exact_number("x", "7/2")
    (Fraction(-5, 2), Fraction(1, 10), Fraction(7, 2))
    """
    if isinstance(value, bool) or not isinstance(value, str | Decimal | Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}.")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    with suppress(DecimalException, ZeroDivisionError):
        if (number := _written_number(text)) is not None:
            return number
    raise InputError(f"{name} is {shorten(text) or 'empty'}, but it must be a number such as 2.5.")


def proportion(name: str, value: object) -> Fraction:
    """The same for a weight, which cannot be negative."""
    if (number := exact_number(name, value)) < 0:
        raise InputError(f"{name} is {shorten(str(value))}, but it cannot be below 0.")
    return number


def bias_text(p: Fraction) -> str:
    """The shortest decimal that equals p, or the reduced fraction if there is none.

    >>> bias_text(Fraction(3, 10)), bias_text(Fraction(1, 3)), bias_text(Fraction(1))
    ('0.3', '1/3', '1')
    """
    try:
        return f"{_READER.divide(p.numerator, p.denominator):f}"
    except Inexact:
        return f"{Decimal(p.numerator)}/{Decimal(p.denominator)}"


def naming_python_words(function: F) -> F:
    """Answer `seed=` and `bias=`, which are the command line's words, with `rng` and `p`."""
    names = inspect.signature(function).parameters

    @wraps(function)
    def checked(*values: Any, **keywords: Any) -> Any:
        for word, name in (("seed", "rng"), ("bias", "p")):
            if word in keywords and name in names:
                raise TypeError(
                    f"{function.__name__}() has no argument {word!r}; in Python it is called "
                    f"{name}, as in {name}={shorten(repr(keywords[word]))}."
                )
        return function(*values, **keywords)

    return cast("F", checked)
