"""Minimal Markov bases: the elements of a reduced Gröbner basis that moves of lower degree don't replace.

Under the lower moves, each monomial of a fibre descends to the fibre's standard monomial or to the leading term of
an element in that fibre, and S-pairs say which of those ends are connected. For each component that isn't the standard
monomial's, the element with the least leading term is kept.
"""

from collections.abc import Iterable, Sequence
from random import Random

from toricgf._kernels import kernel_or_twin, native
from toricgf._runtime import Progress, settings
from toricgf.completion._buchberger import Problem, critical_partners
from toricgf.completion._divisors import DivisorTable
from toricgf.completion._effort import Effort, fit_words
from toricgf.completion._project_and_lift import groebner_basis, unbounded_direction
from toricgf.completion._truncation import Truncation
from toricgf.lattice import (
    Restriction,
    coordinates,
    kernel_and_complement,
    kernel_basis,
    lll,
    nearest_in_coset,
    reverse_lex,
)
from toricgf.vectors import (
    Matrix,
    Rows,
    Vector,
    combine,
    divides,
    negate,
    negative_part,
    positive_part,
    primitive,
    subtract,
)

_STANDARD = -1


def markov_basis(basis: Rows, truncation: Truncation | None = None) -> list[Vector]:
    """The minimal Markov basis of a lattice with finite fibres: each move leads from its component's least point."""
    return minimal_moves(groebner_basis(basis, markov_order(len(basis[0])), truncation=truncation), basis)


def markov_order(length: int) -> Matrix:
    """Grevlex for the lattice's own grading. Lifting ends on it."""
    return reverse_lex(length)


class InfiniteFibres:
    """Moves on the unbounded coordinates alone need only generate their lattice, and include a positive one."""

    def __init__(self, basis: Rows) -> None:
        self._length = len(basis[0])
        self._direction = unbounded_direction(basis, range(self._length))
        self.bounded = Restriction(basis, self._length, [k for k, entry in enumerate(self._direction) if not entry])

    def markov_basis(self, bounded_moves: Sequence[Vector]) -> list[Vector]:
        """A minimal one, from a minimal one of the lattice on the bounded coordinates."""
        lines = self.bounded.lines
        (weights,) = coordinates(lines, [self._direction])
        # The vectors on which a functional vanishes that is 1 on the positive one complete that to a basis.
        others = kernel_basis(kernel_and_complement([weights], len(weights))[1], len(weights))
        positive, *free = (combine(row, lines, self._length) for row in (primitive(weights), *others))
        return [
            positive,
            *(nearest_in_coset(vector, [positive]) for vector in lll(free)),
            *self.bounded.lift(bounded_moves),
        ]


def indispensable_moves(moves: Sequence[Vector]) -> list[Vector]:
    """Of a Markov basis: those whose fibre has no third point, so that no other move applies at either end."""
    ends = [(positive_part(move), negative_part(move)) for move in moves]
    table = DivisorTable([end for pair in ends for end in pair])
    return [move for move, pair in zip(moves, ends) if all(table.dividing(end).bit_count() == 1 for end in pair)]


def minimal_moves(elements: list[Vector], basis: Rows) -> list[Vector]:
    """From the reduced basis for `markov_order`."""
    elements = sorted(elements, key=lambda element: negate(positive_part(element))[::-1])  # the least lead first
    with Progress("minimal moves", "steps") as progress:

        def in_kernel() -> list[tuple[int, int]]:
            length = len(basis[0])
            gradings, random = kernel_basis(basis, length), Random(0)
            mixed = combine([random.getrandbits(64) for _ in gradings], gradings, length)
            hashed = [weight % 2**64 for weight in mixed]
            return list(
                native.lower_degree_links(length, elements, hashed, settings().threads, Effort(progress).report)
            )

        kernels = [in_kernel] if fit_words(elements) else []
        links = kernel_or_twin("lower_degree_links", *kernels, twin=lambda: exact_links(elements))
    return _spanning(elements, links)


def exact_links(elements: Sequence[Vector]) -> list[tuple[int, int]]:
    """Pairs of ends that the lower moves connect."""
    leads = [positive_part(element) for element in elements]

    def end(monomial: Vector) -> int:
        while (g := next((g for g, lead in enumerate(leads) if divides(lead, monomial)), _STANDARD)) != _STANDARD:
            if leads[g] == monomial:
                break
            times = min(m // e for m, e in zip(monomial, leads[g]) if e)
            monomial = tuple(m - times * e for m, e in zip(monomial, elements[g]))
        return g

    links = []
    for g, element in enumerate(elements):
        everywhere = range(len(element))
        for other in critical_partners(Problem(len(element), (), everywhere, everywhere, ()), element, elements[:g]):
            multiple = tuple(map(max, leads[g], other))
            links.append((end(subtract(multiple, element)), end(subtract(multiple, other))))
    return links


def _spanning(elements: Sequence[Vector], links: Iterable[tuple[int, int]]) -> list[Vector]:
    parent = [*range(len(elements)), _STANDARD]

    def root(node: int) -> int:
        while parent[node] != node:
            parent[node] = parent[parent[node]]
            node = parent[node]
        return node

    for first, second in links:
        low, high = sorted((root(first), root(second)))
        parent[high] = low
    return [element for g, element in enumerate(elements) if parent[g] == g]
