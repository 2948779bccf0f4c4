"""Random inputs for the property tests."""

from fractions import Fraction

from hypothesis import strategies as st

RADIUS = 4


def vectors(length, low=-3, high=3):
    return st.tuples(*[st.integers(low, high)] * length)


@st.composite
def systems(draw, least=1, most=3, size=None, equations=True, spread=4):
    """(inequalities, equations, dimension) of a polytope within RADIUS of the origin, often degenerate."""
    size = size or draw(st.integers(least, most))
    rows = []
    for j in range(size):
        for sign in (1, -1):
            rows.append((draw(st.integers(0, RADIUS)), *(sign * (k == j) for k in range(size))))
    form = st.builds(lambda b, a: (b, *a), st.integers(-2, 3 * spread), vectors(size, -spread, spread))
    rows += draw(st.lists(form, max_size=4))
    fixed = draw(st.lists(vectors(size + 1, -2, 2), max_size=1)) if equations else []
    if fixed and draw(st.booleans()):  # hide it
        rows += [fixed[0], tuple(-entry for entry in fixed.pop())]
    return draw(st.permutations(rows)), fixed, size


@st.composite
def point_clouds(draw, most=3, denominators=(1, 1, 2, 3)):
    size = draw(st.integers(1, most))
    entry = st.builds(Fraction, st.integers(-RADIUS, RADIUS), st.sampled_from(denominators))
    return draw(st.lists(st.tuples(*[entry] * size), min_size=1, max_size=7))


@st.composite
def matrices(draw, most_columns=4, most_rank=3, low=-2, high=4):
    """Rank-deficient rows, zero and repeated columns and negative entries all occur."""
    columns = draw(st.integers(1, most_columns))
    return draw(
        st.lists(vectors(columns, low, high), min_size=max(1, columns - most_rank), max_size=max(2, columns - 1))
    )


@st.composite
def graded_matrices(draw, most_columns=5, high=5):
    """With a positive first row, so that fibres are finite."""
    columns = draw(st.integers(2, most_columns))
    others = draw(st.lists(vectors(columns, -1, high), min_size=int(columns > 4), max_size=1))
    return [draw(vectors(columns, 1, 3 if others else high + 2)), *others]


NAMED_ORDERS = st.sampled_from(["lex", "grlex", "grevlex"])
