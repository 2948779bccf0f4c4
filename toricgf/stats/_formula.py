"""Formulas of hierarchical log-linear models, and the junction trees of the decomposable ones."""

import re
from collections.abc import Sequence
from itertools import combinations

from toricgf._errors import InputError

Clique = tuple[int, ...]


def _tokens(formula: str) -> list[str]:
    text = re.sub(r"\]\s*\[", "+", formula.strip().removeprefix("~")).strip("[] ")
    return [token.strip() for token in re.findall(r"`[^`]*`|[+*:,()^]|[^+*:,()^`]+", text) if token.strip()]


def names_in(formula: str) -> list[str]:
    tokens = _tokens(formula)
    names = (token for before, token in zip(["", *tokens], tokens) if token not in "+*:,()^" and before != "^")
    return list(dict.fromkeys(name.strip("`") for name in names))


def cliques_of(formula: str, factors: Sequence[str]) -> list[Clique]:
    """The maximal terms of "a*b + b*c", "a:b + c", "(a + b + c)^2" or "[a,b][b,c]", as sorted axes."""
    parser = _Parser(_tokens(formula), factors)
    terms = parser.sum(0)
    if parser.tokens:
        raise InputError(f"the formula {formula!r} has a stray {parser.tokens[0]!r}")
    return [tuple(sorted(term)) for term in terms if not any(term < other for other in terms)]


class _Parser:
    def __init__(self, tokens: list[str], factors: Sequence[str]) -> None:
        self.tokens, self._factors = tokens, factors

    def _take(self, *symbols: str) -> bool:
        found = bool(self.tokens) and self.tokens[0] in symbols
        del self.tokens[: int(found)]
        return found

    def sum(self, depth: int) -> list[frozenset[int]]:
        terms = self._product(depth)
        while self._take("+"):
            terms += self._product(depth)
        return list(dict.fromkeys(terms))

    def _product(self, depth: int) -> list[frozenset[int]]:
        terms = self._power(depth)
        while self._take("*", ":", ","):
            others = self._power(depth)
            terms = list(dict.fromkeys(a | b for a in terms for b in others))
        return terms

    def _power(self, depth: int) -> list[frozenset[int]]:
        if not self.tokens or depth > 20:
            raise InputError("the formula is incomplete")
        if self._take("("):
            terms = self.sum(depth + 1)
            if not self._take(")"):
                raise InputError("the formula lacks a closing parenthesis")
        elif self._take("."):
            terms = [frozenset([axis]) for axis in range(len(self._factors))]
        else:
            terms = [frozenset([self._axis(self.tokens.pop(0).strip("`"))])]
        if not self._take("^"):
            return terms
        if not self.tokens or not re.fullmatch(r"[1-9]\d?", self.tokens[0]):
            raise InputError("in a formula, ^ needs a small positive integer after it")
        order = min(int(self.tokens.pop(0)), len(terms))
        return [frozenset().union(*chosen) for chosen in combinations(terms, order)]

    def _axis(self, name: str) -> int:
        for names in (self._factors, [factor.lower() for factor in self._factors]):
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
