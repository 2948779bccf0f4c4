"""Minimal Markov bases: the elements of a reduced Gröbner basis that moves of lower degree don't replace.

Under the lower moves, each monomial of a fibre descends to the fibre's standard monomial or to the leading term of
an element in that fibre, and S-pairs say which of those ends are connected. One element is kept for each
component that isn't the standard monomial's.
"""

from collections.abc import Iterable, Sequence
from random import Random

from toricgf._kernels import kernel_or_twin, native
from toricgf._runtime import Progress, settings
from toricgf.completion._buchberger import Problem, critical_partners
from toricgf.completion._effort import Effort, fit_words
from toricgf.completion._project_and_lift import groebner_basis, unbounded_direction
from toricgf.completion._truncation import Truncation
from toricgf.lattice import Restriction, coordinates, kernel_and_complement, kernel_basis, lll, nearest_in_coset
from toricgf.vectors import Rows, Vector, combine, divides, positive_part, primitive, subtract

_STANDARD = -1


def markov_basis(basis: Rows, truncation: Truncation | None = None, budget: float | None = None) -> list[Vector]:
    """A Markov basis from which no move can be dropped. Raises BudgetSpent."""
    if not basis:
        return []
    length = len(basis[0])
    direction = unbounded_direction(basis, range(length))
    if not any(direction):
        return minimal_moves(groebner_basis(basis, None, truncation=truncation, budget=budget), basis)
    # Moves on the unbounded coordinates alone need only generate their lattice, and include a positive one.
    bounded = Restriction(basis, length, [k for k in range(length) if not direction[k]])
    (weights,) = coordinates(bounded.lines, [direction])
    # The vectors on which a functional vanishes that is 1 on the positive one complete that to a basis.
    others = kernel_basis(kernel_and_complement([weights], len(weights))[1], len(weights))
    positive, *free = (combine(row, bounded.lines, length) for row in (primitive(weights), *others))
    free = [nearest_in_coset(vector, [positive]) for vector in lll(free)]
    return [positive, *free, *bounded.lift(markov_basis(bounded.basis, None, budget))]


def minimal_moves(elements: list[Vector], basis: Rows) -> list[Vector]:
    """From a reduced Gröbner basis of a lattice with finite fibres."""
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
