"""Formulas of hierarchical log-linear models, and the junction trees of the decomposable ones."""

import re
from collections import deque
from collections.abc import Sequence
from functools import reduce
from itertools import combinations
from math import comb
from operator import and_

from toricgf._errors import InputError
from toricgf.tables import MOST_FACTORS

Clique = tuple[int, ...]
_MOST_NESTING = 20
_MOST_TERMS = 100_000
_TOO_MANY_TERMS = f"the formula expands to more than {_MOST_TERMS} terms"


def _tokens(formula: str) -> list[str]:
    text = re.sub(r"\]\s*\[", "+", formula.strip().removeprefix("~")).strip("[] ")
    return [token.strip() for token in re.findall(r"`[^`]*`|[+*:,()^]|[^+*:,()^`]+", text) if token.strip()]


def names_in(formula: str) -> list[str]:
    tokens = _tokens(formula)
    names = (token for before, token in zip(["", *tokens], tokens) if token not in "+*:,()^" and before != "^")
    return list(dict.fromkeys(name.strip("`") for name in names))


def cliques_of(formula: str, factors: Sequence[str]) -> list[Clique]:
    """The maximal terms of "a*b + b*c", "a:b + c", "(a + b + c)^2" or "[a,b][b,c]", as sorted axes."""
    if len(factors) > MOST_FACTORS:
        raise InputError(f"the model has {len(factors)} factors, which passes the limit of {MOST_FACTORS} factors")
    parser = _Parser(_tokens(formula), factors)
    terms = parser.sum(0)
    if parser.tokens:
        raise InputError(f"the formula {formula!r} has a stray {parser.tokens[0]!r}")
    if len(terms) > _MOST_TERMS:
        raise InputError(_TOO_MANY_TERMS)
    # For each axis, a bit for each term that has it. A term is maximal if no other has all its axes.
    holders = [int("".join("01"[axis in term] for term in terms), 2) for axis in range(len(factors))]
    everything = (1 << len(terms)) - 1
    return [
        tuple(sorted(term)) for term in terms if reduce(and_, (holders[a] for a in term), everything).bit_count() == 1
    ]


class _Parser:
    def __init__(self, tokens: list[str], factors: Sequence[str]) -> None:
        self.tokens, self._factors = deque(tokens), factors
        self._lower_case = [factor.lower() for factor in factors]
        self._allowance = _MOST_TERMS + len(tokens)

    def _take(self, *symbols: str) -> bool:
        found = bool(self.tokens) and self.tokens[0] in symbols
        if found:
            self.tokens.popleft()
        return found

    def _spend(self, terms: int) -> None:
        """Products and powers can make exponentially many terms."""
        self._allowance -= terms
        if self._allowance < 0:
            raise InputError(_TOO_MANY_TERMS)

    def sum(self, depth: int) -> list[frozenset[int]]:
        terms = self._product(depth)
        while self._take("+"):
            terms += self._product(depth)
        return list(dict.fromkeys(terms))

    def _product(self, depth: int) -> list[frozenset[int]]:
        terms = self._power(depth)
        while self._take("*", ":", ","):
            others = self._power(depth)
            self._spend(len(terms) * len(others))
            terms = list(dict.fromkeys(a | b for a in terms for b in others))
        return terms

    def _power(self, depth: int) -> list[frozenset[int]]:
        if depth > _MOST_NESTING:
            raise InputError(f"the formula's parentheses are nested more than {_MOST_NESTING} deep")
        if not self.tokens:
            raise InputError("the formula is incomplete")
        if self._take("("):
            terms = self.sum(depth + 1)
            if not self._take(")"):
                raise InputError("the formula lacks a closing parenthesis")
        elif self._take("."):
            terms = [frozenset([axis]) for axis in range(len(self._factors))]
        else:
            terms = [frozenset([self._axis(self.tokens.popleft().strip("`"))])]
        if not self._take("^"):
            return terms
        if not self.tokens or not re.fullmatch(r"[1-9]\d?", self.tokens[0]):
            raise InputError("in a formula, ^ needs a small positive integer after it")
        order = min(int(self.tokens.popleft()), len(terms))
        self._spend(comb(len(terms), order))
        return [frozenset().union(*chosen) for chosen in combinations(terms, order)]

    def _axis(self, name: str) -> int:
        for names in (self._factors, self._lower_case):
            for spelling in (name, name.lower()):
                if spelling in names:
                    return names.index(spelling)
        raise InputError(
            f"the model names {name!r}, but the factors are {', '.join(self._factors)}; "
            "a model is independence, hardy-weinberg, rankings or a formula in the factors"
        )


def junction_tree(cliques: Sequence[Clique]) -> list[tuple[Clique, Clique]] | None:
    """For each edge, its separator and the other axes on one side of it; None if the model isn't decomposable."""
    left = {clique: set(clique) for clique in cliques}  # with all the axes of the leaves already folded into it
    edges = []
    while len(left) > 1:
        for leaf in left:
            others = [clique for clique in left if clique != leaf]
            shared = {axis for axis in leaf if any(axis in other for other in others)}
            if parent := next((other for other in others if shared <= set(other)), None):
                edges.append((tuple(sorted(shared)), tuple(sorted(left[leaf] - shared))))
                left[parent] |= left.pop(leaf)
                break
        else:
            return None
    return edges
