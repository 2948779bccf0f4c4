"""The short vector with which Barvinok's decomposition splits a cone."""

from toricgf.lattice import fpylll, lll
from toricgf.vectors import Matrix, Row, Rows, Vector, combine

_CANDIDATES = 64


def short_weights(adjugate: Rows, index: int) -> Vector:
    """A vector of the adjugate's row lattice, not zero modulo the index, whose largest entry is small.

    The lattice contains index·Z^n, so centring the entries modulo the index at least halves it. The polynomial
    bound needs Minkowski's index^(1 − 1/n), so where LLL's vectors don't come near that, enumerate.
    """
    basis = lll(adjugate)
    best = _least(basis, index)
    dimension = len(basis)
    if 2 * max(map(abs, best)) >= index > 2**dimension or not _near_minkowski(best, index):
        best = _least([best, *enumerate_short(basis)], index)
    return best


def _near_minkowski(weights: Row, index: int) -> bool:
    return bool(max(map(abs, weights)) ** len(weights) <= 2 ** len(weights) * index ** (len(weights) - 1))


def _least(vectors: Rows, index: int) -> Vector:
    half = index // 2
    centred = (tuple((entry + half) % index - half for entry in vector) for vector in vectors)
    return min(filter(any, centred), key=lambda vector: (max(map(abs, vector)), sum(map(abs, vector))))


def enumerate_short(basis: Matrix) -> list[Vector]:
    """The shortest lattice vectors, up to sign, in the ball that holds the cube around the first basis vector."""
    library = fpylll()
    gram_schmidt = library.GSO.Mat(library.IntegerMatrix.from_matrix([list(row) for row in basis]), float_type="dpe")
    gram_schmidt.update_gso()
    radius = len(basis) * max(map(abs, basis[0])) ** 2
    exponent = max(0, radius.bit_length() - 50)
    try:
        found = library.Enumeration(gram_schmidt, nr_solutions=_CANDIDATES).enumerate(
            0, len(basis), 1.01 * (radius >> exponent), exponent
        )
    except library.EnumerationError:
        return []
    return [combine([round(weight) for weight in weights], basis, len(basis[0])) for _, weights in found]
