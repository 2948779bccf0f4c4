"""`4ti2`: its commands on its files, with its term order and its sign conventions."""

import os
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain

from toricgf._errors import InputError, TooLargeError, UnboundedError
from toricgf._runtime import counted, running, write_lines
from toricgf.completion import Truncation, unbounded_direction
from toricgf.lattice import Restriction, kernel_basis
from toricgf.shell import Command
from toricgf.text import four_ti_two_lines, parse_matrix, read_text, read_vectors
from toricgf.toric import Basis, Lattice, ToricIdeal, basis_of, lattice_of, normalizer
from toricgf.vectors import Matrix, Vector, add, apply, combine, dot, identity, lex_positive, negate, subtract

_MOST_WRITTEN = 100_000_000
_PRECISIONS = ("32", "64", "arb", "arbitrary", "gmp")


class Project:
    def __init__(self, stem: str) -> None:
        self.stem = stem

    def has(self, ending: str) -> bool:
        return os.path.exists(f"{self.stem}.{ending}")

    def rows(self, ending: str, length: int) -> list[Vector]:
        return read_vectors(read_text(f"{self.stem}.{ending}"), length)

    def row(self, ending: str, length: int) -> Vector:
        if len(rows := self.rows(ending, length)) != 1:
            raise InputError(f"{self.stem}.{ending} must have one row, not {len(rows)}")
        return rows[0]

    def write(self, ending: str, rows: Sequence[Vector], length: int) -> None:
        write_lines(f"{self.stem}.{ending}", four_ti_two_lines(rows, len(rows), length))

    @cached_property
    def ideal(self) -> ToricIdeal:
        if self.has("lat"):
            return ToricIdeal.from_lattice(parse_matrix(read_text(f"{self.stem}.lat")))
        bare = not self.has("mat") and os.path.isfile(self.stem)
        return ToricIdeal(parse_matrix(read_text(self.stem if bare else f"{self.stem}.mat")))

    def refuse(self, *endings: str) -> None:
        for ending in filter(self.has, endings):
            raise InputError(f"{self.stem}.{ending} is not supported by this command: move or remove it")

    def signs(self, length: int, default: int, allowed: Sequence[int]) -> Vector:
        signs = self.row("sign", length) if self.has("sign") else (default,) * length
        if stray := set(signs) - set(allowed):
            raise InputError(
                f"{self.stem}.sign: this command takes the signs {', '.join(map(str, allowed))}, not {min(stray)}"
            )
        return signs

    def order(self, lattice: Lattice, constrained: Sequence[int], cost: Matrix | None = None) -> Matrix:
        """The costs; the degree in the variables that they leave unbounded; then a first non-zero entry is negative."""
        length = lattice.length
        cost = cost or (tuple(self.rows("cost", length)) if self.has("cost") else ())
        level = [
            combine(w, lattice.basis, length)
            for w in kernel_basis([apply(lattice.basis, row) for row in cost], lattice.rank)
        ]
        direction = unbounded_direction(level, constrained) if level else (0,) * length
        degree = tuple(int(k in constrained and direction[k] > 0) for k in range(length))
        return (*cost, degree, *map(negate, identity(length)))

    def truncation(self, restriction: Restriction) -> Truncation | None:
        length, degrees = restriction.length, []
        if self.has("weights"):
            weights = self.rows("weights", length)
            for bound, row in zip(self.row("weights.max", len(weights)), weights):
                if min(row) < 0 or sum(restriction.restrict(row)) < sum(row):
                    raise InputError(
                        f"{self.stem}.weights: weights must not be negative, and must be 0 on free variables"
                    )
                degrees.append((bound, *restriction.restrict(row)))
        fibre = restriction.restrict(self.row("zsol", length)) if self.has("zsol") else None
        return Truncation(fibre, tuple(degrees)) if fibre or degrees else None


def _listed(basis: Basis) -> list[Vector]:
    if basis.size > _MOST_WRITTEN:
        raise TooLargeError(
            f"the basis has {basis.size} elements, too many to write: `toricgf {basis.kind}` holds it short"
        )
    return list(basis)


def _seen(restriction: Restriction) -> Lattice:
    return Lattice(restriction.basis, len(restriction.kept))


def _constrained(project: Project) -> Restriction:
    project.refuse("rel", "lb", "ub")
    lattice = lattice_of(project.ideal)
    return Restriction(
        lattice.basis, lattice.length, [k for k, sign in enumerate(project.signs(lattice.length, 1, (0, 1))) if sign]
    )


def _order(project: Project, restriction: Restriction) -> Matrix:
    whole = lattice_of(project.ideal)
    cost = project.rows("cost", whole.length) if project.has("cost") else []
    if any(dot(row, line) for row in cost for line in restriction.lines):
        raise UnboundedError("the cost is unbounded below: the free variables can lower it for ever")
    order = tuple(map(restriction.restrict_form, project.order(whole, restriction.kept)))
    _seen(restriction).require_well_ordered(order)
    return order


def _groebner(project: Project) -> tuple[str, list[Vector], int]:
    restriction = _constrained(project)
    basis = basis_of(_seen(restriction), "groebner", _order(project, restriction), project.truncation(restriction))
    return "gro", sorted(restriction.lift(_listed(basis))), restriction.length


def _markov(project: Project) -> tuple[str, list[Vector], int]:
    restriction = _constrained(project)
    lattice = _seen(restriction)
    truncation = project.truncation(restriction)
    basis = basis_of(lattice, "markov", (), truncation)
    moves = _listed(basis)
    if not basis.minimal:
        moves = list(basis_of(lattice, "markov", (), truncation, "completion"))
    return ("mar", sorted(map(lex_positive, [*restriction.lift(moves), *restriction.lines])), restriction.length)


def _normalform(project: Project) -> tuple[str, list[Vector], int]:
    restriction = _constrained(project)
    reduction = normalizer(_seen(restriction), _order(project, restriction))
    points = project.rows("feas", restriction.length)
    sees_all = len(restriction.kept) == restriction.length
    visible = points if sees_all else list(map(restriction.restrict, points))
    if min(chain.from_iterable(visible), default=0) < 0:
        row = next(row for row, point in enumerate(visible, 1) if min(point) < 0)
        raise InputError(f"{project.stem}.feas: row {row} is not feasible, since it has a negative entry")
    forms = reduction.many(visible)
    if sees_all:
        return "nf", forms, restriction.length
    steps = restriction.lift(list(map(subtract, forms, visible)))
    return "nf", list(map(add, points, steps)), restriction.length


def _signed(project: Project, lines_ending: str, kind: str) -> tuple[list[Vector], int]:
    """A sign of 2 allows both directions, 1 and −1 allow one, and 0 leaves the variable out of the comparison."""
    project.refuse("lb", "ub", "rhs")
    if project.has("rel") and set(read_text(f"{project.stem}.rel").content.split()[2:]) - {"="}:
        project.refuse("rel")
    lattice = lattice_of(project.ideal)
    signs = project.signs(lattice.length, 2, (-1, 0, 1, 2))
    restriction = Restriction(lattice.basis, lattice.length, [k for k, sign in enumerate(signs) if sign])
    found = restriction.lift(_listed(basis_of(_seen(restriction), kind)))
    if restriction.lines or lines_ending == "qfree":
        project.write(lines_ending, restriction.lines, lattice.length)
    one_way = [(k, sign) for k, sign in enumerate(signs) if abs(sign) == 1]
    fitting = (
        [v for v in (vector, negate(vector)) if all(v[k] * sign >= 0 for k, sign in one_way)] for vector in found
    )
    return [max(both) for both in fitting if both], lattice.length


_PROGRAMS: dict[str, Callable[[Project], tuple[str, list[Vector], int]]] = {
    "groebner": _groebner,
    "markov": _markov,
    "graver": lambda project: ("gra", *_signed(project, "zfree", "graver")),
    "normalform": _normalform,
    "circuits": lambda project: ("cir", *_signed(project, "qfree", "circuits")),
}


def run_four_ti_two(command: Command) -> None:
    command.add("program", choices=list(_PROGRAMS))
    command.add("project", metavar="PROJECT", help="the files' name without an ending")
    command.add("-q", "--quiet", action="store_true")
    command.add("-p", "--precision", choices=_PRECISIONS, help="accepted; the results are exact at any size")
    with command.parsed(reports=False) as options, running(progress=not options.quiet):
        project = Project(options.project)
        ending, rows, length = _PROGRAMS[options.program](project)
        project.write(ending, rows, length)
        if not options.quiet:
            print(f"{counted(len(rows), 'vector')} written to {project.stem}.{ending}")
