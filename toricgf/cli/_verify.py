"""`verify`."""

import os
from argparse import Namespace

from toricgf._errors import InputError
from toricgf.formats import is_json, parse_saved
from toricgf.shell import Command, add_order, read_ideal, read_order
from toricgf.stand_ins import Project
from toricgf.text import Text, parse_matrix, read_text, read_vectors
from toricgf.toric import TITLES, Basis, contents_of, lattice_of
from toricgf.verification import Verdict
from toricgf.verification import verify as check

_KINDS = {".mar": "markov", ".gra": "graver", ".cir": "circuits"}


def verify(command: Command) -> int:
    command.add("file", metavar="FILE", help="a saved basis, or a 4ti2 file of vectors")
    command.add("given_matrix", nargs="?", metavar="MATRIX", help="by default the saved one, or PROJECT.mat")
    command.add("--matrix", metavar="MATRIX", help="the same, by name")
    command.add("--lattice", action="store_true", help="the matrix's rows generate the lattice")
    command.add("--kind", choices=list(TITLES), help="the claim; by default from the file's ending, else groebner")
    add_order(command, default=None)
    with command.parsed() as options:
        text = read_text(options.file)
        options.matrix = options.matrix or options.given_matrix
        title, verdict = _saved(text, options) if is_json(text) else _listed(text, options)
        example = verdict.counterexample
        shown = "" if example is None else f"\ncounterexample: {' '.join(map(str, example))}"
        command.report(
            lambda: f"true: it is {title}; {verdict.reason}" if verdict else f"false: {verdict.reason}{shown}",
            verdict._asdict,
        )
        return 0 if verdict else 1


def _saved(text: Text, options: Namespace) -> tuple[str, Verdict]:
    basis = parse_saved(text)
    if not isinstance(basis, Basis):
        text.fail("this is not a saved basis")
    if options.order or options.cost or options.kind:
        raise InputError("a saved basis states its own kind and order")
    verdict = check(basis, options.matrix and read_ideal(options.matrix, options.lattice))
    # A basis that doesn't claim to be minimal may be so all the same.
    title = contents_of(basis).summary().replace(" (not minimal)", "")
    return f"{'a' if not basis.minimal else 'the'} {title}", verdict


def _listed(text: Text, options: Namespace) -> tuple[str, Verdict]:
    parse_matrix(text)  # a malformed file is the first thing to hear of
    stem, ending = os.path.splitext(options.file)
    kind, project = options.kind or _KINDS.get(ending, "groebner"), Project(stem)
    if not options.matrix and not project.has("mat") and not project.has("lat"):
        raise InputError(f"{options.file} needs its matrix: give --matrix, or put it in {stem}.mat")
    if not options.matrix and any(map(project.has, ("sign", "zsol", "weights"))):
        raise InputError(
            f"{stem} has signs or a truncation, which verify doesn't check: give --matrix to leave them out"
        )
    ideal = read_ideal(options.matrix, options.lattice) if options.matrix else project.ideal
    order, cost = read_order(options)
    if ending == ".gro" and not options.order:  # 4ti2's own order
        cost = project.order(lattice_of(ideal), range(ideal.variables), cost and cost.rows)
    verdict = check(read_vectors(text, ideal.variables), ideal, kind=kind, order=order, cost=cost)
    return f"{'a' if kind == 'markov' else 'the'} {TITLES[kind]}", verdict
