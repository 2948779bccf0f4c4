from fractions import Fraction
from itertools import product

import flint
import numpy as np
import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import toricgf as tg
from tests.oracles import image, order_key
from tests.strategies import NAMED_ORDERS, matrices, vectors
from toricgf.lattice._linear import coordinates, determinant, kernel_basis, lll, scaled_inverse, solve_dilated
from toricgf.lattice._orders import order_matrix
from toricgf.lattice._short_vectors import enumerate_short, short_weights


@given(matrices(low=-5, high=5))
def test_kernel_basis_generates_the_integer_kernel(matrix):
    size = len(matrix[0])
    basis = kernel_basis(matrix, size)
    assert len(basis) == size - sympy.Matrix(matrix).rank()
    assert not any(any(image(matrix, vector)) for vector in basis)
    small = [vector for vector in product(range(-3, 4), repeat=size) if not any(image(matrix, vector))]
    assert coordinates(basis, small) is not None


def test_least_dilation_with_integer_solutions():
    step, origin, basis = solve_dilated([(-1, 6, 4)], 2)
    assert (step, image([(6, 4)], origin), len(basis)) == (2, (2,), 1)
    assert solve_dilated([(1, 0, 0)], 2) is None


@given(st.lists(vectors(3, -60, 60), min_size=3, max_size=3))
def test_short_weights_halve_the_index(rows):
    assume(abs(determinant(rows)) > 1)
    adjugate, index = scaled_inverse(rows)
    weights = short_weights(adjugate, index)
    assert 0 < 2 * max(map(abs, weights)) <= index
    assert coordinates(adjugate, [weights]) is not None


@pytest.mark.parametrize("scale", [1, 10**200])
def test_enumeration_finds_the_shortest_vector(scale):
    basis = lll([[scale * entry for entry in row] for row in [(7, 1, 5), (2, 9, -4), (-3, 4, 8)]])
    combinations = (image(list(zip(*basis)), weights) for weights in product(range(-4, 5), repeat=3) if any(weights))
    assert min(max(map(abs, v)) for v in enumerate_short(basis)) == min(max(map(abs, v)) for v in combinations)


@given(NAMED_ORDERS, st.lists(vectors(3, 0, 3), unique=True))
def test_named_orders_are_sympys(name, monomials):
    rows = order_matrix(name, 3)
    assert sorted(monomials, key=lambda m: image(rows, m)) == sorted(monomials, key=order_key(name))


@pytest.mark.parametrize(
    ("order", "cause"), [([[1, 1], [2, 2]], "rank"), ([[1, -1], [0, 1]], "below 1"), ("rev", "unknown")]
)
def test_what_is_no_term_order_is_refused(order, cause):
    with pytest.raises(tg.InputError, match=cause):
        tg.ToricIdeal([[1, 1]]).groebner_basis(order)


@pytest.mark.parametrize(
    "convert", [np.array, lambda m: np.array(m, dtype=float), sympy.Matrix, flint.fmpz_mat, flint.fmpq_mat]
)
def test_matrices_of_other_libraries(convert):
    matrix = tg.ToricIdeal(convert([[1, 1, 1], [0, 1, 2]])).matrix
    assert matrix == ((1, 1, 1), (0, 1, 2))
    assert {type(entry) for row in matrix for entry in row} == {int}


@pytest.mark.parametrize(
    "matrix", [[], [[]], [[1, 2], [3]], [[0.5]], [[1e30]], [["1"]], [[Fraction(1, 2)]], "1 2", 7, [[None]]]
)
def test_bad_matrices(matrix):
    with pytest.raises(tg.InputError):
        tg.ToricIdeal(matrix)
