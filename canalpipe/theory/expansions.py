"""Sums of terms c p^i q^j whose largest terms are kept exact.

At large n a mean lies within about 2^(-2^(n-2)) of a short decimal, and no workable precision
tells on which side. Here the terms that make up that decimal cancel exactly, and the next decide.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from flint import arb, fmpq

from canalpipe.theory.masses import Masses

_Powers: TypeAlias = tuple[int, int]


class _Basis:
    """The bias, and how much is kept exact. More bits keep more, and in the end everything."""

    def __init__(self, p: Fraction, bits: int) -> None:
        self.p = fmpq(p.numerator, p.denominator)
        self.most_terms, self.most_bits = bits // 32, 16 * bits
        # Terms whose exponents round to the same multiples of this are merged.
        self._block = 1 << (bits // p.denominator.bit_length()).bit_length()
        self._values: dict[_Powers, arb] = {}

    def merged(self, terms: Iterable[tuple[_Powers, fmpq]]) -> dict[_Powers, fmpq]:
        blocks: dict[_Powers, tuple[_Powers, fmpq]] = {}
        for (i, j), coefficient in terms:
            block = (2 * i // self._block + 1) // 2, (2 * j // self._block + 1) // 2
            if block in blocks:
                (k, m), total = blocks[block]
                if block == (0, 0):  # So that p + q is a plain 1, whatever its power.
                    total, k, m = total * self._exact(k, m), 0, 0
                blocks[block] = (k, m), total + coefficient * self._exact(i - k, j - m)
            else:
                blocks[block] = (i, j), coefficient
        return dict(blocks.values())

    def _exact(self, i: int, j: int) -> fmpq:
        return self.p**i * (1 - self.p) ** j

    def value(self, powers: _Powers, coefficient: fmpq) -> arb:
        if powers not in self._values:
            self._values[powers] = arb(self.p) ** powers[0] * arb(1 - self.p) ** powers[1]
        return self._values[powers] * arb(coefficient)


@dataclass(frozen=True, eq=False)
class Expansion:
    """Exact terms, by their powers of p and q, plus an enclosure of the rest."""

    basis: _Basis
    terms: dict[_Powers, fmpq]
    rest: arb

    def enclosure(self) -> arb:
        """An interval around the value, which is exactly 0 if everything has cancelled."""
        return self._head() + self.rest

    def __add__(self, other: "Expansion") -> "Expansion":
        return self._collected([*self.terms.items(), *other.terms.items()], self.rest + other.rest)

    def __sub__(self, other: "Expansion") -> "Expansion":
        return self + other * -1

    def __mul__(self, other: "Expansion | int") -> "Expansion":
        if isinstance(other, int):
            terms = {powers: each * other for powers, each in self.terms.items() if other}
            return Expansion(self.basis, terms, self.rest * other)
        products = [
            ((i + k, j + m), first * second)
            for (i, j), first in self.terms.items()
            for (k, m), second in other.terms.items()
        ]
        return self._collected(products, self.rest * other.enclosure() + self._head() * other.rest)

    def __pow__(self, exponent: int) -> "Expansion":
        result = Expansion(self.basis, {(0, 0): fmpq(1)}, arb(0))
        for bit in f"{exponent:b}":
            result = result * result * (self if bit == "1" else 1)
        return result

    def _head(self) -> arb:
        return sum((self.basis.value(*term) for term in self.terms.items()), arb(0))

    def _collected(self, terms: list[tuple[_Powers, fmpq]], rest: arb) -> "Expansion":
        basis, sums = self.basis, self.basis.merged(terms)
        values = {powers: basis.value(powers, each) for powers, each in sums.items() if each}
        kept: dict[_Powers, fmpq] = {}
        for powers in sorted(values, key=lambda each: -abs(values[each]).mid()):
            if len(kept) < basis.most_terms and sums[powers].height_bits() < basis.most_bits:
                kept[powers] = sums[powers]
            else:
                rest += values[powers]
        return Expansion(basis, kept, rest)


def expanded_masses(p: Fraction, bits: int) -> Masses[Expansion]:
    """Masses at a bias strictly between 0 and 1. Make and use them inside `precision(bits)`."""
    basis = _Basis(p, bits)
    one, zero = (Expansion(basis, {powers: fmpq(1)}, arb(0)) for powers in ((1, 0), (0, 1)))
    return Masses(one, one if 2 * p == 1 else zero)
