"""`groebner`, `markov`, `graver` and `universal`."""

from argparse import Namespace
from typing import Any

from toricgf._errors import InputError
from toricgf._runtime import counted
from toricgf.shell import (
    MOST_SHOWN,
    Command,
    add_matrix,
    add_order,
    function_text,
    read_ideal,
    read_integers,
    read_order,
)
from toricgf.terms import monomial_text
from toricgf.text import four_ti_two_lines
from toricgf.toric import BASIS_METHODS, GROEBNER_METHODS, LISTING_LIMIT, Basis, binomial_names, contents_of
from toricgf.vectors import integer, negative_part, positive_part


def _add_options(command: Command, methods: tuple[str, ...], truncates: bool) -> None:
    add_matrix(command)
    command.add("--method", choices=methods, default="auto")
    command.add("--list", action="store_true", help="print the basis as a 4ti2 matrix, the positive part leading")
    command.add("--limit", type=int, metavar="K", help=f"list at most K elements; needed above {LISTING_LIMIT}")
    command.add("--sample", type=int, metavar="K", help="list K uniformly random elements")
    command.add("--seed", type=int, metavar="S")
    if truncates:
        command.add("--fibre", "--fiber", metavar="POINT", help="keep only what this point's fibre can use")
        command.add("--max-degree", type=int, metavar="D", help="keep only the elements up to this degree")
        command.add("--weights", metavar="W", help="the variables' degrees, by default 1")


def _truncation(options: Namespace) -> dict[str, Any]:
    vectors = {
        name: text and read_integers([text], f"--{name}")
        for name in ("fibre", "weights")
        for text in [getattr(options, name)]
    }
    return vectors | {"max_degree": options.max_degree}


def groebner(command: Command) -> None:
    _add_options(command, GROEBNER_METHODS, truncates=True)
    add_order(command)
    with command.parsed() as options:
        ideal = read_ideal(options.matrix, options.lattice)
        _report(
            command, options, ideal.groebner_basis(*read_order(options), method=options.method, **_truncation(options))
        )


def markov(command: Command) -> None:
    _add_options(command, BASIS_METHODS, truncates=True)
    with command.parsed() as options:
        ideal = read_ideal(options.matrix, options.lattice)
        _report(command, options, ideal.markov_basis(method=options.method, **_truncation(options)))


def graver(command: Command) -> None:
    _add_options(command, BASIS_METHODS, truncates=False)
    with command.parsed() as options:
        _report(command, options, read_ideal(options.matrix, options.lattice).graver_basis(method=options.method))


def universal(command: Command) -> None:
    _add_options(command, BASIS_METHODS, truncates=False)
    command.add("--bounded", action="store_true", help="the thesis's basis: all pairs in one fibre within the bound M")
    command.add("--bound", type=int, metavar="M", help="the same, with this bound on each exponent")
    with command.parsed() as options:
        ideal = read_ideal(options.matrix, options.lattice)
        if not options.bounded and options.bound is None:
            _report(command, options, ideal.universal_groebner_basis(method=options.method))
            return
        if options.list or options.sample is not None or options.limit is not None:
            raise InputError("the bounded basis holds pairs with common factors, which a 4ti2 matrix can't list")
        function = ideal.bounded_binomials(options.bound)
        size = function.count()
        command.report(
            lambda: (
                f"bounded universal Gröbner basis of {size} binomials, x^u - x^u included\n{function_text(function)}"
            ),
            lambda: {"size": size, "method": "bounded", "gf": function.to_dict()},
            function,
        )


def _report(command: Command, options: Namespace, basis: Basis) -> None:
    def data() -> dict[str, Any]:
        gf = basis.generating_function().to_dict()
        return {"size": basis.size, "method": basis.method, "minimal": basis.minimal, "gf": gf}

    if not options.list and options.sample is None and options.limit is None:
        command.report(lambda: _text(basis), data, basis)
        return
    if options.sample is not None:
        count, vectors = options.sample, iter(basis.sample(options.sample, seed=options.seed))
    elif options.limit is None and basis.size > LISTING_LIMIT:
        raise InputError(
            f"the basis has {counted(basis.size, 'element')}: above {LISTING_LIMIT}, --list needs --limit K"
        )
    else:
        count = basis.size if options.limit is None else min(basis.size, integer(options.limit, "--limit", least=0))
        vectors = (vector for _, vector in zip(range(count), basis))
    if options.json:
        command.report(str, lambda: data() | {"vectors": list(vectors)}, basis)
    else:
        command.stream(four_ti_two_lines(vectors, count, basis.variables))


def _text(basis: Basis) -> str:
    heading = f"{contents_of(basis).summary()}, by {basis.method}"
    if basis.size > MOST_SHOWN and contents_of(basis).pairs is None:
        return f"{heading} (--list prints it, -o FILE saves it)"
    if basis.size > MOST_SHOWN:
        return f"{heading}\n{function_text(basis.generating_function())}"
    names = binomial_names(basis.variables)
    binomials = (f"{monomial_text(positive_part(z), names)} - {monomial_text(negative_part(z), names)}" for z in basis)
    return "\n".join([heading, *binomials])
