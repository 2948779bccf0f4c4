from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from tests.oracles import image
from tests.strategies import vectors
from toricgf.cones._short_vectors import enumerate_short, short_weights
from toricgf.lattice._linear import coordinates_if_any, determinant, lll, scaled_inverse


@given(st.lists(vectors(3, -60, 60), min_size=3, max_size=3))
def test_short_weights_halve_the_index(rows):
    assume(abs(determinant(rows)) > 1)
    adjugate, index = scaled_inverse(rows)
    weights = short_weights(adjugate, index)
    assert 0 < 2 * max(map(abs, weights)) <= index
    assert coordinates_if_any(adjugate, [weights]) is not None


@pytest.mark.parametrize("scale", [1, 10**200])
def test_enumeration_finds_the_shortest_vector(scale):
    basis = lll([[scale * entry for entry in row] for row in [(7, 1, 5), (2, 9, -4), (-3, 4, 8)]])
    combinations = (image(list(zip(*basis)), weights) for weights in product(range(-4, 5), repeat=3) if any(weights))
    assert min(max(map(abs, v)) for v in enumerate_short(basis)) == min(max(map(abs, v)) for v in combinations)
